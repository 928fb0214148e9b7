package general

import "math"

// With layers, the cost that follows a stage has a kink wherever another layer becomes
// the least. Cutting a draw there is far quicker than halving parts until it no longer shows.

// crossingOf returns the z within a part at which the least layer changes, if the points of a rule show one.
func (q *quadrature) crossingOf(p *part, rule int, chance float64) (z float64, found bool) {
	const nearEnd = 1e-3 // of the part: a crossing this near is the one at which it was cut
	if q.layers == 1 || q.level < len(q.action.levels)-1 {
		return 0, false
	}
	step := ruleSpaces >> (rule + 1)
	for i := step; i <= ruleSpaces; i += step {
		before, after := p.layers[i-step], p.layers[i]
		if before == after || before < 0 || after < 0 {
			continue
		}
		gap := func(u float64) float64 {
			z, _ := p.at(u)
			q.given(q.level, q.piece.Value(z), q.tol)
			return q.layerValues[before] - q.layerValues[after]
		}
		recorded := len(q.outcomes)
		u := roughRoot(gap, rulePoints[i-step], rulePoints[i], q.tol/chance)
		q.outcomes = q.outcomes[:recorded]
		if u > nearEnd && u < 1-nearEnd {
			z, _ = p.at(u)
			return z, true
		}
	}
	return 0, false
}

// roughRoot returns where a function rises through 0, or NaN. It stops once the
// area between the function and 0, from there to the true root, is well under a tolerance.
func roughRoot(f func(float64) float64, from, to, tol float64) float64 {
	const (
		maxSteps = 8
		spare    = 20
	)
	low, high := f(from), f(to)
	if !(low < 0 && high > 0) {
		return math.NaN()
	}
	for step := 0; ; step++ {
		slope := (high - low) / (to - from)
		root := from - low/slope
		value := f(root)
		if step == maxSteps || !(spare*value*value/slope > tol) {
			return root
		}
		if value < 0 {
			from, low = root, value
		} else {
			to, high = root, value
		}
	}
}
