package stage

import (
	"math"

	"mdptui/engine"
	"mdptui/internal/num/numeric"
)

// plannedAt returns the best plan for a planned intervention at a node.
func (s *search) plannedAt(j int) int {
	p := &s.panel
	best := p.best[0][j]
	for unit := 1; unit < len(s.units); unit++ {
		plan := p.best[unit][j]
		if p.prices[plan][j] < p.prices[best][j] {
			best = plan
		}
	}
	return best
}

// inspect returns the best choice up to the end of the panel, and the error of
// the interpolation at any minimum in the panel that could be the best.
func (s *search) inspect() (best engine.Choice, roughness float64) {
	p := &s.panel
	var planned [panelNodes]int
	for j, u := range nodes {
		planned[j] = s.plannedAt(j)
		p.values[j] = s.cost + p.cost(u) + p.alive[j]*(s.group.Setup+p.prices[planned[j]][j])
	}
	best = s.best
	if s.neverWears {
		return best, 0
	}
	// Each plan's H is smooth, and may dip between nodes though their minimum shows no dip.
	for j := range nodes {
		before, after := max(j-1, 0), min(j+1, lastNode)
		for k := before; k <= after; k++ {
			tried := k > before && planned[k] == planned[k-1]
			if tried || !s.mayDipBelow(best.Value, planned[k], j, &planned) {
				continue
			}
			found, misfit := s.refine(planned[k], nodes[before], nodes[j], nodes[after])
			if found.Value-misfit < best.Value {
				roughness = max(roughness, misfit)
			}
			if found.Value < best.Value {
				best = found
			}
		}
	}
	return best, roughness
}

// mayDipBelow reports whether one plan's H has a minimum around node j that could be under a level.
func (s *search) mayDipBelow(level float64, plan, j int, planned *[panelNodes]int) bool {
	const depth = 2 // the most that H is taken to dip, as a multiple of its rise over two nodes
	p := &s.panel
	at := func(i int) float64 {
		i = min(max(i, 0), lastNode)
		return p.values[i] + p.alive[i]*(p.prices[plan][i]-p.prices[planned[i]][i])
	}
	before, here, after := at(j-1), at(j), at(j+1)
	if here > min(before, after) {
		return false
	}
	rise := max(at(j-2), before, after, at(j+2)) - here
	return !(here-depth*rise > level)
}

// refine minimises one plan's H between two values of u, and estimates the error of that.
func (s *search) refine(plan int, left, guess, right float64) (found engine.Choice, misfit float64) {
	const (
		nudge      = 1e-5 // a step in u that shows which way H slopes
		pointwise  = 3    // the error at a point, over that of an integral
		flatMargin = 10   // H is flat at a minimum, so u needs only the root of the accuracy
	)
	p := &s.panel
	var endings samples
	for j := range endings {
		endings[j] = p.alive[j] * (s.group.Setup + p.prices[plan][j])
	}
	ending := endings.fit()
	h := func(u float64) float64 { return s.cost + p.cost(u) + ending.at(u) }
	u, value := guess, h(guess)
	// At an end of the panel, H is often still falling outward.
	atEnd := guess == 0 || guess == 1
	if !atEnd || h(guess+nudge*(1-2*guess)) < value {
		u, value = numeric.Minimize(h, left, right, guess, value, math.Sqrt(s.accuracy)/flatMargin)
		misfit = pointwise * ending.roughness()
	}
	delay := p.delay[0] + u*(p.delay[lastNode]-p.delay[0])
	if p.delay[0] == 0 {
		delay *= math.Pow(u, s.warp-1)
	}
	return engine.Choice{Value: value, Delay: delay, Time: s.time + p.time.integral(u)}, misfit
}
