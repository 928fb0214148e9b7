package group

import (
	"math"
	"slices"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
)

// unlikeProblem is a group of unlike units. Its mesh holds places on rulers,
// so it lays out its own export.
type unlikeProblem struct{ *problem }

// Grid returns ages of all units, with each in turn at 0 as the one being replaced.
func (p unlikeProblem) Grid(s *engine.Snapshot) model.Grid {
	const mostStates, mostPoints = 2500, 101 // which keep an export within seconds
	d, units := p.newDecider(s, summaryAccuracy), len(p.units)
	points := min(int(math.Pow(mostStates/float64(units), 1/float64(units-1))), mostPoints)
	var grid model.Grid
	grid.Cells = func(state []float64) []string { return model.Grid{}.Write(state[:units]) }
	for _, kind := range p.units {
		grid.Header = append(grid.Header, kind.Name)
	}
	for replaced := range units {
		for _, ages := range d.combinations(replaced, points) {
			grid.States = append(grid.States, append(ages, float64(replaced)))
		}
	}
	return grid
}

// combinations returns every choice among some even ages of each unit, but for one that is new.
func (d *decider) combinations(newUnit, points int) [][]float64 {
	all := [][]float64{nil}
	for unit := range d.units {
		ages := numeric.Even(0, chartMargin*d.shown(unit), points)
		if unit == newUnit {
			ages = ages[:1]
		}
		var longer [][]float64
		for _, first := range all {
			for _, age := range ages {
				longer = append(longer, append(slices.Clip(first), age))
			}
		}
		all = longer
	}
	return all
}
