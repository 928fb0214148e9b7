package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"mdptui/internal/document"
	"mdptui/internal/fit"
	"mdptui/internal/model"
)

func registerFit(cmd *cobra.Command, request *fit.Request) {
	request.Register(cmd.Flags())
	completeFlag(cmd, "law", fit.Names()...)
	completeFlag(cmd, "decimal", "point", "comma")
}

// modelFlags change the model that a command is given.
type modelFlags struct {
	request     fit.Request
	assignments []string
	data        string
	tol         float64
}

func (f *modelFlags) register(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	cmd.Flags().StringArrayVar(&f.assignments, "set", nil, "change a key of the model: `KEY=VALUE`, or lifetime.shape=3")
	cmd.Flags().Float64Var(&f.tol, "tol", 0, "relative tolerance on the cost (default 1e-6; looser for group)")
	cmd.Flags().StringVar(&f.data, "data", "", "fit the lifetime to the failure records in this `CSV`")
	registerFit(cmd, &f.request)
	cmd.Args, cmd.ValidArgsFunction = one("a model file, a saved run or a preset such as repair"), completeModel
}

// input is a command's model, with the flags applied.
type input struct {
	source  document.Source
	spec    model.Spec
	changed bool
	fit     *fit.Result
}

func (f *modelFlags) read(cmd *cobra.Command, name string) (in input, err error) {
	if cmd.Flags().Changed("tol") && !(f.tol > 0 && f.tol < 1) {
		return in, errors.New("--tol is relative; give a number between 0 and 1, such as 1e-6")
	}
	if in.source, err = document.Read(name); err != nil {
		return in, err
	}
	if in.source.Warning != "" {
		cmd.PrintErrln("mdptui: warning:", in.source.Warning)
	}
	in.spec, in.changed = in.source.Spec, len(f.assignments) > 0 || f.data != ""
	if err := f.applyData(cmd.Context(), &in); err != nil {
		return in, err
	}
	for _, assignment := range f.assignments {
		if in.spec, err = in.spec.Set(assignment); err != nil {
			return in, fmt.Errorf("--set: %w", err)
		}
	}
	if in.fit != nil && in.spec.Texts[model.LifetimeLaw.Key] != in.fit.Fits[0].Text() {
		return in, errors.New("--data and --set both give the lifetime; keep one")
	}
	return in, nil
}

func (f *modelFlags) applyData(ctx context.Context, in *input) (err error) {
	if f.data == "" {
		if f.request != (fit.Request{}) {
			return errors.New("--law and the column flags describe failure records; give them with --data CSV")
		}
		return nil
	}
	if _, err := in.spec.Kind.Field(model.LifetimeLaw.Key); err != nil {
		return fmt.Errorf("--data fits a lifetime, and a %s model has none; use a horizon, repair or group model", in.spec.Kind.Name)
	}
	if in.fit, err = f.request.File(ctx, f.data); err != nil {
		return err
	}
	in.spec, err = in.spec.With(model.LifetimeLaw.Key, in.fit.Fits[0].Text())
	return err
}

// start builds the model and its run, which keeps a saved run's tolerance unless another is asked for.
func (f *modelFlags) start(in input) (doc document.Document, err error) {
	if in.changed {
		doc, err = in.source.Change(in.spec)
	} else {
		doc, err = in.source.Start()
	}
	if err != nil {
		return doc, err
	}
	if doc.Run.Tolerance = f.tol; f.tol == 0 {
		doc.Run.Tolerance = doc.Run.Snapshot().Tolerance
	}
	return doc, nil
}
