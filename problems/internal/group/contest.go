package group

import (
	"math"
	"sync"

	"mdptui/engine"
	"mdptui/internal/analysis/simulate"
	"mdptui/problems/internal/group/stage"
)

func (p *problem) Contest(s *engine.Snapshot) (simulate.Contest, error) {
	const effort = 2_400_000 // events, over the square of the units: each event applies T
	first := p.firstDelay(p.stage.Bellman(s.Value, summaryAccuracy))
	period := min(first, p.kind.Life.Scale)
	return simulate.Contest{
		Optimal: p.play(p.optimal(s, first), period), Rules: p.rules(period),
		Rate: p.group.DiscountRate, Effort: effort / (p.units * p.units),
		FailureCost: p.kind.Failure, Counts: "per unit time",
	}, nil
}

// optimal returns the run's policy, given its delay from new.
func (p *problem) optimal(s *engine.Snapshot, first float64) conduct {
	const stepsInPeriod = 500
	t := p.stage.Bellman(s.Value, simulationAccuracy)
	delay := func(state []float64) float64 { return t.Apply(state).Delay }
	if p.units == 2 {
		delay = tabulated(delay, min(first, p.kind.Life.Scale)/stepsInPeriod)
	}
	wait := func(_ float64, ages []float64) float64 {
		if ages[0] == 0 || p.kind.NeverWears {
			return first
		}
		return delay(ages[:p.units-1])
	}
	return conduct{wait, t.Choose}
}

// tabulated interpolates the delay for one age between multiples of a step, except across its jumps.
func tabulated(delay func([]float64) float64, step float64) func([]float64) float64 {
	const entries, jump = 10_000, 3 // a change of this many steps within one is a jump
	table := make([]func() float64, entries)
	for i := range table {
		table[i] = sync.OnceValue(func() float64 { return delay([]float64{float64(i) * step}) })
	}
	return func(state []float64) float64 {
		whole, share := math.Modf(state[0] / step)
		if whole+1 >= entries {
			return delay(state)
		}
		before, after := table[int(whole)](), table[int(whole)+1]()
		switch {
		case before == after: // also for never
			return before
		case math.Abs(after-before) < jump*step:
			return before + share*(after-before)
		}
		return delay(state)
	}
}

// rules returns the simple policies, with their ages sought around a period.
func (p *problem) rules(period float64) []simulate.Rule {
	life, never := p.kind.Life, math.Inf(1)
	ages := simulate.Range{Low: period / 5, High: min(life.Age(8), p.kind.Oldest)}
	joiningAges := simulate.Range{Low: period / 20, High: ages.High}
	byAge := func(joining, due float64) simulate.Policy {
		return p.play(thresholds(joining, due), min(due, life.Scale))
	}
	fixedAge := func(x []float64) (simulate.Policy, string) {
		return byAge(x[0], x[0]), "at age " + p.unit.Time(x[0])
	}
	blocks := func(x []float64) (simulate.Policy, string) {
		return p.play(block(x[0]), x[0]), "every " + p.unit.Time(x[0])
	}
	twoAges := func(x []float64) (simulate.Policy, string) {
		joining, due := min(x[0], x[1]), x[1]
		return byAge(joining, due), "join at " + p.unit.Time(joining) + ", due at " + p.unit.Time(due)
	}
	return []simulate.Rule{
		simulate.Plain(simulate.RunToFailure, byAge(never, never)),
		{Name: simulate.FixedAge, Ranges: []simulate.Range{ages}, With: fixedAge},
		{Name: simulate.Block, Ranges: []simulate.Range{ages}, With: blocks},
		{Name: "two age thresholds", Ranges: []simulate.Range{joiningAges, ages}, With: twoAges},
	}
}

// thresholds intervenes when a unit reaches one age, and at any intervention replaces those past another.
func thresholds(joining, due float64) conduct {
	const rounding = 1e-12
	wait := func(_ float64, ages []float64) float64 { return max(due-ages[0], 0) }
	choose := func(ages []float64, failed int) stage.Set {
		going := stage.Set(1) << max(failed, 0)
		for unit, age := range ages {
			if age >= joining*(1-rounding) {
				going |= 1 << unit
			}
		}
		return going
	}
	return conduct{wait, choose}
}

// block renews all units at each multiple of a period, and otherwise only one that fails.
func block(period float64) conduct {
	const rounding = 1e-9
	wait := func(now float64, _ []float64) float64 {
		return (math.Floor(now/period+rounding)+1)*period - now
	}
	choose := func(ages []float64, failed int) stage.Set {
		if failed == stage.NoUnit {
			return 1<<len(ages) - 1
		}
		return 1 << failed
	}
	return conduct{wait, choose}
}
