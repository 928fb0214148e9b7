package group

import (
	"context"
	"errors"
	"math"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/problems/internal/group/fleet"
	"mdptui/problems/internal/group/stage"
)

// problem is a group of m like units. Just after an intervention one of them is
// new, and the state is the other m − 1 ages, oldest first.
type problem struct {
	group   *fleet.Fleet
	kind    *fleet.Kind
	units   int // m
	unit    model.Unit
	stage   *stage.Stage
	ceiling float64 // the cost of some policy from any state; 0 without a discount
}

func newProblem(group *fleet.Fleet, unit model.Unit) *problem {
	p := &problem{group: group, kind: group.Kinds[0], units: group.Size(), unit: unit}
	p.stage = stage.New(group)
	if group.DiscountRate > 0 {
		p.ceiling = p.renewAllCost()
	}
	return p
}

// renewAllCost is the cost of renewing every unit at each failure, starting with
// a failure, less the C + K that a state has already paid.
func (p *problem) renewAllCost() float64 {
	m, discountRate := float64(p.units), p.group.DiscountRate
	alive := func(age float64) float64 {
		return math.Exp(-discountRate*age - m*p.kind.Life.Cumulative(age))
	}
	rule, ages := numeric.Gauss(2), p.kind.Life.Grid(p.kind.Oldest)
	time := 0.0 // the expected discounted time to the first failure
	for i := range len(ages) - 1 {
		time += rule.Apply(alive, ages[i], ages[i+1])
	}
	cycle := p.kind.Failure + p.group.Setup + m*p.kind.Replacement
	return cycle/(discountRate*time) - p.group.Setup - p.kind.Replacement
}

// meshSize is what solve can afford for some number of units.
type meshSize struct {
	points    int     // on each axis of the first mesh
	tolerance float64 // the default
	maxNodes  int     // of the last mesh
}

var meshSizes = [stage.MaxUnits + 1]meshSize{
	2: {9, 1e-4, 4000},
	3: {8, 1e-4, 40_000},
	4: {7, 1e-4, 30_000},
	5: {6, 1e-3, 15_000},
	6: {6, 1e-3, 27_000},
	7: {5, 1e-2, 13_000},
	8: {5, 1e-2, 7000},
}

func (p *problem) Describe() engine.Description {
	size, life := meshSizes[p.units], p.kind.Life
	d := engine.Description{
		Criterion: engine.Discounted, DiscountRate: p.group.DiscountRate,
		Relative: true, Nonnegative: true, K2: p.group.LeastStageCost(), Ceiling: p.ceiling,
		Dimension: p.units - 1, To: p.kind.Oldest, Open: true, Kinks: life.Breaks,
		Scheme:    linear(numeric.Even(0, life.Scale, size.points)),
		Tolerance: size.tolerance, MaxNodes: size.maxNodes,
	}
	if !p.kind.WearsOut && p.units > 3 {
		d.MaxNodes /= p.units - 2 // every set of units is then tried at each instant
	}
	if p.group.DiscountRate == 0 {
		d.Criterion = engine.Average
	}
	return d
}

// linear returns the scheme that interpolates linearly between some points.
func linear(points []float64) approx.Scheme {
	return approx.Scheme{Points: points, Order: 2, Method: approx.Spline}
}

func (p *problem) Bellman(v engine.Value, accuracy float64) engine.Operator {
	return p.stage.Bellman(v, accuracy)
}

func (p *problem) Structure() []string {
	end := p.kind.Alone.Describe().To
	verdict := "Any set of units may be the best to replace, so every set is tried."
	switch {
	case p.kind.NeverWears:
		end = p.kind.Oldest
		verdict = "Replacing a working unit never pays, so the units are solved one by one."
	case p.group.Setup == 0:
		verdict = "There is no setup cost to share, so the units are solved one by one."
	case p.kind.WearsOut:
		verdict = "The units to replace are always the oldest few, so only those sets are tried."
	}
	return []string{p.kind.Life.DescribeHazard(p.kind.Life.Grid(end)), verdict}
}

func (p *problem) Monotone(engine.Value) error {
	return errors.New("the outer cells of a group's mesh are unbounded, " +
		"so T(J) cannot be bracketed by its values at mesh points")
}

func (p *problem) Eliminate(context.Context, engine.Value, float64, float64) (engine.Cut, error) {
	return engine.Cut{}, errors.New("a unit may be due at any moment after an intervention, " +
		"so no short delay can be ruled out")
}

func (p *problem) Restrict(engine.Cut) engine.Problem { return p }
