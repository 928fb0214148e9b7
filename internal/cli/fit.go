package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"mdptui/internal/analysis/fit"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/export"
	"mdptui/internal/render/image"
	"mdptui/internal/render/report"
	"mdptui/internal/text"
)

func (s *session) fitCommand() *cobra.Command {
	var request fit.Request
	var asJSON bool
	var plot string
	cmd := &cobra.Command{
		Use: "fit CSV", Short: "Fit lifetime laws to failure records",
		Long: "Fit lifetime laws to failure records, by maximum likelihood.\n\nThe columns are time (the age), event (1 for a failure, 0 for a unit still running),\n" +
			"entry (the age at which watching began) and count (units in the row). Only time is required.",
		Args: one("a CSV file of failure records"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if plot != "" && (export.Check(plot) != nil || export.IsTable(plot)) {
				return fmt.Errorf("cannot draw to %s; give a .svg, .png or .pdf file in a folder that exists", text.Quote(plot))
			}
			result, err := request.File(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			if plot != "" {
				err = image.Charts(plot, result.Summary(), []chart.Chart{result.Chart(), result.Table()})
			}
			if asJSON {
				return errors.Join(err, s.print(report.FitJSON(result)))
			}
			page := s.page()
			report.WriteFit(page, result)
			return errors.Join(err, s.print(page.String()))
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().StringVar(&plot, "export", "", "draw the fits to a .svg, .png or .pdf `FILE`")
	registerFit(cmd, &request)
	return cmd
}
