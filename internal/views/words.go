package views

import (
	"fmt"
	"math"

	"mdptui/engine"
	"mdptui/internal/chart"
	"mdptui/internal/model"
	"mdptui/internal/simulate"
	"mdptui/internal/text"
)

// Kind says whether a snapshot's bounds are proved or sampled.
func Kind(s *engine.Snapshot) string {
	if s.Check != nil && s.Check.Guaranteed {
		return "guaranteed"
	}
	return "estimated"
}

// CostName says what the cost is, under a snapshot's criterion.
func CostName(s *engine.Snapshot, unit model.Unit) string {
	switch s.Description.Criterion {
	case engine.Average:
		return "Long-run cost " + Per(unit)
	case engine.Total:
		return "Total cost"
	default:
		return "Discounted cost"
	}
}

// Per names the unit of a rate.
func Per(unit model.Unit) string {
	if unit == "" {
		return "per unit time"
	}
	if name := string(unit); len(name) > 3 && name[len(name)-1] == 's' {
		return "per " + name[:len(name)-1]
	}
	return "per " + string(unit)
}

// Cost writes the cost with its margin, and how far that can be trusted.
func Cost(s *engine.Snapshot) string {
	if s.Check == nil {
		return text.Number(s.Cost(), 6) + " (no bounds yet)"
	}
	cost, bounds := s.Cost(), s.Bounds()
	figure := text.Estimate(cost, max(cost-bounds.Lower, bounds.Upper-cost))
	if !s.Converged() {
		return figure + " (" + Kind(s) + ", not converged)"
	}
	return figure + " (" + Kind(s) + ")"
}

// Rate returns the cost per unit time that the cost is equivalent to.
func Rate(s *engine.Snapshot) float64 {
	if s.Description.Criterion == engine.Average {
		return s.Cost()
	}
	return s.Cost() * ModelOf(s).Annuity()
}

// RateText writes Rate with no more digits than the bounds support.
func RateText(s *engine.Snapshot, unit model.Unit) string {
	return text.Number(Rate(s), min(text.Digits(s.Cost(), s.Bounds().Margin())-1, 6)) + " " + Per(unit)
}

// Comparison is the table of simulated policies, the computed one first.
func Comparison(results []simulate.Result, counts string) chart.Chart {
	table := &chart.Table{Header: []string{"policy", "cost", "±", "saving", "failures", "planned", "best setting"}}
	for i, r := range results {
		saving := ""
		if i > 0 && r.Cost != 0 {
			if saving = fmt.Sprintf("%.1f%%", 100*r.Saving/max(r.Cost, -r.Cost)); r.Saving <= 2*r.SavingStderr {
				saving = "-"
			}
		}
		table.Rows = append(table.Rows, []string{r.Name, text.Number(r.Cost, min(text.Digits(r.Cost, r.Stderr), 7)), text.Number(r.Stderr, 2), saving,
			text.Number(r.Failures, 3), text.Number(r.Planned, 3), r.Setting})
	}
	note := "± is one standard error; a dash is a saving within two of zero."
	if counts == "" {
		table.Header = table.Header[:4]
	} else {
		note += " Failures and planned replacements are " + counts + "."
	}
	if results[0].Rare {
		note += " Failures are too rare for the simulation to measure well."
	}
	return chart.Chart{Title: "Simulated policies", Table: table, Note: note}
}

// StateCost is the sentence that gives V at a state.
func StateCost(s *engine.Snapshot, at model.Advice) string {
	switch {
	case s.Description.Criterion == engine.Average:
		return "Cost relative to new: " + text.Number(at.Value, 5) + "."
	case s.Check == nil:
		return "Cost from here: " + text.Number(at.Value, 6) + ", without bounds."
	case math.IsInf(at.Slack, 1):
		return "Cost from here: about " + text.Number(at.Value, 3) + ", without bounds: too few units get that old."
	}
	return "Cost from here: " + text.Estimate(at.Value, max(s.Check.Below, s.Check.Above)+at.Slack) + "."
}
