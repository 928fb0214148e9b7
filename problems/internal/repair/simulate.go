package repair

import (
	"errors"
	"math"

	"mdptui/engine"
	"mdptui/internal/analysis/simulate"
	"mdptui/internal/text"
)

func (p *problem) Contest(s *engine.Snapshot) (simulate.Contest, error) {
	if p.tail != nil {
		return simulate.Contest{}, errors.New("this cost rate is the limit for a unit of endless age, which no simulation reaches; give a positive discount_rate")
	}
	o, never := operatorOf(s), math.Inf(1)
	planned := o.plannedAge(0)
	constant := func(limit float64) func(float64) float64 { return func(float64) float64 { return limit } }
	lives := simulate.Range{Low: min(planned, p.life.Scale/5) / 4, High: min(p.life.Age(12), p.near.end())}
	ages := simulate.Range{Low: lives.Low, High: max(min(2*o.shown(), p.near.end()), lives.High)}
	c := simulate.Contest{
		Rate: p.discountRate, Effort: 2_000_000, FailureCost: p.failure.At(0), Counts: "per unit time",
		Optimal: p.play(planned, func(age float64) float64 { return o.renewal - o.h.Eval(age) }),
		Rules: []simulate.Rule{
			simulate.Plain(simulate.RunToFailure, p.play(never, constant(-1))),
			{Name: simulate.FixedAge, Ranges: []simulate.Range{lives}, With: func(x []float64) (simulate.Policy, string) {
				return p.play(x[0], constant(-1)), "at age " + p.unit.Time(x[0])
			}},
			{Name: simulate.Block, Ranges: []simulate.Range{lives}, With: func(x []float64) (simulate.Policy, string) {
				return p.playBlock(x[0]), "every " + p.unit.Time(x[0])
			}},
		},
	}
	if p.repair != nil {
		// A period must hold few enough failures to simulate.
		periods := simulate.Range{Low: ages.Low, High: min(ages.High, p.life.Age(simulate.MaxEvents/20))}
		limits := simulate.Range{Low: p.replacement / 50, High: 2 * p.replacement}
		c.Rules = append(c.Rules,
			simulate.Rule{Name: "periodic with repair", Ranges: []simulate.Range{periods}, With: func(x []float64) (simulate.Policy, string) {
				return p.play(x[0], constant(never)), "every " + p.unit.Time(x[0])
			}},
			simulate.Rule{Name: simulate.RepairLimit, Ranges: []simulate.Range{periods, limits}, With: func(x []float64) (simulate.Policy, string) {
				return p.play(x[0], constant(x[1])), "limit " + text.Number(x[1], 4) + ", age " + p.unit.Time(x[0])
			}})
	}
	return c, nil
}

// play follows one unit from new to its replacement.
func (p *problem) play(planned float64, limit func(age float64) float64) simulate.Policy {
	return func(path *simulate.Path) {
		defer path.Renew()
		for exposure := 0.0; !path.Spent(); {
			exposure += path.Lives.ExpFloat64()
			failure := p.life.Age(exposure)
			path.Operate(path.Now, max(min(failure, planned, p.far.end())-path.Now, 0), p.operating.At)
			if failure >= min(planned, p.far.end()) {
				path.Planned++
				path.Pay(p.replacement)
				return
			}
			path.Failures++
			path.Pay(p.failure.At(failure))
			cost := math.Inf(1)
			if p.repair != nil {
				cost = p.repair.At(failure, failure).Draw(path.Extras)
			}
			if !(cost < limit(failure)) {
				path.Pay(p.replacement)
				return
			}
			if path.Pay(cost); p.ageless && math.IsInf(planned, 1) {
				return // a repaired unit is as good as new
			}
		}
	}
}

// playBlock follows one period, with a replacement at each failure and at its end.
func (p *problem) playBlock(period float64) simulate.Policy {
	return func(path *simulate.Path) {
		defer path.Renew()
		for !path.Spent() {
			life, left := p.life.Draw(path.Lives), period-path.Now
			path.Operate(0, min(life, left), p.operating.At)
			if path.Pay(p.replacement); life >= left {
				path.Planned++
				return
			}
			path.Failures++
			path.Pay(p.failure.At(life))
		}
	}
}
