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
		c.Marks = []chart.Mark{{X: planned, Label: "replace " + text.Grouped(planned, 4)}}
	}
	return c
}

// Choices draws the cost of replacing after each delay.
func (p *problem) Choices(s *engine.Snapshot, state []float64) chart.Chart {
	const (
		points    = 161
		overshoot = 1.6 // of the ages shown, so that the rise after the best delay is seen
	)
	o, age := p.operator(s.Value), state[0]
	delays := numeric.Even(0, max(overshoot*o.shown()-age, o.shown()/4), points)
	now, extra := s.At([]float64{0})+p.replacement, o.costOfDelay(age, delays)
	cost := func(delay float64) float64 { return now + extra(delay) }
	c := model.DelayChart(p.unit, delays, cost, o.plannedAge(age)-age)
	c.Series[0].Exact = cost
	return c
}

// costOfDelay returns how much more it costs to replace a unit of some age after a delay than
// at once: the discounted integral of the excess. It keeps that integral at some rising delays.
func (o *operator) costOfDelay(age float64, delays []float64) func(delay float64) float64 {
	const tolerance = 1e-9 // over K
	start := o.held(age).cumulative
	discountedExcess := func(delay float64) float64 {
		c := o.held(age + delay)
		return math.Exp(start-c.cumulative-o.discountRate*delay) * o.excessIn(&c, age+delay)
	}
	var breaks []float64
	for _, at := range o.near.breaks {
		breaks = append(breaks, at-age)
	}
	delays = numeric.Merge(0, delays[len(delays)-1], delays, breaks)
	sums := make([]float64, len(delays))
	onFrom := func(i int, delay float64) float64 {
		return sums[i] + numeric.Integrate(discountedExcess, delays[i], delay, tolerance*o.replacement)
	}
	for i := 1; i < len(delays); i++ {
		sums[i] = onFrom(i-1, delays[i])
	}
	return func(delay float64) float64 { return onFrom(numeric.Locate(delays, delay), delay) }
}
