package group

import (
	"math"
	"slices"
	"sync"

	"mdptui/engine"
	"mdptui/internal/analysis/simulate"
)

// conduct is a policy in the simulation. Ages are sorted from the oldest.
type conduct struct {
	// wait returns the delay to the next planned intervention.
	wait func(now float64, ages []float64) float64
	// choose returns the set of units to replace. Failed is negative at a planned intervention.
	choose func(ages []float64, failed int) uint
}

func (p *problem) Contest(s *engine.Snapshot) (simulate.Contest, error) {
	o := p.Bellman(s.Value, 1e-4).(*operator)
	first := p.precise(s).Apply(make([]float64, p.units-1)).Delay
	period := min(first, p.life.Scale)
	delay := func(state []float64) float64 { return o.Apply(state).Delay }
	if p.units == 2 {
		delay = tabulated(delay, period/500)
	}
	optimal := conduct{
		wait: func(_ float64, ages []float64) float64 {
			if ages[0] == 0 || p.neverWears {
				return first
			}
			return delay(ages[:p.units-1])
		},
		choose: func(ages []float64, failed int) uint {
			search := o.begin(nil)
			defer o.searches.Put(search)
			search.moveTo(ages, 0)
			if best, _ := search.bestWith(failed, nil); best != nil {
				return best.mask
			}
			return 1
		},
	}
	ages := simulate.Range{Low: period / 5, High: min(p.life.Age(8), p.oldest)}
	never := math.Inf(1)
	return simulate.Contest{
		Rate: p.discountRate, Effort: 2_400_000 / (p.units * p.units), FailureCost: p.failure, Counts: "per unit time", Optimal: p.play(optimal, period),
		Rules: []simulate.Rule{
			simulate.Plain(simulate.RunToFailure, p.play(thresholds(never, never), p.life.Scale)),
			{Name: simulate.FixedAge, Ranges: []simulate.Range{ages}, With: func(x []float64) (simulate.Policy, string) {
				return p.play(thresholds(x[0], x[0]), min(x[0], p.life.Scale)), "at age " + p.unit.Time(x[0])
			}},
			{Name: simulate.Block, Ranges: []simulate.Range{ages}, With: func(x []float64) (simulate.Policy, string) {
				return p.play(block(x[0]), x[0]), "every " + p.unit.Time(x[0])
			}},
			{Name: "two age thresholds", Ranges: []simulate.Range{{Low: period / 20, High: ages.High}, ages}, With: func(x []float64) (simulate.Policy, string) {
				joining := min(x[0], x[1])
				return p.play(thresholds(joining, x[1]), min(x[1], p.life.Scale)), "join at " + p.unit.Time(joining) + ", due at " + p.unit.Time(x[1])
			}},
		},
	}, nil
}

// tabulated interpolates the delay for one age between multiples of a step, except across its jumps.
func tabulated(delay func([]float64) float64, step float64) func([]float64) float64 {
	table := make([]func() float64, 10_000)
	for i := range table {
		table[i] = sync.OnceValue(func() float64 { return delay([]float64{float64(i) * step}) })
	}
	return func(state []float64) float64 {
		if whole, share := math.Modf(state[0] / step); whole+1 < float64(len(table)) {
			if before, after := table[int(whole)](), table[int(whole)+1](); before == after {
				return before
			} else if math.Abs(after-before) < 3*step {
				return before + share*(after-before)
			}
		}
		return delay(state)
	}
}

// thresholds intervenes when a unit reaches one age, and at any intervention replaces those past another.
func thresholds(joining, due float64) conduct {
	return conduct{
		wait: func(_ float64, ages []float64) float64 { return max(due-ages[0], 0) },
		choose: func(ages []float64, failed int) uint {
			mask := uint(1) << max(failed, 0)
			for unit, age := range ages {
				if age >= joining*(1-1e-12) {
					mask |= 1 << unit
				}
			}
			return mask
		},
	}
}

func block(period float64) conduct {
	return conduct{
		wait: func(now float64, _ []float64) float64 { return (math.Floor(now/period+1e-9)+1)*period - now },
		choose: func(ages []float64, failed int) uint {
			if failed < 0 {
				return 1<<len(ages) - 1
			}
			return 1 << failed
		},
	}
}

// play follows the group for some periods, charging discounted costs. It then
// measures the steady cost rate, through a smooth window that cancels any cycle
// in it, and takes that rate for the rest of time.
func (p *problem) play(policy conduct, period float64) simulate.Policy {
	settled, window := 20*period, 60*period
	rest := 1.0 // the worth of a unit cost rate from the settled time on
	if p.discountRate > 0 {
		if settled = min(settled, 16/p.discountRate); p.discountRate*settled > 6 {
			window = 8 * period
		}
		rest = math.Exp(-p.discountRate*settled) / p.discountRate
	}
	return func(path *simulate.Path) {
		path.Weight, path.Span = 1, 1
		ages, lives := make([]float64, p.units), make([]float64, p.units)
		for unit := range lives {
			lives[unit] = p.life.Draw(path.Lives)
		}
		for ; path.Events < simulate.MaxEvents; path.Events++ {
			wait, failed := policy.wait(path.Now, ages), -1
			for unit, life := range lives {
				if life-ages[unit] < wait {
					wait, failed = life-ages[unit], unit
				}
			}
			if path.Now += wait; path.Now >= settled+window {
				return
			}
			for unit := range ages {
				ages[unit] += wait
			}
			mask, cost, early := policy.choose(ages, failed), p.setup, 0.0
			for unit := p.units - 1; unit >= 0; unit-- {
				if mask>>unit&1 == 1 {
					ages = append(slices.Delete(ages, unit, unit+1), 0)
					lives = append(slices.Delete(lives, unit, unit+1), p.life.Draw(path.Lives))
					cost, early = cost+p.part, early+1
				}
			}
			failures := 0.0
			if failed >= 0 {
				cost, failures = cost+p.failure, 1
			}
			if path.Now >= settled {
				share := (1 - math.Cos(2*math.Pi*(path.Now-settled)/window)) / window
				path.Cost += cost * share * rest
				path.Failures, path.Planned = path.Failures+failures*share, path.Planned+(early-failures)*share
			} else if p.discountRate > 0 {
				path.Pay(cost)
			}
			path.Seen += failures
		}
	}
}
