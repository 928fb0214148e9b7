package share

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mdptui/problems/internal/group/fleet"
)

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

// shareFactors are the ever finer changes that are tried on the share of each kind.
var shareFactors = []float64{4, 2, 1.4}

func (c *chooser) choose(ctx context.Context) terms {
	const firstRounds, laterRounds = 16, 4
	kinds := c.group.Kinds
	start := terms{c.sharesBy(slices.Repeat([]float64{1}, len(kinds))), make([][]levels, len(kinds))}
	for k, kind := range kinds {
		var typical levels
		floats.AddConst(kind.Life.Cumulative(kind.Period)/kind.Period, typical[:])
		start.hazards[k] = slices.Repeat([]levels{typical}, c.classes())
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
	for _, factor := range shareFactors {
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
		next := c.balanced(t)
		for k := range next {
			for class := range next[k] {
				floats.Scale(damping, next[k][class][:])
				floats.AddScaled(next[k][class][:], 1-damping, t.hazards[k][class][:])
			}
		}
		t.hazards, before = next, rate
	}
	return raised
}

// balanced returns the L that would be best if the units kept the policies of the last solve.
// Each hazard is then above L(σ) just as often as the other units' gains are above σ.
func (c *chooser) balanced(t terms) [][]levels {
	times := make([][]float64, len(c.solos))
	gaining := make([]levels, len(c.solos)) // how often a unit's gain is above each σ
	all := make([]levels, c.classes())      // the sum of that over a class, weighted by the shares
	for k, unit := range c.solos {
		times[k] = unit.occupancy(c.group.DiscountRate)
		floats.Scale(1/floats.Sum(times[k]), times[k])
		gaining[k] = unit.gaining(times[k], t.shares[k])
		floats.AddScaled(all[c.classOf(k)][:], float64(unit.kind.Count)*t.shares[k], gaining[k][:])
	}
	hazards := make([][]levels, len(c.solos))
	for k, stakes := range c.stakes(t) {
		for class, stake := range stakes {
			often := all[class]
			if class == c.classOf(k) {
				floats.AddScaled(often[:], -t.shares[k], gaining[k][:])
			}
			if stake > 0 { // or else the unit is the only one in its class, and L is not used
				floats.Scale(1/stake, often[:])
			}
			hazards[k] = append(hazards[k], c.exceeded(k, times[k], often))
		}
	}
	return hazards
}

// exceeded returns the levels that a kind's hazard is above for some shares
// of the time, which never rise.
func (c *chooser) exceeded(kind int, times []float64, often levels) (hazards levels) {
	const seldom = 1e-7 // a share too small to count, which keeps L finite where a hazard is not
	cells, passed := c.byHazard[kind], 0.0
	for i := steps - 1; i >= 0; i-- {
		for len(cells) > 1 && passed+times[cells[0]] <= max(often[i], seldom) {
			passed += times[cells[0]]
			cells = cells[1:]
		}
		hazards[i] = c.solos[kind].grid.hazards[cells[0]]
	}
	return hazards
}

// gaining returns the share of the time for which the unit's gain is above each part of its share.
func (s *solo) gaining(times []float64, share float64) (often levels) {
	for cell, time := range times {
		gain := (s.h[cell]+s.h[cell+1])/2 - s.kind.Replacement
		parts := steps * gain / share
		for i := 0; i < steps && float64(i) < parts; i++ {
			often[i] += time * min(parts-float64(i), 1)
		}
	}
	return often
}
