package repair

import (
	"cmp"
	"math"
	"slices"

	"mdptui/internal/num/interval"
	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
	"mdptui/problems/internal/claim"
)

// Structure says whether theorem 7.1 of the thesis applies. It asks that three things never
// fall with age: the hazard, the rate of the repairs that exceed any limit, and the net cost
// rate of equation 7.22. The cost then rises with age, and one age parts keeping from replacing.
func (p *problem) Structure() []string {
	const compared = "so every local minimum of H is compared."
	var verdict string
	fault := p.theoremFault()
	switch {
	case fault == "" && p.theoremIsProved():
		verdict = "Theorem 7.1 applies: the cost rises with age, and the policy has one threshold."
	case fault == "":
		verdict = "The conditions of theorem 7.1 could not be proved, " + compared
	case p.risesToOneAge():
		verdict = "Theorem 7.1 does not apply, since " + fault +
			", but the computed cost does rise to one replacement age."
	default:
		verdict = "Theorem 7.1 does not apply, since " + fault + ", " + compared
	}
	return []string{p.life.DescribeHazard(p.near.ages), verdict}
}

// theoremFault returns a condition that the model is seen to break, if any.
func (p *problem) theoremFault() string {
	const limitsTried = 9
	neverFalls, _ := p.life.Trend(0, p.near.end())
	if neverFalls == interval.No {
		return "the hazard falls somewhere"
	}
	for _, limit := range numeric.Even(0, p.replacement, limitsTried) {
		if p.near.lastFall(func(c *condition) float64 { return c.scrapRate(limit) }) > 0 {
			return "costly repairs grow rarer with age somewhere"
		}
	}
	age := p.near.lastFall(func(c *condition) float64 { return c.netCostRate(p.replacement) })
	switch age {
	case 0:
		return ""
	case p.near.end():
		return "the cost rate of equation 7.22 falls with age"
	}
	return "the cost rate of equation 7.22 dips before age " + text.Outward(age, 2, true)
}

// lastFall returns the last age of the grid at which f is lower than at the one before, or 0.
func (r *ageRange) lastFall(f func(*condition) float64) float64 {
	const noise = 1e-10
	for i := len(r.ages) - 1; i > 0; i-- {
		before := f(&r.conditions[i-1])
		if f(&r.conditions[i]) < before-noise*math.Abs(before) {
			return r.ages[i]
		}
	}
	return 0
}

// theoremIsProved reports whether enclosures show all three conditions, at all ages that matter.
func (p *problem) theoremIsProved() bool {
	ages := interval.Span(0, p.lastOrdinaryAge())
	netCostRate := func(age interval.Series) interval.Series {
		return p.costRateWith(age, p.cappedRepair(age, p.replacement).Shift(-p.replacement))
	}
	hazardRises, _ := p.life.Trend(0, p.near.end())
	return hazardRises == interval.Yes && !p.outlasts &&
		(p.repair == nil || claim.Along(ages).Law(p.repair)) &&
		(p.partsRise(ages) || interval.Function(netCostRate).NeverFalls(ages) == interval.Yes)
}

// partsRise is a quick way to the third condition, given the other two: no
// cost ever falls, and from the start a failure costs no less than a new unit.
func (p *problem) partsRise(ages interval.Interval) bool {
	rises := claim.Along(ages)
	first := p.failure.At(0) + p.near.conditions[0].repair.CappedMean(p.replacement)
	return first >= p.replacement && rises.Formula(p.failure) && rises.Formula(p.operating)
}

// lastOrdinaryAge is the end of the near range, short of where a bounded life's hazard is infinite.
func (p *problem) lastOrdinaryAge() float64 {
	if p.life.Ended(p.near.end()) {
		return p.life.Breaks[len(p.life.Breaks)-1]
	}
	return p.near.end()
}

// risesToOneAge reports whether a rough solution rises all the way to a replacement age.
func (p *problem) risesToOneAge() bool {
	if p.tail != nil || p.ageless {
		return false
	}
	rough := p.shoot(p.near, p.rate, roughly)
	dearerFirst := func(a, b node) int { return cmp.Compare(b.h, a.h) }
	return rough.replacesOldest() && slices.IsSortedFunc(rough.nodes, dearerFirst)
}
