package horizon

import (
	"context"
	"math"
	"slices"

	"mdptui/engine"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

// Eliminate finds the largest d₀ such that every shorter planned delay has
// H(V̲) > V̄ at every time (6.25). It uses H itself, where the thesis uses the lower bound 6.26.
func (p *problem) Eliminate(ctx context.Context, v engine.Value, below, above float64) (engine.Cut, error) {
	if !numeric.Finite(below + above) {
		return engine.Cut{MinDelay: p.minDelay}, nil
	}
	lower := p.operator(engine.Value{Shape: v.Shape.Affine(1, -below)})
	shortest := func(start float64) float64 {
		ceiling := v.Shape.At([]float64{start}) + above
		survives := func(delay float64) bool { return lower.best(start, p.minDelay, delay).value <= ceiling }
		low, high := p.minDelay, min(p.horizon-min(start, p.lastStart), p.stage.reach())
		if high <= low || !survives(high) {
			if high < p.stage.reach() {
				return p.horizon
			}
			return high
		}
		for range 24 {
			if mid := (low + high) / 2; survives(mid) {
				high = mid
			} else {
				low = mid
			}
		}
		return low
	}
	starts := numeric.Merge(0, p.horizon, numeric.Even(0, p.horizon, 257), numeric.Subdivide(lower.v.Knots(), 2))
	delays, err := parallel.Map(ctx, starts, shortest)
	if err != nil {
		return engine.Cut{}, err
	}
	// The least may lie between samples, or where a delay first survives.
	i := slices.Index(delays, slices.Min(delays))
	from, to := starts[max(i-1, 0)], starts[min(i+1, len(starts)-1)]
	_, least := numeric.Minimize(shortest, from, to, starts[i], delays[i], 1e-4*(to-from))
	return engine.Cut{MinDelay: math.Max(least*(1-1e-4), p.minDelay)}, nil
}

func (p *problem) Restrict(cut engine.Cut) engine.Problem {
	restricted := *p
	restricted.minDelay = cut.MinDelay
	return &restricted
}
