package horizon

import (
	"context"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/backsweep"
)

// Accelerate solves V = T(V) in one sweep back from the horizon, since V(τ) depends only on later times.
func (p *problem) Accelerate(ctx context.Context, _ engine.Value, tol float64) (engine.Leap, error) {
	o, settled, known := operator{problem: p}, 0.0, 1
	sweep := backsweep.Sweep{
		To: p.horizon, Breaks: p.Describe().Kinks, FirstWidth: min(p.horizon, p.life.Scale) / 4, EndValue: p.replacement,
		F: func(start float64, v *approx.Curve) backsweep.Sample {
			if len(v.Pieces) > known {
				known, settled = len(v.Pieces), max(settled, p.driftOf(&v.Pieces[1]))
			}
			o.v, o.drift = v, max(settled, p.driftOf(&v.Pieces[0]))
			best := o.best(start, p.minDelay, infinite)
			allowed := min(0.5*tol*max(p.replacement, best.cost/3), p.replacement/10)
			return backsweep.Sample{Value: best.value, Action: best.delay, Allowed: max(allowed, 2e-13*best.value)}
		},
	}
	return sweep.Leap(ctx, 0)
}
