package repair

import (
	"context"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/backsweep"
	"mdptui/internal/num/numeric"
)

// Accelerate solves the problem as a differential equation, and fits a spline to the solution.
func (p *problem) Accelerate(ctx context.Context, _ engine.Value, tol float64) (engine.Leap, error) {
	const (
		loosest     = 1e-6 // a rougher answer would come no sooner
		loosestPath = 1e-7
		pathMargin  = 100 // the errors of the path's many steps add up
	)
	if p.ageless || p.tail != nil {
		return p.flatLeap(), nil
	}
	tol = min(tol, loosest)
	path := p.shootUntilLevel(p.near, p.rate, min(tol/pathMargin, loosestPath))
	if !numeric.Finite(path.front.h) || !(path.span() > p.youngest) {
		return engine.Leap{}, nil
	}
	breaks := slices.Concat(p.near.breaks, path.kinks)
	slices.Sort(breaks)
	fitted, err := backsweep.Equation{
		To: path.span(), Breaks: breaks, FirstWidth: path.span() / 2, Explicit: true,
		F: func(age float64, _ *approx.Curve) backsweep.Sample {
			h := path.at(age)
			return backsweep.Sample{Value: h, Allowed: path.allowedMisfit(age, h, tol)}
		},
	}.Solve(ctx)
	if err != nil {
		return engine.Leap{}, err
	}
	value := engine.Value{Shape: fitted.Curve, Rate: path.rate}
	return engine.Leap{Value: value, Scheme: fitted.Scheme(), Limit: fitted.Shortfall}, nil
}

// flatLeap is the answer for a model whose cost rate the survey has found, and needs no h.
func (p *problem) flatLeap() engine.Leap {
	scheme := p.Describe().Scheme
	zero := scheme.Fit(1, make([]float64, len(scheme.Points)))
	leap := engine.Leap{Value: engine.Value{Shape: zero, Rate: p.rate}, Scheme: scheme}
	if p.tail != nil {
		leap.Cost = p.tail
		leap.Limit = "the cost rate of an old unit nears its limit too slowly to pin that down; " +
			"give a positive discount_rate"
	}
	return leap
}

// allowedMisfit is how far the spline may be from the path's h at an age.
func (s *path) allowedMisfit(age, h, tol float64) float64 {
	const (
		share = 0.2            // of the tolerance: a residual has the error at both ends of a stage
		noise = 100 * rounding // of the path itself
		// A residual near K, the least cost of a stage, would give no bound at all.
		largest = 1.0 / 20
	)
	rate := s.rate + s.discountRate*h
	allowed := share * tol * s.stageCost(rate, age)
	if !s.replacesOldest() && len(s.kinks) == 0 { // every stage runs to a failure
		allowed = min(share*tol*s.failureCost(rate, age), largest*s.replacement)
	}
	allowed = max(allowed, noise*math.Abs(h), noise*s.rate*min(age, 1/s.discountRate))
	if s.repair == nil { // no stage starts from an older unit, so h there is only shown
		return max(allowed, share*tol*math.Abs(h))
	}
	return allowed
}
