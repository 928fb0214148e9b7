// Package phrase puts the cost of a run in words, the same in the workbench and in reports.
package phrase

import (
	"fmt"
	"math"

	"mdptui/engine"
	"mdptui/internal/model"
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
		return "Long-run cost " + unit.Per()
	case engine.Total:
		return "Total cost"
	default:
		return "Discounted cost"
	}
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

// RateText writes the equivalent cost per unit time, with no more digits than the bounds support.
func RateText(s *engine.Snapshot, unit model.Unit) string {
	return text.Number(model.AnswerOf(s).Rate(), min(text.Digits(s.Cost(), s.Bounds().Margin())-1, 6)) + " " + unit.Per()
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

// Small writes an error in a few characters.
func Small(x float64) string {
	if size := math.Abs(x); size > 0 && size < 0.01 {
		mantissa := x / math.Pow(10, math.Floor(math.Log10(size)))
		if math.Abs(mantissa) < 9.95 {
			return fmt.Sprintf("%.1fe%.0f", mantissa, math.Floor(math.Log10(size)))
		}
	}
	return text.Number(x, 3)
}
