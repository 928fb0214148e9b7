package horizon

import (
	"math"

	"mdptui/engine"
	"mdptui/internal/analysis/simulate"
)

func (p *problem) Contest(s *engine.Snapshot) (simulate.Contest, error) {
	o := operatorOf(s)
	first := o.delay(0)
	longest := min(p.horizon, p.life.Age(12))
	ages := []simulate.Range{{Low: min(first, longest/10) / 4, High: longest}}
	return simulate.Contest{
		Rate: p.discountRate, Effort: 600_000, FailureCost: p.failure.At(0), Counts: "over the horizon",
		Optimal: p.play(func(now float64) float64 {
			if now == 0 {
				return first
			}
			return o.delay(now)
		}),
		Rules: []simulate.Rule{
			simulate.Plain(simulate.RunToFailure, p.play(func(float64) float64 { return infinite })),
			{Name: simulate.FixedAge, Ranges: ages, With: func(x []float64) (simulate.Policy, string) {
				return p.play(func(float64) float64 { return x[0] }), "at age " + p.unit.Time(x[0])
			}},
			{Name: simulate.Block, Ranges: []simulate.Range{{Low: ages[0].Low, High: p.horizon}}, With: func(x []float64) (simulate.Policy, string) {
				period := p.horizon / math.Round(p.horizon/x[0]) // equal blocks fill the horizon
				return p.play(func(now float64) float64 { return (math.Floor(now/period+1e-12)+1)*period - now }), "every " + p.unit.Time(period)
			}},
		},
	}, nil
}

// play follows one history, with the delay that plan gives each new unit.
func (p *problem) play(plan func(now float64) float64) simulate.Policy {
	return func(path *simulate.Path) {
		path.Weight, path.Span = 1, 1
		for {
			path.Pay(p.replacement)
			life := p.life.Draw(path.Lives)
			if path.Lives.Float64() < p.defective {
				life = 0
			}
			delay, left := plan(path.Now), p.horizon-path.Now
			path.Operate(0, min(life, delay, left), p.operating.At)
			switch {
			case min(life, delay) >= left-1e-12*p.horizon || path.Events > 100*simulate.MaxEvents:
				return
			case life < delay:
				path.Failures++
				path.Pay(p.failure.At(life))
			default:
				path.Planned++
			}
		}
	}
}
