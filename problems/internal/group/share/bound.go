package share

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mdptui/problems/internal/group/fleet"
)

// Bound is a lower bound on the cost of a group, with the units that it comes from.
type Bound struct {
	// Rate bounds the long-run cost rate, or else the discounted cost times ρ.
	Rate float64
	// Doubt is what has been taken off that for the error of the grids.
	Doubt float64
	// Units has one for each kind.
	Units []*Unit
}

// The number of parts in which each cell of a grid is cut: to choose the terms, to solve
// under them, and to judge the error of that, which falls as the square of a cell's width.
const (
	roughParts = 1
	fineParts  = 8
	checkParts = fineParts / 2
)

var errUnsolved = errors.New("the cost of a unit on its own cannot be computed for this model")

// Solve returns a high lower bound for a group whose setup cost is above 0.
func Solve(ctx context.Context, group *fleet.Fleet) (*Bound, error) {
	const rounding = 1e-7 // also covers the ages that no unit reaches
	c := newChooser(group)
	best := c.choose(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	check, fine := newSplit(group, checkParts), newSplit(group, fineParts)
	for k, unit := range c.solos {
		check.solos[k].rate, fine.solos[k].rate = unit.rate, unit.rate
	}
	rough, rate := check.solve(best), fine.solve(best)
	if math.IsInf(rough, 0) || math.IsInf(rate, 0) {
		return nil, errUnsolved
	}
	b := &Bound{Doubt: math.Abs(rate-rough) + rounding*math.Abs(rate)}
	b.Rate = max(rate-b.Doubt, 0)
	for k, unit := range fine.solos {
		b.Units = append(b.Units, newUnit(unit, best.shares[k], &best.hazards[k]))
	}
	return b, nil
}

// chooser seeks the terms that give the highest bound.
type chooser struct {
	*split
	byHazard [][]int // the cells of each kind's grid, from the highest hazard
	best     terms
	highest  float64
}

func newChooser(group *fleet.Fleet) *chooser {
	c := &chooser{split: newSplit(group, roughParts), highest: math.Inf(-1)}
	for _, unit := range c.solos {
		c.byHazard = append(c.byHazard, unit.grid.byHazard())
	}
	return c
}

// fewKinds is the most kinds whose shares are sought one by one.
const fewKinds = 8

func (c *chooser) choose(ctx context.Context) terms {
	const firstRounds, laterRounds = 16, 4
	kinds := c.group.Kinds
	start := terms{c.sharesBy(slices.Repeat([]float64{1}, len(kinds))), make([]levels, len(kinds))}
	for k, kind := range kinds {
		typical := kind.Life.Cumulative(kind.Period) / kind.Period
		floats.AddConst(typical, start.hazards[k][:])
	}
	c.best = start
	c.balance(ctx, start, firstRounds)
	if len(kinds) == 1 {
		return c.best
	}
	// A unit that costs more has more to gain by going along.
	weights := make([]float64, len(kinds))
	for k, unit := range c.solos {
		weights[k] = math.Abs(unit.rate)
	}
	c.balance(ctx, terms{c.sharesBy(weights), c.best.hazards}, firstRounds)
	if len(kinds) > fewKinds {
		return c.best
	}
	for _, factor := range []float64{4, 2, 1.4} {
		for k := range kinds {
			for _, change := range []float64{factor, 1 / factor} {
				weights = slices.Clone(c.best.shares)
				weights[k] *= change
				if c.balance(ctx, terms{c.sharesBy(weights), c.best.hazards}, laterRounds) {
					break
				}
			}
		}
	}
	return c.best
}

// sharesBy splits the setup cost in proportion to a weight for each kind.
func (c *chooser) sharesBy(weights []float64) []float64 {
	const least = 1e-4 // of the largest weight, so that no unit is replaced for nothing
	shares, total := make([]float64, len(weights)), 0.0
	largest := slices.Max(weights)
	for k, kind := range c.group.Kinds {
		shares[k] = 1
		if largest > 0 {
			shares[k] = max(weights[k]/largest, least)
		}
		total += float64(kind.Count) * shares[k]
	}
	floats.Scale(c.group.Setup/total, shares)
	return shares
}

// balance moves L towards its best for some shares, and reports whether that raised the bound.
func (c *chooser) balance(ctx context.Context, t terms, rounds int) (raised bool) {
	const (
		damping = 0.7  // the share of each move that is taken
		settled = 1e-6 // a relative change of the bound that is not worth another round
	)
	before := math.Inf(-1)
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		rate := c.solve(t)
		if rate > c.highest {
			c.best, c.highest, raised = t, rate, true
		}
		if !(math.Abs(rate-before) > settled*math.Abs(rate)) || math.IsInf(rate, 0) {
			break
		}
		next := c.balanced(t, c.byHazard)
		for k := range next {
			floats.Scale(damping, next[k][:])
			floats.AddScaled(next[k][:], 1-damping, t.hazards[k][:])
		}
		t.hazards, before = next, rate
	}
	return raised
}
