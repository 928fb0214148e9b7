package horizon

import (
	"context"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/numeric"
)

// fittedPolicy is the operator of one policy, which interpolates the best delays
// between the times at which they jump. The thesis hands such a policy to its user.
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
		curve, least := f.fitDelays(f.edges[i], f.edges[i+1], scheme.Points)
		f.delays = append(f.delays, curve)
		shortest = min(shortest, least)
	}
	return f, p.contraction(shortest)
}

// fitDelays interpolates the best delays at the mesh points between two jumps.
// It returns the shortest too. The curve is nil if nothing is planned there.
func (o *operator) fitDelays(from, to float64, mesh []float64) (*approx.Curve, float64) {
	inset := 1e-6 * (to - from) // so as to be on the right side of each jump
	starts := numeric.Merge(from+inset, to-inset, mesh)
	delays := make([]float64, len(starts))
	for i, start := range starts {
		delays[i] = o.delay(start)
	}
	if len(starts) < 2 || slices.Contains(delays, never) {
		return nil, never
	}
	cubic := approx.Scheme{Points: starts, Order: 4, Method: approx.Monotone}
	return cubic.Fit(1, delays).(*approx.Curve), slices.Min(delays)
}

func (f fittedPolicy) Apply(state []float64) engine.Choice {
	start, delay := state[0], never
	curve := f.delays[numeric.Locate(f.edges, start)]
	if curve != nil {
		delay = curve.Eval(start)
	}
	return f.with(start, delay).choice()
}
