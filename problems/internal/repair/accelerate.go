package repair

import (
	"context"
	"errors"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/backsweep"
	"mdptui/internal/num/numeric"
)

// Accelerate solves the problem as a differential equation, and fits a spline to the solution.
func (p *problem) Accelerate(ctx context.Context, _ engine.Value, tol float64) (engine.Leap, error) {
	if p.ageless || p.tail != nil {
		scheme := p.Describe().Scheme
		leap := engine.Leap{Value: engine.Value{Shape: scheme.Fit(1, make([]float64, len(scheme.Points))), Rate: p.rate}, Scheme: scheme, Cost: p.tail}
		if p.tail != nil {
			leap.Limit = "the cost rate of an old unit nears its limit too slowly to pin that down; give a positive discount_rate"
		}
		return leap, nil
	}
	tol = min(tol, 1e-6) // a rougher answer would come no sooner
	path := p.shootUntilLevel(p.near, p.rate, min(tol/100, 1e-7))
	if !numeric.Finite(path.level) || !(path.span() > p.youngest) {
		return engine.Leap{}, nil
	}
	breaks := slices.Concat(p.near.breaks, path.kinks)
	slices.Sort(breaks)
	sweep := backsweep.Sweep{
		To: path.span(), Breaks: breaks, FirstWidth: path.span() / 2, Explicit: true,
		F: func(age float64, _ *approx.Curve) backsweep.Sample {
			h := path.at(age)
			rate := path.rate + p.discountRate*h
			allowed := 0.2 * tol * p.stageCost(rate, age)
			if !path.nodes[0].replaced && len(path.kinks) == 0 { // every stage runs to a failure
				allowed = min(0.2*tol*p.failureCost(rate, age), p.replacement/20)
			}
			allowed = max(allowed, 1e-13*math.Abs(h), 1e-13*path.rate*min(age, 1/p.discountRate))
			if p.repair == nil {
				allowed = max(allowed, 0.2*tol*math.Abs(h)) // no stage starts from an older unit
			}
			return backsweep.Sample{Value: h, Allowed: allowed}
		},
	}
	return sweep.Leap(ctx, path.rate)
}

func (p *problem) Eliminate(context.Context, engine.Value, float64, float64) (engine.Cut, error) {
	return engine.Cut{}, errors.New("the best delay tends to 0 as a unit nears its replacement age, so no short delay can be ruled out (section 7.5)")
}

func (p *problem) Restrict(engine.Cut) engine.Problem { return p }
