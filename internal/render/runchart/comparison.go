package runchart

import (
	"fmt"
	"math"
	"slices"

	"mdptui/internal/analysis/simulate"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

// Comparison is the table of simulated policies, the computed one first. Counts says over what
// failures and planned replacements are counted, and is empty if they are not.
func Comparison(results []simulate.Result, counts string) chart.Chart {
	const mostDigits = 7
	table := &chart.Table{Header: []string{"policy", "cost", "s.e.", "saving"}}
	note := "The s.e. is one standard error; a dash is a saving within two of zero."
	if counts != "" {
		table.Header = append(table.Header, "failures", "planned", "best setting")
		note += " Failures and planned replacements are " + counts + "."
	}
	for i, r := range results {
		cost := text.Grouped(r.Cost, min(text.Digits(r.Cost, r.Stderr), mostDigits))
		row := []string{
			r.Name, cost, text.Grouped(r.Stderr, 2), "",
			text.Grouped(r.Failures, 3), text.Grouped(r.Planned, 3), r.Setting,
		}
		if i > 0 {
			row[slices.Index(table.Header, "saving")] = saving(r)
		}
		table.Rows = append(table.Rows, row[:len(table.Header)])
	}
	if len(results) > 0 && results[0].Rare {
		note += " Failures are too rare for the simulation to measure well."
	}
	return chart.Chart{Title: "Simulated policies", Table: table, Note: note}
}

// Savings draws a bar for each rule after the first policy: the share of its cost that the first
// takes off. There is no picture of a single rule, or if no saving stands out from the noise.
func Savings(results []simulate.Result) (c chart.Chart, exists bool) {
	c = chart.Chart{
		Title: "Saving over each rule", Note: "% of the rule's cost, simulated",
		XLabel: "rule", YLabel: "saving in %", WholeX: true, FromZero: true,
	}
	bars := chart.Series{Name: "saving", Form: chart.Bars}
	for i, r := range results {
		if i == 0 || r.Cost == 0 {
			continue
		}
		percent := 0.0
		if isClear(r) {
			percent, exists = math.Round(10*savedPercent(r))/10, true // as the table has it
		}
		bars.X, bars.Y = append(bars.X, float64(len(bars.X))), append(bars.Y, percent)
		c.XNames = append(c.XNames, r.Name)
	}
	c.Series = []chart.Series{bars}
	return c, exists && len(bars.X) > 1
}

// isClear reports whether a saving is more than two standard errors.
func isClear(r simulate.Result) bool { return r.Saving > 2*r.SavingStderr }

func savedPercent(r simulate.Result) float64 { return 100 * r.Saving / math.Abs(r.Cost) }

// saving writes the share of a rule's cost that the computed policy takes off.
func saving(r simulate.Result) string {
	switch {
	case r.Cost == 0:
		return ""
	case !isClear(r):
		return "-"
	}
	return fmt.Sprintf("%.1f%%", savedPercent(r))
}
