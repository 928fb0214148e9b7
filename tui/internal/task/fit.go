package task

import (
	"slices"
	"strings"

	"mdptui/internal/analysis/fit"
	"mdptui/internal/render/chart"
)

// Fit returns the report of laws that were fitted to records.
func Fit(result *fit.Result) Report {
	table := result.Table()
	notes := slices.Concat([]string{result.Summary() + "."}, result.Warnings,
		[]string{result.Reading()})
	table.Note = strings.Join(notes, " ")
	return Report{
		View: "fit", Rows: result.Rows(), Wide: true, Lasting: true,
		Charts: []chart.Chart{result.Chart(), table, result.ProbabilityPlot(), result.LifeTable()},
	}
}
