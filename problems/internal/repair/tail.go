package repair

import (
	"math"

	"mdptui/engine"
	"mdptui/internal/num/interval"
	"mdptui/internal/num/numeric"
)

// anyPrice is a repair limit that no repair exceeds.
const anyPrice = 1e200

// The limit of an old unit's spending is judged at these ages, in lives. They rise by equal factors.
const old, older, oldest = 1e70, 1e105, 1e140

// keptForever bounds the long-run cost rate of one unit that is always repaired: the limit
// of its spending. It is infinite if that grows, or if the unit cannot be kept, or need not be.
func (p *problem) keptForever() engine.Interval {
	const (
		tight = 1e-7 // the relative width of an enclosure that leaves nothing to ask
		// A rate that may be 0, and is under this share of a simple rule's, is on its way there.
		negligible = 1e-12
	)
	if p.discountRate > 0 || p.repair == nil || p.life.Ended(p.far.end()) {
		return endlessCost
	}
	limit := p.spendingBeyond(oldest * p.life.Scale)
	if !limit.IsBounded() || limit.Width() > max(tight*limit.Hi, negligible*p.rate) {
		limit = p.extrapolatedSpending(limit.Lo)
	}
	if limit.Lo <= 0 && limit.Hi < negligible*p.rate {
		return engine.Interval{}
	}
	return engine.Interval{Lower: max(limit.Lo, 0), Upper: limit.Hi}
}

var endlessCost = engine.Interval{Lower: math.Inf(1), Upper: math.Inf(1)}

// spendingBeyond encloses the spending of a unit that is always repaired, at all ages from one up.
func (p *problem) spendingBeyond(age float64) interval.Interval {
	perFailure := p.failure.Tail(age).Add(p.repair.Tail(age).Mean())
	return p.operating.Tail(age).Add(p.life.HazardTail(age).Mul(perFailure))
}

// extrapolatedSpending estimates the limit from extreme ages, given a lower bound on it. It serves
// where an enclosure is loose, as when failures grow ever rarer and ever dearer.
func (p *problem) extrapolatedSpending(floor float64) interval.Interval {
	const moved, exact = 1.001, 1e-6
	rateAt := func(lives float64) float64 {
		c := p.conditionAt(lives * p.life.Scale)
		if c.hazard > 0 && c.repair.CappedMean(anyPrice) > anyPrice/2 {
			return math.Inf(1) // repairs have outgrown even that limit
		}
		return c.spending(anyPrice)
	}
	first, middle, last := rateAt(old), rateAt(older), rateAt(oldest)
	doubt := math.Abs(last - first)
	if !(last <= moved*first) || !numeric.Finite(doubt) {
		return interval.Point(math.Inf(1))
	}
	earlyFall, lateFall := (first-floor)/(middle-floor), (middle-floor)/(last-floor)
	if lateFall > moved && math.Abs(earlyFall/lateFall-1) < exact { // as a power of the age
		return interval.Point(floor)
	}
	return interval.Span(last-doubt, last+min(doubt, last))
}

// nothingBeats reports whether no policy that replaces units has a cost rate under a limit.
func (p *problem) nothingBeats(limit engine.Interval) bool {
	if limit.Lower > p.rate {
		return false
	}
	return limit.Lower == 0 || p.shoot(p.far, justUnder(limit.Lower), roughly).front.h >= 0
}
