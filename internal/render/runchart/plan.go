package runchart

import (
	"math"

	"mdptui/engine"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/phrase"
)

// These charts stand in for those of V, for a result that has no cost by state.

const noResult = "The cost and its bounds show here as they close in, once this is solved."

// costByIteration draws the cost between its bounds. Each iteration holds for a whole unit of
// the axis, so that even the first one shows.
func costByIteration(s *engine.Snapshot) chart.Chart {
	c := chart.Chart{Title: "Cost and its bounds", XLabel: "iteration", YLabel: "cost", WholeX: true}
	cost := chart.Series{Name: "cost", Role: chart.Main}
	band := chart.Band{Name: "bounds", Framed: true}
	for i := firstOfKind(s); i < len(s.Iterations); i++ {
		row := s.Iterations[i]
		bounds, value := engine.Interval{Lower: math.NaN(), Upper: math.NaN()}, row.Value
		if i == len(s.Iterations)-1 && s.Check != nil {
			row.Bounds = s.Bounds()
		}
		if row.Bounds != (engine.Interval{}) {
			bounds, value = row.Bounds, min(max(value, row.Bounds.Lower), row.Bounds.Upper)
		}
		for _, offset := range []float64{-0.5, 0, 0.5} {
			cost.X, cost.Y = append(cost.X, float64(i+1)+offset), append(cost.Y, value)
			band.Lower, band.Upper = append(band.Lower, bounds.Lower), append(band.Upper, bounds.Upper)
		}
	}
	band.X = cost.X
	c.Series, c.Bands = []chart.Series{cost}, []chart.Band{band}
	switch {
	case len(cost.X) == 0:
		c.Note = noResult
	case s.Check != nil:
		c.Note = phrase.Trust(s)
	}
	return c
}

// firstOfKind returns the first row that is worth drawing beside the last: if that is a plan,
// the first after any mesh, whose early bounds would dwarf the plans'.
func firstOfKind(s *engine.Snapshot) int {
	if s.Plan == nil {
		return 0
	}
	first := len(s.Iterations)
	for first > 0 && s.Iterations[first-1].Points == 0 {
		first--
	}
	return first
}

// gapByIteration draws the half-width of the bounds as a share of the cost, above the tolerance
// that it must fall to.
func gapByIteration(s *engine.Snapshot) chart.Chart {
	c := chart.Chart{
		Title: "Gap", XLabel: "iteration", YLabel: "share of the cost", Log: true, WholeX: true,
	}
	gap := sizes(s, phrase.HalfWidth+" / cost", chart.Main, func(row engine.Iteration) float64 {
		return row.Margin / math.Abs(row.Value)
	})
	if len(gap.X) == 0 {
		c.Note = "There is no gap between bounds to draw."
		return c
	}
	goal := chart.Sample("tolerance", chart.Second, gap.X, func(float64) float64 { return s.Tolerance })
	c.Series = []chart.Series{gap, goal}
	return c
}
