package repair

import (
	"math"
	"slices"
	"sort"

	"mdptui/internal/num/numeric"
)

// roughly is the tolerance of a path that serves only to look around.
const roughly = 1e-5

// path is h for one guess of the cost rate g, integrated back from the oldest age.
// Where the unit is replaced, h = K. Where it is kept,
//
//	h′ = ρh + g − c − λ(κ + E min(r, K − h)).
//
// The right g is the one whose path ends level, at h(0) = 0.
type path struct {
	*problem
	rate  float64   // g
	nodes []node    // from the oldest age
	kinks []float64 // ages at which replacing starts or stops being best
	// front is h at the youngest age reached so far, which in the end is 0.
	front point
}

// point is h at some age, with the expected discounted time from there to the
// next replacement. That time is also how fast h falls as g rises.
type point struct{ h, time float64 }

// node is where a step of the integration starts. The step goes towards younger ages.
type node struct {
	age, h   float64
	floor    float64 // the younger end of the smooth stretch that the node is in
	replaced bool    // h = K from here down to the next node
}

// shootUntilLevel finds the cost rate by Newton's method, from a guess. That is
// policy iteration here: after one step the rate falls to the root from above.
func (p *problem) shootUntilLevel(r *ageRange, rate, tol float64) *path {
	const maxRounds = 100
	var last *path
	for round := range maxRounds {
		last = p.shoot(r, rate, tol)
		step := last.rateCorrection()
		level := math.Abs(last.front.h) <= tol*p.stageCost(rate, 0)
		onlyNoise := round > 1 && last.front.h > 0 && last.front.time > 0 // it is under the root
		if level || onlyNoise || !numeric.Finite(step) || math.Abs(step) <= rounding*rate {
			break
		}
		rate = max(rate+step, 0)
		if rate == last.rate {
			break
		}
	}
	return last
}

// rateCorrection is Newton's step on the rate.
func (s *path) rateCorrection() float64 {
	if s.front.time == 0 { // so low a rate that even a new unit is replaced: double it
		const tiny = 1e-9
		return max(s.rate, s.replacement/s.life.Scale*tiny)
	}
	return s.front.h / s.front.time
}

// shoot integrates h back from the end of a range. The tolerance is relative to a stage's cost.
func (p *problem) shoot(r *ageRange, rate, tol float64) *path {
	s := &path{problem: p, rate: rate}
	s.front = s.balance(r.last(), point{h: p.replacement}, math.Inf(1))
	if p.outlasts || !(s.front.h < p.replacement) {
		s.front = point{h: p.replacement}
	}
	if p.outlasts {
		s.nodes = []node{{r.end(), p.replacement, r.end(), true}}
	}
	edges := numeric.Merge(p.youngest, r.end(), r.breaks, s.crossings(r))
	for i := len(edges) - 1; i > 0; i-- {
		from, to := edges[i-1], edges[i]
		c := crossing{path: s, from: from, to: to, tol: tol}
		c.mayReplace = s.overspend((from+to)/2) >= 0
		c.run()
	}
	replaced := s.front.h >= p.replacement
	s.nodes = append(s.nodes, node{p.youngest, s.front.h, p.youngest, replaced})
	return s
}

// threshold is the cost per unit time of a replacement that is put off.
func (s *path) threshold() float64 { return s.rate + s.discountRate*s.replacement }

// overspend is how much more than the threshold a working unit costs. Replacing
// it can be best only where that is not negative.
func (s *path) overspend(age float64) float64 {
	return s.conditionAt(age).costRate - s.threshold()
}

// crossings returns the ages at which overspend changes sign.
func (s *path) crossings(r *ageRange) []float64 {
	var ages []float64
	for i := 1; i < len(r.ages); i++ {
		before := r.conditions[i-1].costRate - s.threshold()
		after := r.conditions[i].costRate - s.threshold()
		if (before < 0) != (after < 0) {
			from := max(r.ages[i-1], s.youngest)
			ages = append(ages, numeric.Root(s.overspend, from, r.ages[i], before, after, 0))
		}
	}
	return ages
}

// nodeAbove returns the index of the youngest node at or above an age, or 0 past the oldest.
func (s *path) nodeAbove(age float64) int {
	below := sort.Search(len(s.nodes), func(i int) bool { return s.nodes[i].age < age })
	return max(below-1, 0)
}

// at returns h at any age.
func (s *path) at(age float64) float64 {
	n := s.nodes[s.nodeAbove(age)]
	if n.replaced || age >= n.age || n.age == s.youngest {
		return n.h
	}
	return min(s.step(n, 0, age).h, s.replacement)
}

// replacementAge returns the first age from the given one at which the unit is replaced, or +Inf.
func (s *path) replacementAge(from float64) float64 {
	for _, n := range slices.Backward(s.nodes[:s.nodeAbove(from)+1]) {
		if n.replaced {
			return max(n.floor, from)
		}
	}
	return math.Inf(1)
}

// replacesOldest reports whether a unit at the end of the range is replaced.
func (s *path) replacesOldest() bool { return s.nodes[0].replaced }

// span returns the age from which h is constant.
func (s *path) span() float64 {
	end := s.nodes[0].age
	for _, n := range s.nodes {
		if !n.replaced {
			break
		}
		end = n.floor
	}
	return end
}
