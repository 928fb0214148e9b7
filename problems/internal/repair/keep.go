package repair

import (
	"math"

	"mdptui/internal/num/numeric"
)

const (
	// quadratureTolerance is the error of a stage's integral, as a share of the stage's cost.
	quadratureTolerance = 1e-11
	// extinct is the discounted chance of still working under which the rest of a stage is dropped.
	extinct = 1e-17
	// infancy is the cumulative hazard up to which the hazard, which may be
	// infinite at age 0, says nothing of how fast units really fail.
	infancy = 0.01
)

// keepUntil returns the outcome of keeping a unit from one age to another, at
// which the outcome is next. It works relative to h at the first age, so that
// the integrals err in proportion to the change of h and not to its size.
func (o *operator) keepUntil(from, to float64, next outcome) outcome {
	here := o.h.Eval(from)
	result := outcome{until: next.until}
	alive := 1.0 // the discounted chance that the unit gets to the start of the stretch
	for done := 0.0; done < to-from && alive > extinct; {
		s := stretch{operator: o, start: from + done, first: o.held(from + done)}
		// Later stretches count for less, so they may be longer and less exact.
		width := min(to-from-done, (2-math.Log(alive))/s.pace())
		middle, last := o.held(s.start+width/2), o.held(s.start+width)
		left := s.decay(width, &last)

		tol := quadratureTolerance*middle.spending(o.replacement) + 4*rounding*math.Abs(o.rate)
		tol = width*tol + 4*rounding*math.Abs(here)*(1-left)
		result.value += alive * s.cost(width, here, tol/math.Sqrt(alive))
		result.err += math.Sqrt(alive) * tol
		result.time += alive * width * (1 + 4*s.decay(width/2, &middle) + left) / 6 // Simpson
		alive *= left
		done += width
	}
	result.value += here + alive*(next.value-here)
	result.time += alive * next.time
	result.err += alive * next.err
	return result
}

// stretch is a part of a stage, short enough that the chance of getting through it is not tiny.
type stretch struct {
	*operator
	start float64
	first condition // at the start
}

// pace is the rate at which failures and discounting thin out the stretch at its start.
func (s *stretch) pace() float64 {
	if s.first.cumulative > infancy {
		return s.discountRate + s.first.hazard
	}
	return s.discountRate
}

// cost integrates the discounted cost of the stretch, with all values measured from here.
func (s *stretch) cost(width, here, tol float64) float64 {
	flow := func(elapsed float64) float64 {
		c, h := s.held(s.start+elapsed), s.h.Eval(s.start+elapsed)
		rate := c.spending(s.renewal-h) + c.hazard*(h-here) - s.rate - s.discountRate*here
		return s.decay(elapsed, &c) * rate
	}
	return numeric.Integrate(flow, 0, width, tol)
}

var shortRule = numeric.Gauss(4)

// decay is the discounted chance of no failure over some time from the start, given the
// condition by then. A difference of two large cumulative hazards would lose its digits,
// but there the stretch is short, and a simple rule integrates the hazard.
func (s *stretch) decay(elapsed float64, then *condition) float64 {
	const large, huge = 100, 1e6
	exposure := then.cumulative - s.first.cumulative
	if s.first.cumulative > huge {
		exposure = elapsed * (s.first.hazard + then.hazard) / 2
	} else if s.first.cumulative > large {
		hazard := func(z float64) float64 { return s.held(s.start + z).hazard }
		exposure = shortRule.Apply(hazard, 0, elapsed)
	}
	return math.Exp(-s.discountRate*elapsed - exposure)
}
