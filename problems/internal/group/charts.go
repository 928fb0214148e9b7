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

	policyTitle = "More units to replace"
)

// Graphs show the first unit or two, while the last is being replaced. A slice
// holds any that are between those at a share of the ages that graphs show.

// shown is the oldest age of a unit that graphs show.
func (d *decider) shown(unit int) float64 {
	return min(d.meshEnd(unit), d.units[unit].Life.Age(outlived))
}

// sliced returns the ages of all units, given those of the first few.
func (d *decider) sliced(slice float64, first ...float64) []float64 {
	ages := slices.Clone(first)
	for unit := len(first); unit < len(d.units)-1; unit++ {
		ages = append(ages, slice*d.shown(unit))
	}
	if d.group.Alike() {
		numeric.SortFalling(ages)
	}
	return append(ages, 0)
}

// sliceNote says where a slice holds the units after the first few.
func (d *decider) sliceNote(slice float64, first int) string {
	last := len(d.units) - 1
	if d.group.Alike() {
		if first >= last {
			return ""
		}
		return text.Count(last-first, "other") + " at age " + text.Number(slice*d.shown(0), 3)
	}
	note := d.units[last].Name + " being replaced"
	for unit := first; unit < last; unit++ {
		note += ", " + d.units[unit].Name + " at age " + text.Number(slice*d.shown(unit), 3)
	}
	return note
}

// axis labels the age of the first unit or the second.
func (d *decider) axis(unit int) string {
	name := d.units[unit].Name
	if d.group.Alike() {
		name = []string{"one unit", "another"}[unit]
	}
	return d.unit.Axis("age of " + name)
}

func (p *problem) Line(s *engine.Snapshot, slice float64) model.Line {
	d := p.newDecider(s, summaryAccuracy)
	return model.Line{
		Name: "age", Label: d.axis(0), To: d.shown(0), Note: d.sliceNote(slice, 1),
		State: func(age float64) []float64 { return d.Fold(d.sliced(slice, age)) },
	}
}

func (p *problem) PolicyChart(_ context.Context, s *engine.Snapshot, slice float64) chart.Chart {
	switch {
	case !p.onMesh(s):
		return p.ruleChart(s.Plan)
	case len(p.units) == 2:
		return p.newDecider(s, summaryAccuracy).pairChart()
	}
	d := p.newDecider(s, simulationAccuracy)
	c := chart.Chart{Title: policyTitle, XLabel: d.axis(0), YLabel: d.axis(1),
		Note: d.sliceNote(slice, 2)}
	going := func(x, y float64) stage.Set { return d.along(d.sliced(slice, x, y), len(p.units)-1) }
	c.Regions = &chart.Regions{Names: []string{"none"}}
	if p.group.Alike() {
		c.Regions.Size = chartMargin * d.shown(0)
		c.Regions.At = func(x, y float64) int { return going(x, y).Size() }
		for more := 1; more < len(p.units); more++ {
			c.Regions.Names = append(c.Regions.Names, fmt.Sprintf("%d more", more))
		}
		return c
	}
	c.Regions.X = chart.Range{To: chartMargin * d.shown(0)}
	c.Regions.Y = chart.Range{To: chartMargin * d.shown(1)}
	c.Regions.Names = []string{"neither", p.units[0].Name, p.units[1].Name, "both"}
	const firstTwo = 0b11
	c.Regions.At = func(x, y float64) int { return int(going(x, y) & firstTwo) }
	return c
}

// pairChart shows at which ages one of two units goes along with the other.
func (d *decider) pairChart() chart.Chart {
	c := chart.Chart{Title: policyTitle, XLabel: d.axis(0), YLabel: "more units", FromZero: true}
	end := d.shown(0)
	if !d.group.Alike() {
		c.XLabel, end = d.unit.Axis("age of the other unit"), max(end, d.shown(1))
	}
	ages := numeric.Even(0, chartMargin*end, curvePoints)
	for unit, kind := range d.group.Kinds {
		goes := func(age float64) bool { return d.along(d.sameAges(age, 1-unit), 1-unit) != 0 }
		height := func(age float64) float64 {
			if goes(age) {
				return 1
			}
			return 0
		}
		name, mark := c.YLabel, "both"
		if !d.group.Alike() {
			name, mark = kind.Name, kind.Name
		}
		c.Series = append(c.Series, chart.Curve(name, chart.Nth(unit), ages, height))
		for _, r := range d.rangesWhere(unit, goes) {
			c.Marks = append(c.Marks, markAt(r.from, mark+" from"))
			if r.to < chartMargin*end {
				c.Marks = append(c.Marks, markAt(r.to, "until"))
			}
		}
	}
	return c
}

func markAt(age float64, words string) chart.Mark {
	return chart.Mark{X: age, Label: words + " " + text.Grouped(age, 4)}
}

func (p *problem) Choices(s *engine.Snapshot, state []float64) chart.Chart {
	const (
		unlikely = 1e-3 // the chance of a delay past which the graph ends
		points   = 161
	)
	if !p.onMesh(s) {
		return chart.Chart{Title: "Choices", Note: "A rule does not price its delays one by one."}
	}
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
