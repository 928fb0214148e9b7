package repair

import (
	"math"
	"slices"
	"sort"

	"mdptui/internal/num/numeric"
)

// path is h = J − J(0) for one cost rate g. Where the unit is kept,
// h′ = ρh + g − c − λ(κ + E min(r, K − h)); where it is replaced, h = K.
// The right g is the one whose path ends level, at h(0) = 0.
type path struct {
	*problem
	rate  float64
	nodes []node // from the oldest age
	// level is h(0), and time the expected discounted length of a cycle, which is −∂level/∂g.
	level, time float64
	kinks       []float64 // ages at which replacing starts or stops being best
}

type node struct {
	age, h   float64
	floor    float64 // the younger end of the smooth stretch that this node starts
	replaced bool    // h = K from here to the next node
}

// shootUntilLevel finds the rate by Newton's method, which here is policy iteration: it falls to the root from above.
func (p *problem) shootUntilLevel(r *ageRange, rate, tol float64) *path {
	var last *path
	for round := range 100 {
		last = p.shoot(r, rate, tol)
		step := last.level / last.time
		if last.time == 0 { // so low a rate that even a new unit is replaced
			step = max(rate, p.replacement/p.life.Scale*1e-9)
		}
		noise := round > 1 && last.level > 0 && last.time > 0 // exact steps stay above the root
		if noise || !numeric.Finite(step) || math.Abs(last.level) <= tol*p.stageCost(rate, 0) || math.Abs(step) <= 1e-15*rate {
			break
		}
		if rate = max(rate+step, 0); rate == last.rate {
			break
		}
	}
	return last
}

// failureCost is roughly what a stage from this age costs if it runs to a failure. Errors count against it.
func (p *problem) failureCost(rate, age float64) float64 {
	c := p.conditionAt(max(age, p.youngest))
	pace := p.discountRate + 1/p.life.Scale + min(c.hazard, 1e100)
	cost := max(rate, c.spending(p.replacement)) / pace
	if age == 0 {
		cost = rate / (p.discountRate + 1/p.life.Scale)
	}
	return max(cost, 1e-200)
}

// stageCost is failureCost, or K if that is less, since a stage may end in a planned replacement.
func (p *problem) stageCost(rate, age float64) float64 {
	return min(p.failureCost(rate, age), p.replacement)
}

// shoot integrates h back from the end of a range, to a tolerance relative to the cost of a stage.
func (p *problem) shoot(r *ageRange, rate, tol float64) *path {
	s := &path{problem: p, rate: rate}
	threshold := rate + p.discountRate*p.replacement
	// Replacing can be best only where a working unit costs more than the threshold.
	excess := func(age float64) float64 { return p.conditionAt(age).costRate - threshold }
	edges := slices.Clone(r.breaks)
	for i := 1; i < len(r.ages); i++ {
		if before, after := r.states[i-1].costRate-threshold, r.states[i].costRate-threshold; (before < 0) != (after < 0) {
			edges = append(edges, numeric.Root(excess, max(r.ages[i-1], p.youngest), r.ages[i], before, after, 0))
		}
	}
	edges = numeric.Merge(p.youngest, r.end(), edges)
	if s.level, s.time = s.balance(&r.states[len(r.states)-1], p.replacement, 0, math.Inf(1)); !(s.level < p.replacement) {
		s.level, s.time = p.replacement, 0
	}
	for i := len(edges) - 1; i > 0; i-- {
		s.cross(edges[i-1], edges[i], excess((edges[i-1]+edges[i])/2) >= 0, tol)
	}
	s.nodes = append(s.nodes, node{age: p.youngest, h: s.level, floor: p.youngest, replaced: s.level >= p.replacement})
	return s
}

// cross carries the path from age to down to from, with steps that it halves to check their error.
func (s *path) cross(from, to float64, mayReplace bool, tol float64) {
	width := to
	for age, steps := to, 0; age > from && !math.IsNaN(s.level); steps++ {
		if mayReplace && s.level >= s.replacement {
			s.nodes = append(s.nodes, node{age, s.replacement, from, true})
			s.level, s.time = s.replacement, 0
			return
		}
		if s.level >= s.replacement && age == to {
			s.kinks = append(s.kinks, age)
		}
		width = min(width, max(age/2, 1e-3*min(s.life.Scale, to)), max(s.life.Scale/4, age-4*s.life.Scale))
		if s.youngest > 0 {
			width = min(width, 0.9*age)
		}
		here := node{age, s.level, from, false}
		next := max(age-width, from)
		mid := (age + next) / 2
		whole, _ := s.step(here, 0, next)
		half, halfTime := s.step(here, s.time, mid)
		middle := node{mid, half, from, false}
		h, time := s.step(middle, halfTime, next)
		rounding := 2e-14 * (math.Abs(h) + s.rate*min(math.Abs(time), age-next))
		allowed := max(tol*s.stageCost(s.rate+s.discountRate*s.level, age), rounding)
		if tol > 1e-6 {
			allowed = max(allowed, tol*math.Abs(h))
		}
		miss := math.Abs(h-whole) / allowed
		if !(miss <= 1) && age-next > 1e-12*age && steps < 3000 {
			if width = (age - next) / 4; numeric.Finite(miss) {
				width = (age - next) * max(0.8*math.Pow(miss, -1.0/6), 0.2)
			}
			continue
		}
		if s.nodes = append(s.nodes, here); half < s.replacement || !mayReplace {
			s.nodes, here = append(s.nodes, middle), middle
		}
		if mayReplace && h >= s.replacement {
			over := func(t float64) float64 { h, _ := s.step(here, 0, t); return h - s.replacement }
			next = numeric.Root(over, next, here.age, max(over(next), 0), here.h-s.replacement, 0)
			s.kinks = append(s.kinks, next)
		}
		width = (age - next) * min(0.8*math.Pow(miss, -1.0/6), 3)
		if steps >= 3000 { // it cannot meet the tolerance: get to the end, and let the check judge
			width = next / 50
		} else if !(width > 1e-12*next) {
			width = 1e-12 * next
		}
		age, s.level, s.time = next, min(h, s.replacement), time
	}
}

