package group

import (
	"math"
	"math/bits"
	"slices"

	"mdptui/approx"
)

// plan is a set of units to replace at an intervention. Units are numbered from the oldest.
type plan struct {
	mask           uint
	replaced, kept []int
	cost           float64 // K for each unit replaced
}

// listPlans returns the sets that can be optimal, smallest first.
func listPlans(p *problem) []plan {
	var plans []plan
	for mask := uint(1); mask < 1<<p.units; mask++ {
		count := bits.OnesCount(mask)
		// With wear-out, a failed unit takes only the oldest few with it.
		if p.neverWears && count > 1 || p.wearsOut && count-bits.TrailingZeros(^mask) > 1 {
			continue
		}
		next := plan{mask: mask, cost: p.part * float64(count)}
		for unit := range p.units {
			if mask>>unit&1 == 1 {
				next.replaced = append(next.replaced, unit)
			} else {
				next.kept = append(next.kept, unit)
			}
		}
		plans = append(plans, next)
	}
	slices.SortStableFunc(plans, func(a, b plan) int { return len(a.replaced) - len(b.replaced) })
	return plans
}

// pricer finds the cost of plans for the units at one moment. It belongs to one goroutine.
type pricer struct {
	*operator
	ages  [maxUnits]float64
	sites [maxUnits + 1]approx.Site // the last is that of a new unit
	state [maxUnits - 1]*approx.Site
}

// moveTo sets the units' ages, from the oldest.
func (c *pricer) moveTo(ages []float64, elapsed float64) {
	for i, age := range ages {
		if c.ages[i] = age + elapsed; c.cone == nil {
			continue
		}
		if i > 0 && age == ages[i-1] {
			c.sites[i] = c.sites[i-1]
		} else {
			c.cone.Locate(&c.sites[i], c.ages[i])
		}
	}
}

// price is K for each unit that a plan replaces, plus h of what is left.
func (c *pricer) price(p *plan) float64 {
	switch {
	case len(p.kept) == 0:
		return p.cost + c.allNew
	case c.cone == nil:
		return p.cost + c.curve.Eval(c.ages[p.kept[0]])
	}
	state := c.state[:c.units-1]
	for i := range state {
		if state[i] = &c.sites[maxUnits]; i < len(p.kept) {
			state[i] = &c.sites[p.kept[i]]
		}
	}
	return p.cost + c.cone.AtSites(state)
}

// bestWith returns the cheapest plan that replaces the given unit, or any if that is negative.
// Of plans that cost the same it takes the largest, but none replaces a new unit needlessly.
func (c *pricer) bestWith(unit int, skip func(*plan) bool) (best *plan, least float64) {
	least = math.Inf(1)
	for i := range c.plans {
		p := &c.plans[i]
		if unit >= 0 && p.mask>>unit&1 == 0 || skip != nil && skip(p) ||
			slices.ContainsFunc(p.replaced, func(other int) bool { return other != unit && c.ages[other] == 0 }) {
			continue
		}
		if price := c.price(p); price <= least+1e-10*(c.part+c.setup) {
			best, least = p, min(price, least)
		}
	}
	return best, least
}
