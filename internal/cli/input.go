package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"mdptui/internal/analysis/fit"
	"mdptui/internal/model"
	"mdptui/internal/store/loader"
)

// modelFlags change the model that a command is given.
type modelFlags struct {
	dataFlags
	assignments []string
	tol         float64
}

func (f *modelFlags) register(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	cmd.Flags().StringArrayVar(&f.assignments, "set", nil, "change a key of the model: `KEY=VALUE`, or lifetime.shape=3")
	cmd.Flags().Float64Var(&f.tol, "tol", 0, "relative tolerance on the cost (default 1e-6; looser for group)")
	f.dataFlags.register(cmd)
	cmd.Args, cmd.ValidArgsFunction = one("a model file, a saved run or a preset such as repair"), completeModel
}

// input is a command's model, with the flags applied.
type input struct {
	source  loader.Source
	spec    model.Spec
	changed bool
	fit     *fit.Result
}

func (f *modelFlags) read(cmd *cobra.Command, name string) (in input, err error) {
	if cmd.Flags().Changed("tol") && !(f.tol > 0 && f.tol < 1) {
		return in, errors.New("--tol is relative; give a number between 0 and 1, such as 1e-6")
	}
	if in.source, err = loader.Read(name); err != nil {
		return in, err
	}
	if in.source.Warning != "" {
		cmd.PrintErrln("mdptui: warning:", in.source.Warning)
	}
	in.spec, in.changed = in.source.Spec, len(f.assignments) > 0 || f.data != ""
	if err := f.applyData(cmd, &in); err != nil {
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

// start builds the model and its run, which keeps a saved run's tolerance unless another is asked for.
func (f *modelFlags) start(in input) (doc loader.Document, err error) {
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
