package group

import (
	"context"
	"fmt"
	"slices"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
	"mdptui/problems/internal/group/stage"
)

const (
	// curvePoints is enough for a curve to look smooth at any size.
	curvePoints = 241
	// chartMargin widens a range of ages, to show what lies past its end.
	chartMargin = 1.3
)

// shown is the oldest age that graphs show.
func (p *problem) shown(t *stage.Operator) float64 {
	return min(t.MeshEnd(), p.kind.Life.Age(outlived))
}

// sliced returns the state with the given ages, and the rest at one age.
func (p *problem) sliced(rest float64, ages ...float64) []float64 {
	others := slices.Repeat([]float64{rest}, p.units-1-len(ages))
	return numeric.SortFalling(append(others, ages...))
}

func heldNote(count int, age float64) string {
	if count <= 0 {
		return ""
	}
	return text.Count(count, "other") + " at age " + text.Number(age, 3)
}

func (p *problem) Line(s *engine.Snapshot, slice float64) model.Line {
	to := p.shown(p.stage.Bellman(s.Value, summaryAccuracy))
	return model.Line{
		Name: "age", Label: p.unit.Axis("age of one unit"), To: to,
		Note:  heldNote(p.units-2, slice*to),
		State: func(age float64) []float64 { return p.sliced(slice*to, age) },
	}
}

func (p *problem) PolicyChart(_ context.Context, s *engine.Snapshot, slice float64) chart.Chart {
	t := p.stage.Bellman(s.Value, summaryAccuracy)
	held, size := slice*p.shown(t), chartMargin*p.shown(t)
	count := func(ages ...float64) int {
		replaced, _ := further(t, p.sliced(held, ages...))
		return len(replaced)
	}
	c := chart.Chart{
		Title: "More units to replace", XLabel: p.unit.Axis("age of one unit"),
		Note: heldNote(p.units-3, held),
	}
	if p.units == 2 {
		more := func(age float64) float64 { return float64(count(age)) }
		c.YLabel, c.FromZero = "more units", true
		c.Series = []chart.Series{chart.Sample(c.YLabel, chart.Main, numeric.Even(0, size, curvePoints), more)}
		age := p.renewAllAge(t)
		if numeric.Finite(age) {
			c.Marks = []chart.Mark{{X: age, Label: "both from " + text.Number(age, 4)}}
		}
		return c
	}
	c.YLabel = p.unit.Axis("age of another")
	c.Regions = &chart.Regions{Size: size, Names: []string{"none"}}
	c.Regions.At = func(x, y float64) int { return count(x, y) }
	for more := 1; more < p.units; more++ {
		c.Regions.Names = append(c.Regions.Names, fmt.Sprintf("%d more", more))
	}
	return c
}

func (p *problem) Choices(s *engine.Snapshot, state []float64) chart.Chart {
	const (
		unlikely = 1e-3 // the chance of a delay past which the graph ends
		points   = 161
	)
	var trail chart.Series
	longest, here := 0.0, s.At(state)
	best := p.stage.Bellman(s.Value, chartAccuracy).Trace(state, func(delay, alive, cost float64) {
		if len(trail.X) == 0 || delay > trail.X[len(trail.X)-1] {
			trail.X, trail.Y = append(trail.X, delay), append(trail.Y, here+cost)
		}
		if alive > unlikely {
			longest = delay
		}
	}).Delay
	if numeric.Finite(best) {
		longest = min(max(longest, chartMargin*best), trail.X[len(trail.X)-1])
	}
	return model.DelayChart(p.unit, numeric.Even(0, longest, points), trail.ValueAt, best)
}
