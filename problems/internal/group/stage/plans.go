package stage

import (
	"math"
	"math/bits"
	"slices"

	"mdptui/problems/internal/group/fleet"
)

// Set is a set of units, with a bit for each.
type Set uint

// Has reports whether a unit is in the set.
func (s Set) Has(unit int) bool { return s>>unit&1 == 1 }

// Size returns the number of units in the set.
func (s Set) Size() int { return bits.OnesCount(uint(s)) }

// plan is a set of units to replace at an intervention.
type plan struct {
	set            Set
	replaced, kept []int
	cost           float64 // K for each unit replaced
}

// listPlans returns the sets that can be optimal, smallest first.
func listPlans(f *fleet.Fleet) []plan {
	var plans []plan
	units := f.Units()
	for set := Set(1); set < 1<<len(units); set++ {
		if !canBeOptimal(f, set) {
			continue
		}
		next := plan{set: set}
		for unit, kind := range units {
			if set.Has(unit) {
				next.replaced = append(next.replaced, unit)
				next.cost += kind.Replacement
			} else {
				next.kept = append(next.kept, unit)
			}
		}
		plans = append(plans, next)
	}
	slices.SortStableFunc(plans, func(a, b plan) int { return a.set.Size() - b.set.Size() })
	return plans
}

func canBeOptimal(f *fleet.Fleet, set Set) bool {
	switch {
	case f.NeverWears():
		return set.Size() == 1
	case f.WearsOut() && f.Alike(): // a failed unit takes only the oldest few with it
		oldestFew := bits.TrailingZeros(^uint(set))
		return set.Size() <= oldestFew+1
	}
	return true
}

// isTwin reports whether a unit starts as the one before it does, in kind and age.
func (s *search) isTwin(unit int) bool {
	return unit > 0 && s.start[unit] == s.start[unit-1] && s.units[unit] == s.units[unit-1]
}

// findTwins spares the pricing of a plan that replaces a like unit and keeps its
// twin: the reverse costs the same.
func (s *search) findTwins() {
	var twinned Set
	for unit := range s.units {
		if s.alike && s.isTwin(unit) {
			twinned |= 1 << unit
		}
	}
	for i := range s.plans {
		s.twins[i] = i
		set := s.plans[i].set
		swappable := set & twinned &^ (set << 1)
		if swappable != 0 {
			first := swappable & -swappable
			s.twins[i] = int(s.planOf[set&^first|first>>1])
		}
	}
}

// NoUnit stands for the failed unit at a planned intervention.
const NoUnit = -1

// price is K for each unit that a plan replaces, plus h of what is left.
func (s *search) price(p *plan) float64 {
	if len(p.kept) == 0 {
		return p.cost + s.allNew
	}
	return p.cost + s.reader.after(p)
}

// cheapest returns the best plan of at least some size that replaces a given
// unit, or any at NoUnit, and its price. It returns nil if there is none. Of plans
// that cost the same it takes the largest, but none replaces a new unit needlessly.
func (s *search) cheapest(unit, leastSize int) (best *plan, least float64) {
	const tie = 1e-10 // a share of a stage's cost that is only rounding
	needless := func(other int) bool { return other != unit && s.ages[other] == 0 }
	least = math.Inf(1)
	for i := range s.plans {
		p := &s.plans[i]
		leavesUnit := unit != NoUnit && !p.set.Has(unit)
		if leavesUnit || len(p.replaced) < leastSize || slices.ContainsFunc(p.replaced, needless) {
			continue
		}
		price := s.price(p)
		if price <= least+tie*s.leastCost {
			best, least = p, min(price, least)
		}
	}
	return best, least
}
