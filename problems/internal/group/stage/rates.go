package stage

import (
	"math"

	"mdptui/problems/internal/group/fleet"
)

// rateTable gives a kind's hazard and cumulative hazard at the ages where most time
// is spent, from polynomials that are far quicker than logarithms and special functions.
type rateTable struct {
	kind    *fleet.Kind
	perCell float64 // 1 over the width of a cell
	cells   []rateCell
}

// rateCell holds them over one of many even ranges of ages.
type rateCell struct {
	hazard, cumulative quintic
	// exact says that the polynomials are as good as the law itself.
	exact bool
}

func newRateTable(kind *fleet.Kind) *rateTable {
	const cells, periods = 384, 4
	width := min(periods*kind.Period, kind.Oldest) / cells
	t := &rateTable{kind: kind, perCell: 1 / width, cells: make([]rateCell, cells)}
	for i := range t.cells {
		t.cells[i] = fitRates(kind, float64(i)*width, width)
	}
	for _, age := range kind.Life.Breaks {
		if age*t.perCell < cells {
			t.cells[int(age*t.perCell)].exact = false
		}
	}
	return t
}

func fitRates(kind *fleet.Kind, from, width float64) rateCell {
	const precision = 1e-12
	var hazards, cumulatives samples
	for j, u := range nodes {
		hazards[j], cumulatives[j] = kind.Rates(from + u*width)
	}
	c := rateCell{hazard: hazards.fit(), cumulative: cumulatives.fit()}
	// Between these nodes a quintic errs most in the middle.
	hazard, cumulative := kind.Rates(from + width/2)
	c.exact = math.Abs(c.hazard.at(0.5)-hazard) <= precision*hazard &&
		math.Abs(c.cumulative.at(0.5)-cumulative) <= precision*min(cumulative, 1) &&
		hazards[0] >= hazard/2 // near a hazard of 0, a small error is a large share
	return c
}

// at is Kind.Rates.
func (t *rateTable) at(age float64) (hazard, cumulative float64) {
	place := age * t.perCell
	if place < float64(len(t.cells)) {
		i := int(place)
		c, u := &t.cells[i], place-float64(i)
		if c.exact {
			return c.hazard.at(u), c.cumulative.at(u)
		}
	}
	return t.kind.Rates(age)
}
