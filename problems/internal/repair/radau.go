package repair

import (
	"math"

	"mdptui/internal/num/numeric"
)

// slowest is the least rate by which a time is found. It keeps that time finite.
const slowest = 1e-100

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

// step integrates from a node, with the given time to a replacement, to a younger age.
// Newton's method finds h at the three stages of the step.
func (s *path) step(from node, time, to float64) point {
	const maxRounds, settled = 12, 1e-10
	const inset = 1e-14 // stays off the ends of the stretch, where a formula may jump
	width := from.age - to
	var conditions [3]condition
	var times [3]float64
	for i, share := range radauNodes {
		age := min(from.age-share*width, from.age*(1-inset))
		conditions[i] = s.conditionAt(max(age, from.floor*(1+inset)))
		times[i] = time + width*share
	}
	stages := [3]float64{from.h, from.h, from.h}
	for range maxRounds {
		jacobian, miss := s.linearise(&conditions, stages, from.h, width)
		moved := 0.0
		for i, change := range solve3(jacobian, miss) {
			stages[i] += change
			moved = max(moved, math.Abs(change))
		}
		travelled := math.Abs(stages[2]-from.h) + math.Abs(stages[0]-from.h)
		size := max(s.replacement, math.Abs(from.h)) + s.rate*width/jacobian[2][2]
		if moved <= settled*travelled+4*rounding*size {
			return point{stages[2], solve3(jacobian, times)[2]}
		}
	}
	// It is hopping over a kink of E min(r, u). An implicit Euler step can be bracketed.
	return s.balance(&conditions[2], point{from.h, time}, width)
}

// linearise returns the linear system for a correction to the stages of a step.
func (s *path) linearise(
	conditions *[3]condition, stages [3]float64, start, width float64,
) (jacobian [3][3]float64, miss [3]float64) {
	for j, h := range stages {
		c, limit := &conditions[j], s.replacement-h
		slope := s.discountRate*h + s.rate - c.spending(limit)
		damping := s.discountRate + c.scrapRate(limit)
		for i := range 3 {
			jacobian[i][j] = width * radauWeights[i][j] * damping
			miss[i] -= width * radauWeights[i][j] * slope
		}
		jacobian[j][j]++
		miss[j] += start - h
	}
	return jacobian, miss
}

// balance takes an implicit Euler step: it solves h = start − width·h′(h). An infinite
// width gives the h that stays as it is. The result is NaN if there is none.
func (s *path) balance(c *condition, start point, width float64) point {
	const firstReach, growth, lastReach = 1e-6, 16, 1e80 // of the search for a bracket, over K
	excess := func(h float64) float64 {
		return (h-start.h)/width + s.discountRate*h + s.rate - c.spending(s.replacement-h)
	}
	near, atNear := start.h, excess(start.h)
	reach := math.Copysign(firstReach*s.replacement, -atNear)
	for ; math.Abs(reach) < lastReach*s.replacement; reach *= growth {
		far := start.h + reach
		atFar := excess(far)
		if atNear == 0 || (atFar < 0) != (atNear < 0) {
			h := numeric.Root(excess, near, far, atNear, atFar, 0)
			damping := 1/width + s.discountRate + c.scrapRate(s.replacement-h)
			return point{h, (start.time/width + 1) / max(damping, slowest)}
		}
		near, atNear = far, atFar
	}
	return point{math.NaN(), math.NaN()}
}

// solve3 solves three linear equations by Gaussian elimination, without pivoting.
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
