package share

import (
	"context"
	"errors"
	"math"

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
	for k, stakes := range fine.stakes(best) {
		b.Units = append(b.Units, newUnit(fine.solos[k], stakes, best.hazards[k]))
	}
	return b, nil
}
