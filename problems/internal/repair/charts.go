package repair

import (
	"context"
	"math"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

// shown returns the oldest age that graphs show: a little past
// the replacement age, or well into a nearby stretch where a unit is kept again.
func (o *operator) shown() float64 {
	const margin, nearby = 1.1, 4
	age := o.plannedAge(0)
	if age == 0 || !numeric.Finite(age) {
		return o.typical
	}
	again := o.keptAgain()
	if again < nearby*age {
		return 2 * again
	}
	return margin * age
}

func (p *problem) Line(s *engine.Snapshot, _ float64) model.Line {
	return model.Along("age", p.unit, p.operator(s.Value).shown())
}

func (p *problem) PolicyChart(_ context.Context, s *engine.Snapshot, _ float64) chart.Chart {
	const points = 241
	if p.tail != nil {
		return chart.Chart{Title: "Repair limit", Note: "There is no limit: always repair."}
	}
	c := chart.Chart{
		Title: "Repair limit", Note: "repair below it",
		XLabel: p.unit.Axis("age"), YLabel: "repair limit", FromZero: true,
	}
	if p.repair == nil {
		c.Title, c.YLabel, c.Note = "What a working unit is worth", "worth", ""
	}
	o := p.operator(s.Value)
	ages := numeric.Even(0, o.shown(), points)
	c.Series = []chart.Series{chart.Curve(c.YLabel, chart.Main, ages, o.limit)}
	planned := o.plannedAge(0)
	if numeric.Finite(planned) {
		c.Marks = []chart.Mark{{X: planned, Label: "replace " + text.Number(planned, 4)}}
	}
	return c
}

// Choices draws the cost of replacing after each delay. That is the cost of
// replacing now, plus the discounted integral of the excess over the delay.
func (p *problem) Choices(s *engine.Snapshot, state []float64) chart.Chart {
	const (
		points    = 161
		overshoot = 1.6  // of the ages shown, so that the rise after the best delay is seen
		tolerance = 1e-9 // over K
	)
	o, age := p.operator(s.Value), state[0]
	delays := numeric.Even(0, max(overshoot*o.shown()-age, o.shown()/4), points)
	start := o.held(age).cumulative
	discountedExcess := func(delay float64) float64 {
		c := o.held(age + delay)
		return math.Exp(start-c.cumulative-p.discountRate*delay) * o.excessIn(&c, age+delay)
	}
	cost, done := s.At([]float64{0})+p.replacement, 0.0
	nextCost := func(delay float64) float64 { // DelayChart asks for the delays in order
		cost += numeric.Integrate(discountedExcess, done, delay, tolerance*p.replacement)
		done = delay
		return cost
	}
	return model.DelayChart(p.unit, delays, nextCost, o.plannedAge(age)-age)
}
