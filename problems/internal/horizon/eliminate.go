package horizon

import (
	"context"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

// Eliminate finds the largest delay under which no planned replacement can be
// optimal at any time: its H under a lower bound on V is above an upper bound (equation 6.25).
// It uses H itself, where the thesis uses a bound on H that rules out less.
func (p *problem) Eliminate(
	ctx context.Context, v engine.Value, below, above float64,
) (engine.Cut, error) {
	const (
		evenStarts = 257
		precision  = 1e-4 // of the search between starts, which the result allows for
	)
	if !numeric.Finite(below + above) {
		return engine.Cut{MinDelay: p.minDelay}, nil
	}
	e := elimination{p.operator(engine.Value{Shape: v.Shape.Affine(1, -below)}), v.Shape, above}
	starts := numeric.Merge(0, p.horizon,
		numeric.Even(0, p.horizon, evenStarts), numeric.Subdivide(e.v.Knots(), 2))
	delays, err := parallel.Map(ctx, starts, e.shortestSurvivor)
	if err != nil {
		return engine.Cut{}, err
	}
	// The least may lie between the starts, or where a delay first survives.
	i := slices.Index(delays, slices.Min(delays))
	from, to := starts[max(i-1, 0)], starts[min(i+1, len(starts)-1)]
	tol := precision * (to - from)
	_, least := numeric.Minimize(e.shortestSurvivor, from, to, starts[i], delays[i], tol)
	return engine.Cut{MinDelay: max(least*(1-precision), p.minDelay)}, nil
}

// elimination is T for a lower bound on V, with the upper bound estimate + above.
type elimination struct {
	*operator
	estimate approx.Function
	above    float64
}

// shortestSurvivor returns the delay up to which none can be optimal at a time.
func (e elimination) shortestSurvivor(start float64) float64 {
	const halvings = 24
	ceiling := e.estimate.At([]float64{start}) + e.above
	anySurvives := func(longest float64) bool {
		return e.bestBetween(start, e.minDelay, longest).value <= ceiling
	}
	low, high := e.minDelay, min(e.horizon-min(start, e.lastStart), e.stage.reach())
	if high <= low || !anySurvives(high) {
		if high < e.stage.reach() { // longer delays are past the horizon, and plan nothing
			return e.horizon
		}
		return high
	}
	for range halvings {
		mid := (low + high) / 2
		if anySurvives(mid) {
			high = mid
		} else {
			low = mid
		}
	}
	return low
}

func (p *problem) Restrict(cut engine.Cut) engine.Problem {
	restricted := *p
	restricted.minDelay = cut.MinDelay
	return &restricted
}
