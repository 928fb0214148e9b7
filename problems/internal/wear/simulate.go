package wear

import (
	"math"

	"mdptui/engine"
	"mdptui/internal/analysis/simulate"
	"mdptui/internal/text"
)

func (p *problem) Contest(s *engine.Snapshot) (simulate.Contest, error) {
	below := func(threshold, limit float64) simulate.Policy {
		return p.play(func(wear float64) float64 {
			if wear >= threshold {
				return -1
			}
			return limit
		})
	}
	never := math.Inf(1)
	return simulate.Contest{
		Rate: p.discountRate, Effort: 2_000_000, Counts: "per unit time", Optimal: p.play(operatorOf(s).limit),
		Rules: []simulate.Rule{
			simulate.Plain(simulate.RunToFailure, below(0, 0)),
			simulate.Plain("always repair", below(never, never)),
			{Name: simulate.RepairLimit, Ranges: []simulate.Range{{Low: p.replacement / 100, High: p.replacement}}, With: func(x []float64) (simulate.Policy, string) {
				return below(never, x[0]), "limit " + text.Number(x[0], 4)
			}},
			{Name: "wear threshold", Ranges: []simulate.Range{{Low: 0.02, High: 1}}, With: func(x []float64) (simulate.Policy, string) {
				return below(x[0], never), "replace from " + text.Number(x[0], 3)
			}},
		},
	}, nil
}

// play follows one unit from new to its replacement.
func (p *problem) play(limit func(wear float64) float64) simulate.Policy {
	return func(path *simulate.Path) {
		defer path.Renew()
		for wear := 0.0; !path.Spent(); path.Events++ {
			rate := p.failureRate.At(wear)
			if rate == 0 {
				path.Now += 50 / p.discountRate
				return
			}
			path.Now += path.Lives.ExpFloat64() / rate
			path.Failures++
			old := wear
			wear = min(wear+p.step.At(old, old).Draw(path.Lives), 1)
			cost := p.repair.At(wear, old).Draw(path.Extras)
			if !(cost < limit(wear)) {
				path.Pay(p.replacement)
				return
			}
			path.Pay(cost)
		}
	}
}
