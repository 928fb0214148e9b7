package group

import (
	"math"
	"slices"
	"sync"

	"mdptui/internal/analysis/simulate"
	"mdptui/problems/internal/group/crew"
	"mdptui/problems/internal/group/stage"
)

// follow simulates a rule for a comparison, on the costs as they are paid.
func (p *problem) follow(rule crew.Rule) simulate.Policy {
	period := rule.Every
	if period == 0 {
		for k, kind := range p.group.Kinds {
			period = max(period, min(rule.Due[k], kind.Life.Scale))
		}
	}
	w := p.newWatch(period)
	return func(path *simulate.Path) {
		path.Weight, path.Span = 1, 1
		service := crew.NewService(p.group, rule, nil, path.Lives)
		for path.Now = service.Next(); path.Now < w.end(); path.Now = service.Next() {
			removals, cost, failures := service.Visit(path.Now), p.group.Setup, 0.0
			for _, r := range removals {
				kind := p.group.Kinds[r.Kind]
				cost += kind.Replacement
				if r.Failed {
					cost += kind.Failure
					failures++
				}
			}
			w.charge(path, cost, failures, float64(len(removals))-failures)
			path.Events += 1 + len(removals)/stage.MaxUnits // a visit to many units is more work
		}
	}
}

// play simulates the policy of a mesh, given its delay from new and about how long units stay.
func (p *problem) play(d *decider, first, period float64) simulate.Policy {
	w, delay := p.newWatch(period), d.quickDelay(first)
	return func(path *simulate.Path) {
		path.Weight, path.Span = 1, 1
		ages, lives := make([]float64, len(p.units)), make([]float64, len(p.units))
		for unit, kind := range p.units {
			lives[unit] = kind.Life.Draw(path.Lives)
		}
		for ; path.Events < simulate.MaxEvents; path.Events++ {
			wait, failed := firstEvent(delay(ages), ages, lives)
			path.Now += wait
			if path.Now >= w.end() {
				return
			}
			for unit := range ages {
				ages[unit] += wait
			}
			going, cost, failures := d.Choose(ages, failed), p.group.Setup, 0.0
			for unit, kind := range p.units {
				if going.Has(unit) {
					ages[unit], lives[unit] = 0, kind.Life.Draw(path.Lives)
					cost += kind.Replacement
				}
			}
			if p.group.Alike() {
				moveNewLast(ages, lives)
			}
			if failed != stage.NoUnit {
				cost, failures = cost+p.units[failed].Failure, 1
			}
			w.charge(path, cost, failures, float64(going.Size())-failures)
		}
	}
}

// firstEvent returns the time to the next intervention, and the unit
// whose failure causes it, if any.
func firstEvent(planned float64, ages, lives []float64) (wait float64, failed int) {
	wait, failed = planned, stage.NoUnit
	for unit, life := range lives {
		if life-ages[unit] < wait {
			wait, failed = life-ages[unit], unit
		}
	}
	return wait, failed
}

// moveNewLast keeps like units sorted from the oldest, once some are new.
func moveNewLast(ages, lives []float64) {
	old := 0
	for unit, age := range ages {
		if age > 0 {
			ages[old], ages[unit] = age, ages[old]
			lives[old], lives[unit] = lives[unit], lives[old]
			old++
		}
	}
}

// quickDelay returns the policy's delay by the ages of all units, without T where that is easy.
func (d *decider) quickDelay(first float64) func(ages []float64) float64 {
	const stepsInPeriod = 500
	delay := func(ages []float64) float64 { return d.Apply(d.Fold(ages)).Delay }
	if len(d.units) == 2 { // one of them is new, so a table for the other's age will do
		var tables [2]func(age float64) float64
		for unit, kind := range d.units {
			byAge := func(age float64) float64 { return d.Apply(d.Fold(d.sameAges(age, 1-unit))).Delay }
			tables[unit] = tabulated(byAge, min(first, kind.Life.Scale)/stepsInPeriod)
		}
		delay = func(ages []float64) float64 {
			if ages[1] == 0 {
				return tables[0](ages[0])
			}
			return tables[1](ages[1])
		}
	}
	neverWears := d.group.NeverWears()
	return func(ages []float64) float64 {
		if neverWears || slices.Max(ages) == 0 {
			return first
		}
		return delay(ages)
	}
}

// tabulated interpolates the delay for one age between multiples of a
// step, except across its jumps.
func tabulated(delay func(age float64) float64, step float64) func(age float64) float64 {
	const entries, jump = 10_000, 3 // a change of this many steps within one is a jump
	table := make([]func() float64, entries)
	for i := range table {
		table[i] = sync.OnceValue(func() float64 { return delay(float64(i) * step) })
	}
	return func(age float64) float64 {
		whole, share := math.Modf(age / step)
		if !(whole+1 < entries) {
			return delay(age)
		}
		before, after := table[int(whole)](), table[int(whole)+1]()
		switch {
		case before == after: // also for never
			return before
		case math.Abs(after-before) < jump*step:
			return before + share*(after-before)
		}
		return delay(age)
	}
}
