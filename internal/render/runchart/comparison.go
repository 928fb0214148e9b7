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

// saving writes the share of a rule's cost that the computed policy takes off.
func saving(r simulate.Result) string {
	switch {
	case r.Cost == 0:
		return ""
	case r.Saving <= 2*r.SavingStderr:
		return "-"
	}
	return fmt.Sprintf("%.1f%%", 100*r.Saving/math.Abs(r.Cost))
}
