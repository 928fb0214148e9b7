package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

const (
	maxFixedPointRounds = 300
	mixingMemory        = 30
	// The iteration settles, and T is computed, so much finer than the tolerance that the
	// mesh's error can have the rest.
	settlingMargin = 8
	operatorMargin = 50
	// A round stalls unless it moves the function by less than this share of the least move so far.
	gainShare = 0.9
	// A move this many times the least shows that the policy has changed under the mixing.
	setbackRatio = 2
)

// fixedPoint is the search for the function that an iteration on one mesh leaves as
// it is. It uses Newton's correction of the rate, and Anderson's mixing of the steps.
type fixedPoint struct {
	from   *Snapshot
	scheme approx.Scheme
	// charges, if any, are added to T at the nodes.
	charges []float64
	// tol is relative to the cost of a stage.
	tol float64
	// onlyCost says that the bracket will judge the result. The nodes along
	// kinks, which are the last to settle, then matter only through the cost.
	onlyCost bool

	// costs has that of each function so far.
	costs []float64
	nodes [][]float64
	// time is the length of the first node's stage. It gives the rate the size of a value.
	time float64
}

// find iterates, and tells each function to a callback, whose error stops it.
// It also returns the last move, relative to the cost of a stage.
func (p *fixedPoint) find(
	ctx context.Context, each func(Value) error,
) (v Value, moved float64, err error) {
	p.nodes = p.from.space().nodes(p.scheme)
	// Rounds on a small mesh are cheap, so more of them may stall.
	patience := 10 + min(2000/len(p.nodes), 30)
	mixer := numeric.Anderson{Memory: mixingMemory}
	var x []float64 // the node values, then the rate times p.time
	v, moved = p.from.Value, math.Inf(1)
	least, stalls := math.Inf(1), 0
	for len(p.costs) < maxFixedPointRounds && moved > p.tol/settlingMargin && stalls <= patience {
		image, choices, err := p.apply(ctx, v)
		if err != nil {
			return v, moved, err
		}
		if x == nil {
			x = image
		} else {
			moved = p.distance(x, image, choices, v)
			mix(&mixer, x, image, moved > setbackRatio*least)
		}
		v = Value{p.from.space().fit(p.scheme, slices.Clone(x[:len(p.nodes)])), lastOf(x) / p.time}
		if err := each(v); err != nil {
			return v, moved, err
		}
		p.costs = append(p.costs, p.from.Description.cost(v))
		if p.onlyCost && p.costHasSettled(moved) {
			break
		}
		stalls++
		if moved < gainShare*least {
			least, stalls = moved, 0
		}
	}
	return v, moved, nil
}

// costHasSettled reports whether the cost has stopped moving, and the nodes nearly so.
func (p *fixedPoint) costHasSettled(moved float64) bool {
	const nodeSlack, costMargin = 4, 25 // factors on the tolerance
	return moved <= nodeSlack*p.tol && drift(p.costs) <= p.tol/costMargin*math.Abs(lastOf(p.costs))
}

// drift is how far a series has moved in its last two steps, which
// stands for how far it has yet to go.
func drift(costs []float64) float64 {
	n := len(costs)
	if n < 3 {
		return math.Inf(1)
	}
	return math.Abs(costs[n-1]-costs[n-2]) + math.Abs(costs[n-2]-costs[n-3])
}

// mix moves x towards its image. After a setback it takes half a plain step, which
// damps any cycle between policies.
func mix(mixer *numeric.Anderson, x, image []float64, setback bool) {
	if setback {
		mixer.Reset()
		floats.Scale(0.5, floats.AddTo(x, x, image))
		return
	}
	mixer.Next(x, image)
}

// apply returns one iteration's node values and scaled rate, and the choices behind them.
func (p *fixedPoint) apply(
	ctx context.Context, v Value,
) (image []float64, choices []Choice, err error) {
	t := p.from.Problem.Bellman(v, p.tol/operatorMargin)
	choices, err = parallel.Map(ctx, p.nodes, t.Apply)
	if err == nil {
		err = p.from.space().audit(t, v.Shape, p.scheme)
	}
	if err != nil {
		return nil, nil, err
	}
	for i, charge := range p.charges {
		choices[i].Value += charge
	}
	values, rate := p.from.Description.rebase(choices, v.Rate, true)
	p.time = cmp.Or(p.time, choices[0].Time, 1)
	image = slices.Concat(values, []float64{rate * p.time})
	if !allModerate(image...) {
		return nil, nil, shortfall("the iteration diverges on this model")
	}
	return image, choices, nil
}

// distance is the largest move from x to its image, relative to the cost of a stage.
func (p *fixedPoint) distance(x, image []float64, choices []Choice, v Value) (moved float64) {
	for i := range x {
		choice := choices[i%len(choices)] // the rate belongs to the first node
		moved = max(moved, math.Abs(image[i]-x[i])*weight(choice))
	}
	return moved / max(p.from.Description.stageScale(v, p.time), math.SmallestNonzeroFloat64)
}

// stageScale is the amount against which a residual counts in the
// bounds, given the length of a stage.
func (d *Description) stageScale(v Value, time float64) float64 {
	const guessedShare = 1e-3 // of the cost that one stage makes, where nothing tells
	cost, scale := math.Abs(d.cost(v)), d.stageFloor()
	if d.Relative {
		return max(math.Abs(v.Rate)*time/2, min(scale, cost*guessedShare))
	}
	if d.contracts() {
		scale = max(scale, cost*(1-d.Alpha))
	}
	if scale > 0 {
		return min(scale, cost)
	}
	return cost * guessedShare
}