// The three-stage Radau IIA method, of order 5, which stays stable however high the hazard.
var (
	root6        = math.Sqrt(6)
	radauNodes   = [3]float64{(4 - root6) / 10, (4 + root6) / 10, 1}
	radauWeights = [3][3]float64{
		{(88 - 7*root6) / 360, (296 - 169*root6) / 1800, (-2 + 3*root6) / 225},
		{(296 + 169*root6) / 1800, (88 + 7*root6) / 360, (-2 - 3*root6) / 225},
		{(16 - root6) / 36, (16 + root6) / 36, 1.0 / 9},
	}
)

// step returns h and its sensitivity at a younger age.
func (s *path) step(from node, time, to float64) (h, newTime float64) {
	width := from.age - to
	var states [3]condition
	for i, share := range radauNodes {
		// Stay off the ends, where a formula may jump.
		states[i] = s.conditionAt(max(min(from.age-share*width, from.age*(1-1e-14)), from.floor*(1+1e-14)))
	}
	stages := [3]float64{from.h, from.h, from.h}
	for range 12 {
		var matrix [3][3]float64
		var miss, times [3]float64
		for j := range 3 {
			c, limit := &states[j], s.replacement-stages[j]
			slope := s.discountRate*stages[j] + s.rate - c.spending(limit)
			damping := s.discountRate + c.hazard*c.repair.Survival(limit)
			for i := range 3 {
				matrix[i][j] = width * radauWeights[i][j] * damping
				miss[i] -= width * radauWeights[i][j] * slope
			}
			matrix[j][j]++
			miss[j] += from.h - stages[j]
			times[j] = time + width*radauNodes[j]
		}
		change, size := solve3(matrix, miss), 0.0
		for i := range 3 {
			stages[i] += change[i]
			size = max(size, math.Abs(change[i]))
		}
		newTime = solve3(matrix, times)[2]
		rounding := 4e-15 * (max(s.replacement, math.Abs(from.h)) + s.rate*width/matrix[2][2])
		if size <= 1e-10*(math.Abs(stages[2]-from.h)+math.Abs(stages[0]-from.h))+rounding {
			return stages[2], newTime
		}
	}
	// Newton's method is hopping over a kink of E min(r,u). An implicit Euler step can be bracketed.
	return s.balance(&states[2], from.h, time, width)
}

// balance solves h = start − width·h′(h), and returns h with its sensitivity. An infinite width gives the steady state.
func (s *path) balance(c *condition, start, time, width float64) (h, newTime float64) {
	excess := func(h float64) float64 {
		return (h-start)/width + s.discountRate*h + s.rate - c.spending(s.replacement-h)
	}
	near, atNear := start, excess(start)
	for reach := math.Copysign(1e-6*s.replacement, -atNear); math.Abs(reach) < 1e80*s.replacement; reach *= 16 {
		far, atFar := start+reach, excess(start+reach)
		if atNear == 0 || (atFar < 0) != (atNear < 0) {
			h = numeric.Root(excess, near, far, atNear, atFar, 0)
			return h, (time/width + 1) / max(1/width+s.discountRate+c.hazard*c.repair.Survival(s.replacement-h), 1e-100)
		}
		near, atNear = far, atFar
	}
	return math.NaN(), math.NaN()
}

func solve3(m [3][3]float64, b [3]float64) (x [3]float64) {
	for pivot := range 2 {
		for row := pivot + 1; row < 3; row++ {
			factor := m[row][pivot] / m[pivot][pivot]
			for column := pivot + 1; column < 3; column++ {
				m[row][column] -= factor * m[pivot][column]
			}
			b[row] -= factor * b[pivot]
		}
	}
	x[2] = b[2] / m[2][2]
	x[1] = (b[1] - m[1][2]*x[2]) / m[1][1]
	x[0] = (b[0] - m[0][1]*x[1] - m[0][2]*x[2]) / m[0][0]
	return x
}

// nodeAbove returns the index of the youngest node at or above an age, or 0 past the oldest.
func (s *path) nodeAbove(age float64) int {
	return max(sort.Search(len(s.nodes), func(i int) bool { return s.nodes[i].age < age })-1, 0)
}

// at returns h at any age.
func (s *path) at(age float64) float64 {
	n := s.nodes[s.nodeAbove(age)]
	if n.replaced || age >= n.age || n.age == s.youngest {
		return n.h
	}
	h, _ := s.step(n, 0, age)
	return min(h, s.replacement)
}

// replacementAge returns the first age from the given one at which the unit is replaced, or +Inf.
func (s *path) replacementAge(from float64) float64 {
	for i := s.nodeAbove(from); i >= 0; i-- {
		if s.nodes[i].replaced {
			return max(s.nodes[i].floor, from)
		}
	}
	return math.Inf(1)
}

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
