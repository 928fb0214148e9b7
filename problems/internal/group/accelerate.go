package group

import (
	"context"
	"errors"
	"math"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
	"mdptui/internal/text"
	"mdptui/problems/internal/group/fleet"
)

// Accelerate solves one unit on its own. That is the whole answer for
// independent units, and otherwise gives the range of ages and a place to start.
func (p *problem) Accelerate(ctx context.Context, from engine.Value, tol float64) (engine.Leap, error) {
	independent, underWay := p.group.Independent(), from.Rate != 0
	if underWay && p.kind.WearsOut && !independent {
		return engine.Leap{}, nil
	}
	alone, err := solveAlone(ctx, p.kind, tol)
	if err != nil {
		return engine.Leap{}, err
	}
	m, h := float64(p.units), alone.Value.Shape.(*approx.Curve)
	scheme := p.firstScheme(h)
	if independent && p.units == 2 {
		scheme = alone.Scheme
	}
	leap := engine.Leap{
		Value:  engine.Value{Shape: p.sumOver(scheme, h), Rate: m * alone.Value.Rate},
		Scheme: scheme, Rough: !independent,
	}
	if independent {
		leap.Cost = &engine.Interval{Lower: m * alone.Bounds().Lower, Upper: m * alone.Bounds().Upper}
		leap.Limit = alone.Shortfall
	}
	return leap, nil
}

// solveAlone solves one unit that pays the whole setup cost, well within a tolerance if it can.
func solveAlone(ctx context.Context, kind *fleet.Kind, tol float64) (*engine.Snapshot, error) {
	const loosest = 1e-7 // a rougher answer would come no sooner
	run := engine.NewRun(kind.Alone)
	err := run.Do(parallel.Unmetered(ctx), "solve "+text.Exact(min(tol/2, loosest)))
	if err != nil && !errors.Is(err, engine.ErrNotConverged) {
		return nil, err
	}
	return run.Snapshot(), nil
}

// sumOver fits the sum of h over the ages of a state.
func (p *problem) sumOver(scheme approx.Scheme, h *approx.Curve) approx.Function {
	nodes := scheme.Nodes(p.units - 1)
	values := make([]float64, len(nodes))
	for i, node := range nodes {
		for _, age := range node {
			values[i] += h.Eval(age)
		}
	}
	return scheme.Fit(p.units-1, values)
}

// firstScheme returns the mesh to start from, given h of one unit on its own.
func (p *problem) firstScheme(h *approx.Curve) approx.Scheme {
	end, life := h.Pieces[len(h.Pieces)-1].To, p.kind.Life
	count := meshSizes[p.units].points
	var scheme approx.Scheme
	switch {
	case p.group.Independent(): // the trend is all there is to hold
		scheme = linear(numeric.Even(0, end, 3))
	case p.kind.WearsOut && p.hasShortTail(end):
		return linear(numeric.Even(0, min(end, life.Scale), count))
	default:
		end = min(end, p.kind.Oldest)
		if p.units <= 3 { // few dimensions can afford a point for each doubling of the age
			count += int(math.Log2(1 + end/life.Scale))
		}
		scheme = linear(spreadByChance(p.kind, end, count))
	}
	scheme.Trend = h
	return scheme
}

// hasShortTail reports whether even steps can cover the ages that matter: a unit
// on its own is replaced within a few typical lives, or all but 2% fail by then.
func (p *problem) hasShortTail(replacedAt float64) bool {
	life := p.kind.Life
	return replacedAt < 4*life.Scale || life.Age(4) < 2.7*life.Scale
}

// spreadByChance returns mesh points up to an age that are closer where failures are likelier.
func spreadByChance(kind *fleet.Kind, end float64, count int) []float64 {
	life := kind.Life
	// position runs from 0 to 2, half by the chance of failing and half by the age.
	position := func(age float64) float64 {
		byChance := math.Log1p(life.Cumulative(age)) / math.Log1p(life.Cumulative(end))
		return byChance + math.Log1p(age/life.Scale)/math.Log1p(end/life.Scale)
	}
	points := numeric.Even(0, end, count)
	for i := 1; i < count-1; i++ {
		target := 2 * float64(i) / float64(count-1)
		points[i] = numeric.Boundary(func(age float64) bool { return position(age) >= target }, 0, end)
	}
	return points
}
