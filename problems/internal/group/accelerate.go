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
)

// independent reports whether the group costs exactly as much as its units, each on its own.
func (p *problem) independent() bool { return p.setup == 0 || p.neverWears }

// Accelerate solves one unit on its own. That is the whole answer for
// independent units, and otherwise gives the range of ages and a place to start.
func (p *problem) Accelerate(ctx context.Context, from engine.Value, tol float64) (engine.Leap, error) {
	if from.Rate != 0 && p.wearsOut && !p.independent() {
		return engine.Leap{}, nil
	}
	run := engine.NewRun(p.single)
	err := run.Do(parallel.Unmetered(ctx), "solve "+text.Exact(min(tol/2, 1e-7)))
	if err != nil && !errors.Is(err, engine.ErrNotConverged) {
		return engine.Leap{}, err
	}
	single, m := run.Snapshot(), float64(p.units)
	h := single.Value.Shape.(*approx.Curve)
	end := h.Pieces[len(h.Pieces)-1].To
	scheme := approx.Scheme{Order: 2, Method: approx.Spline, Trend: h}
	count := byUnits[p.units].points
	switch {
	case p.independent() && p.units == 2:
		scheme = single.Scheme
	case p.independent():
		scheme.Points = numeric.Even(0, end, 3)
	case p.wearsOut && (end < 4*p.life.Scale || p.life.Age(4) < 2.7*p.life.Scale):
		scheme.Points, scheme.Trend = numeric.Even(0, min(end, p.life.Scale), count), nil
	default:
		end = min(end, p.oldest)
		if p.units <= 3 { // few dimensions can afford a point for each doubling of the age
			count += int(math.Log2(1 + end/p.life.Scale))
		}
		scheme.Points = p.spreadByChance(end, count)
	}
	var values []float64
	for _, node := range scheme.Nodes(p.units - 1) {
		sum := 0.0
		for _, age := range node {
			sum += h.Eval(age)
		}
		values = append(values, sum)
	}
	leap := engine.Leap{Value: engine.Value{Shape: scheme.Fit(p.units-1, values), Rate: m * single.Value.Rate}, Scheme: scheme, Rough: !p.independent()}
	if !leap.Rough {
		leap.Cost, leap.Limit = &engine.Interval{Lower: m * single.Bounds().Lower, Upper: m * single.Bounds().Upper}, single.Shortfall
	}
	return leap, nil
}

// spreadByChance returns mesh points up to an age that are closer where failures are likelier.
func (p *problem) spreadByChance(end float64, count int) []float64 {
	position := func(age float64) float64 {
		return math.Log1p(p.life.Cumulative(age))/math.Log1p(p.life.Cumulative(end)) + math.Log1p(age/p.life.Scale)/math.Log1p(end/p.life.Scale)
	}
	points := numeric.Even(0, end, count)
	for i := 1; i < count-1; i++ {
		target := 2 * float64(i) / float64(count-1)
		points[i] = numeric.Boundary(func(age float64) bool { return position(age) >= target }, 0, end)
	}
	return points
}
