package phrase

import (
	"fmt"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

// HalfWidth names half the distance between the bounds on the cost, wherever it is shown.
const HalfWidth = "half-width"

// Figure is a name with its value, or with its meaning.
type Figure struct{ Name, Value string }

// Scheme says how the next iteration will hold V, as in "mesh 11, order 2".
func Scheme(s *engine.Snapshot) string {
	if s.Description.States > 0 {
		return text.Group(text.Count(s.Description.States, "state")) + ", exact"
	}
	words := fmt.Sprintf("mesh %d, ", len(s.Scheme.Points))
	switch s.Scheme.Method {
	case approx.Monotone, approx.Chebyshev:
		words += string(s.Scheme.Method)
	case approx.LeastSquares:
		words += fmt.Sprintf("order %d, lsq %d", s.Scheme.Order, s.Scheme.Pieces)
	default:
		words += fmt.Sprintf("order %d", s.Scheme.Order)
	}
	if breaks := len(s.Scheme.Breaks); breaks > 0 {
		words += ", " + text.Count(breaks, "break")
	}
	return words
}

// Workings returns the figures behind a snapshot's bounds, the most telling first. A name and
// its value take about 28 columns.
func Workings(s *engine.Snapshot) []Figure {
	var figures []Figure
	add := func(name, value string) { figures = append(figures, Figure{name, value}) }
	if c := s.Check; c != nil {
		add(HalfWidth, Small(c.Cost.Margin()))
		if numeric.Finite(c.DeltaMinus) || numeric.Finite(c.DeltaPlus) {
			add("fit δ⁻ δ⁺", Small(c.DeltaMinus)+" "+Small(c.DeltaPlus))
		}
		if numeric.Finite(c.N0) {
			add("sum ε⁻ ε⁺", Small(c.EpsMinus)+" "+Small(c.EpsPlus))
			add("stages n₀", text.Grouped(c.N0, 3))
			add("factor α₁", text.Number(c.Alpha1, 4))
		}
	}
	if s.Cut.MinDelay > 0 {
		add("least delay d₀", text.Grouped(s.Cut.MinDelay, 4))
	}
	if len(s.Cut.Dropped) > 0 {
		add("eliminated", text.Count(len(s.Cut.Dropped), "action"))
	}
	return figures
}

// Glossary returns the symbols of the screen and the reports, each with its meaning.
func Glossary() []Figure {
	return []Figure{
		{"V", "the cost to go from each state, as now estimated; V₁ is the latest, from T(V)"},
		{"±", "the distance from the cost shown to the farther of its bounds, rounded up"},
		{HalfWidth, "half the distance between the bounds on the cost; it must fall to the tolerance"},
		{"change", "the most that the last iteration moved V: its rise or its fall"},
		{"δ⁻ δ⁺", "the error of the fit in one iteration: −δ⁻ ≤ T(V) − V₁ ≤ δ⁺"},
		{"ε⁻ ε⁺", "errors and changes summed over n₀ stages: terms of theorem 3.2, not bounds on the cost"},
		{"n₀ α₁", "any n₀ stages in a row discount by the factor α₁, or more strongly"},
		{"η⁻ η⁺", "how far V₁ is from solving its equation: −η⁻ ≤ T(V₁) − V₁ ≤ η⁺"},
		{"H", "the cost of one action, if the policy is followed afterwards"},
		{"▴ ▾", "a bound lies beyond that edge of the graph"},
		{"estimated", "the bounds rest on samples of the error"},
		{"guaranteed", "the bounds are proved"},
		{"simulated", "a bound rests on simulation, and holds with the confidence given"},
	}
}
