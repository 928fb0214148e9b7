package horizon

import (
	"context"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/mesh"
	"mdptui/internal/num/numeric"
)

// jumps returns the times at which the best delay jumps.
func (o *operator) jumps(ctx context.Context) []float64 {
	knots := numeric.Merge(0, o.horizon, o.v.Knots())
	jumps, _ := mesh.Jumps(ctx, o.delay, numeric.Subdivide(knots, max(3, 100/len(knots))), mesh.Graininess(o.v))
	return append([]float64{}, jumps...)
}

func (o *operator) delay(start float64) float64 { return o.best(start, o.minDelay, infinite).delay }

// fittedPolicy is T_μ(V), for a policy μ that interpolates the best delays between its jumps.
type fittedPolicy struct {
	*operator
	edges  []float64
	delays []*approx.Curve // between the edges; nil where nothing is planned
}

func (p *problem) FitPolicy(v engine.Value, scheme approx.Scheme) (engine.Operator, float64) {
	f := fittedPolicy{operator: p.operator(v)}
	f.edges = numeric.Merge(0, p.horizon, f.jumps(context.Background()))
	shortest := p.horizon
	for i := range len(f.edges) - 1 {
		inset := 1e-6 * (f.edges[i+1] - f.edges[i])
		points := numeric.Merge(f.edges[i]+inset, f.edges[i+1]-inset, scheme.Points)
		delays := make([]float64, len(points))
		for j, start := range points {
			delays[j] = f.delay(start)
		}
		var curve *approx.Curve
		if len(points) > 1 && !slices.Contains(delays, infinite) {
			curve = approx.Scheme{Points: points, Order: 4, Method: approx.Monotone}.Fit(1, delays).(*approx.Curve)
			shortest = min(shortest, slices.Min(delays))
		}
		f.delays = append(f.delays, curve)
	}
	return f, p.contraction(shortest)
}

func (f fittedPolicy) Apply(state []float64) engine.Choice {
	delay := math.Inf(1)
	if curve := f.delays[numeric.Locate(f.edges, state[0])]; curve != nil {
		delay = curve.Eval(state[0])
	}
	return f.best(state[0], delay, delay).choice()
}
