package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"mdptui/internal/analysis/fit"
	"mdptui/internal/model"
)

// dataFlags take a model's lifetime from failure records.
type dataFlags struct {
	data    string
	request fit.Request
}

func (f *dataFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.data, "data", "", "fit the lifetime to the failure records in this `CSV`")
	registerFit(cmd, &f.request)
}

func registerFit(cmd *cobra.Command, request *fit.Request) {
	request.Register(cmd.Flags())
	completeFlag(cmd, "law", fit.Names()...)
	completeFlag(cmd, "decimal", "point", "comma")
}

func (f *dataFlags) applyData(cmd *cobra.Command, in *input) (err error) {
	if f.data == "" {
		if f.request != (fit.Request{}) {
			return errors.New("--law and the column flags describe failure records; give them with --data CSV")
		}
		return nil
	}
	if _, err := in.spec.Kind.Field(model.LifetimeLaw.Key); err != nil {
		return fmt.Errorf("--data fits a lifetime, and a %s model has none; use a horizon, repair or group model", in.spec.Kind.Name)
	}
	if in.fit, err = f.request.File(cmd.Context(), f.data); err != nil {
		return err
	}
	in.spec, err = in.spec.With(model.LifetimeLaw.Key, in.fit.Fits[0].Text())
	return err
}
