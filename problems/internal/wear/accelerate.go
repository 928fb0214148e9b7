package wear

import (
	"context"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model/law"
	"mdptui/internal/num/backsweep"
	"mdptui/internal/num/numeric"
)

// Accelerate guesses the repair limit at full wear, which fixes the cost rate,
// sweeps back to no wear, and corrects the guess until h(0) = 0.
func (p *problem) Accelerate(ctx context.Context, from engine.Value, tol float64) (leap engine.Leap, err error) {
	o := operator{problem: p, renewal: p.replacement, accuracy: tol / 20}
	breaks, least := p.sweepBreaks(), math.Inf(1)
	level := func(limit float64) float64 {
		end := p.replacement - limit
		o.rate = p.failureRate.At(1)*p.repair.At(1, 1).CappedMean(limit) - p.discountRate*end
		allowed := func(wear float64) float64 {
			rate := p.failureRate.At(wear)
			return 0.2 * tol * p.stageCost(wear) * max(rate/(rate+p.discountRate), 1e-6)
		}
		sweep := backsweep.Equation{To: 1, Breaks: breaks, Steps: len(p.breaks) > 0, FirstWidth: 0.25, EndValue: end,
			F: func(wear float64, h *approx.Curve) backsweep.Sample {
				if o.h = h; wear == 1 {
					return backsweep.Sample{Value: end}
				}
				value := o.Apply([]float64{wear}).Value
				return backsweep.Sample{Value: value, Allowed: max(allowed(wear), 1e-13*math.Abs(value))}
			}}
		var solution backsweep.Solution
		if solution, err = sweep.Solve(ctx); err != nil {
			return 0
		}
		swept := engine.Leap{Value: engine.Value{Shape: solution.Curve, Rate: o.rate}, Scheme: solution.Scheme(), Limit: solution.Shortfall}
		miss := swept.Value.Shape.At([]float64{0})
		if math.Abs(miss) < least {
			leap, least = swept, math.Abs(miss)
		}
		if math.Abs(miss) <= allowed(0) || swept.Limit != "" {
			return 0
		}
		return miss
	}
	// The level falls as the limit rises. Walk from the current function's limit until it changes sign.
	limit := p.replacement + from.Shape.At([]float64{0}) - from.Shape.At([]float64{1})
	if !(limit > 0) || from.Rate == 0 {
		limit = p.replacement / 2
	}
	miss, stride := level(limit), 0.5
	for range 40 {
		if miss == 0 || math.IsNaN(miss) {
			break
		}
		next := min(max(limit+stride*miss, limit/4), 4*limit+p.replacement)
		nextMiss := level(next)
		if (nextMiss < 0) != (miss < 0) {
			numeric.Root(level, limit, next, miss, nextMiss, tol*1e-5*limit)
			break
		}
		limit, miss, stride = next, nextMiss, 4*stride
	}
	if p.free {
		leap.Cost = &engine.Interval{}
	}
	return leap, err
}

// sweepBreaks returns the wears at which h may jump or kink: those of the
// formulas, and with a fixed step, whole steps short of them and of 1.
func (p *problem) sweepBreaks() []float64 {
	breaks := slices.Clone(p.breaks)
	if step := p.step.At(0, 0); p.step.IsConstant() && step.Family == law.Fixed && step.A > 1e-3 {
		for _, at := range append(slices.Clone(p.breaks), 1) {
			for at > step.A {
				at = numeric.Boundary(func(wear float64) bool { return wear+step.A >= at }, 0, at)
				if !slices.ContainsFunc(breaks, func(other float64) bool { return math.Abs(other-at) < 1e-9 }) {
					breaks = append(breaks, at)
				}
			}
		}
	}
	return numeric.Merge(0, 1, breaks)
}
