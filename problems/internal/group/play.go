package group

import (
	"math"
	"slices"

	"mdptui/internal/analysis/simulate"
	"mdptui/problems/internal/group/stage"
)

// conduct is a policy in the simulation. Ages are sorted from the oldest.
type conduct struct {
	// wait returns the delay to the next planned intervention.
	wait func(now float64, ages []float64) float64
	// choose returns the units to replace, given the one that has failed or stage.NoUnit.
	choose func(ages []float64, failed int) stage.Set
}

// watch says how a path is priced. Until it has settled, costs are discounted
// one by one. Then the steady cost rate is measured, through a smooth window
// that cancels any cycle in it, and that rate is taken for the rest of time.
type watch struct {
	settled, window float64
	rest            float64 // the worth of a unit cost rate from the settled time on
}

func newWatch(period, discountRate float64) watch {
	const (
		settling, measuring, glancing = 20, 60, 8 // periods
		// Exponents of the discount: the rest is worth nothing, and it is worth only a glance.
		worthless, slight = 16, 6
	)
	w := watch{settled: settling * period, window: measuring * period, rest: 1}
	if discountRate > 0 {
		w.settled = min(w.settled, worthless/discountRate)
		w.rest = math.Exp(-discountRate*w.settled) / discountRate
		if discountRate*w.settled > slight {
			w.window = glancing * period
		}
	}
	return w
}

// charge enters an intervention in a path's accounts.
func (w watch) charge(path *simulate.Path, cost, failures, planned float64) {
	path.Seen += failures
	if path.Now < w.settled {
		if path.Rate > 0 {
			path.Pay(cost)
		}
		return
	}
	share := (1 - math.Cos(2*math.Pi*(path.Now-w.settled)/w.window)) / w.window
	path.Cost += cost * share * w.rest
	path.Failures += failures * share
	path.Planned += planned * share
}

// play simulates a policy whose units stay in place for about a period.
func (p *problem) play(policy conduct, period float64) simulate.Policy {
	w, kind := newWatch(period, p.group.DiscountRate), p.kind
	return func(path *simulate.Path) {
		path.Weight, path.Span = 1, 1
		ages, lives := make([]float64, p.units), make([]float64, p.units)
		for unit := range lives {
			lives[unit] = kind.Life.Draw(path.Lives)
		}
		for ; path.Events < simulate.MaxEvents; path.Events++ {
			wait, failed := firstEvent(policy.wait(path.Now, ages), ages, lives)
			path.Now += wait
			if path.Now >= w.settled+w.window {
				return
			}
			for unit := range ages {
				ages[unit] += wait
			}
			going, cost, failures := policy.choose(ages, failed), p.group.Setup, 0.0
			for unit := p.units - 1; unit >= 0; unit-- {
				if going.Has(unit) {
					ages = append(slices.Delete(ages, unit, unit+1), 0)
					lives = append(slices.Delete(lives, unit, unit+1), kind.Life.Draw(path.Lives))
					cost += kind.Replacement
				}
			}
			if failed != stage.NoUnit {
				cost, failures = cost+kind.Failure, 1
			}
			w.charge(path, cost, failures, float64(going.Size())-failures)
		}
	}
}

// firstEvent returns the time to the next intervention, and the unit whose failure causes it, if any.
func firstEvent(planned float64, ages, lives []float64) (wait float64, failed int) {
	wait, failed = planned, stage.NoUnit
	for unit, life := range lives {
		if life-ages[unit] < wait {
			wait, failed = life-ages[unit], unit
		}
	}
	return wait, failed
}
