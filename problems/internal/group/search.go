package group

import (
	"math"

	"mdptui/engine"
	"mdptui/internal/num/numeric"
)

// search minimises H over the delay from one state. It integrates forward one
// panel at a time, and looks for minima in each. Costs are relative to h at the state.
type search struct {
	pricer
	start   []float64 // the m ages at delay 0
	exposed float64   // the sum of their cumulative hazards
	here    float64
	tol     float64
	panel   panel
	// past holds the prices once every unit is past the mesh, where they no longer change.
	past []float64

	cost, time float64 // the integrals of H's integrand and of D, so far
	best       engine.Choice
	// trace, if set, is told H at each node.
	trace func(delay, alive, value float64)
}

// sample fills the panel's node j for a delay, and returns the integrand there less the plans' prices.
func (s *search) sample(j int, delay, stretch float64) float64 {
	p := &s.panel
	if beyond := delay >= s.meshEnd(); !beyond || len(s.past) == 0 {
		s.moveTo(s.start, delay)
		for i := range s.plans {
			if p.prices[i][j] = s.price(&s.plans[i]) - s.here; beyond {
				s.past = append(s.past, p.prices[i][j])
			}
		}
	} else {
		for i, price := range s.past {
			p.prices[i][j] = price
		}
	}
	exponent := s.discountRate*delay - s.exposed
	var hazard, cumulative float64
	for i, age := range s.start {
		if i == 0 || age != s.start[i-1] {
			hazard, cumulative = s.rates(age + delay)
		}
		p.weight[i][j], exponent = hazard, exponent+cumulative
	}
	p.delay[j], p.alive[j], p.stretch[j] = delay, math.Exp(-exponent), stretch
	scale, flow := p.alive[j]*stretch, -s.rate-s.discountRate*s.here
	for i := range s.start {
		if stretch == 0 { // an infinite hazard meets a vanishing dz/du
			p.weight[i][j] = 0
		}
		flow += p.weight[i][j] * (s.failure + s.setup)
		p.weight[i][j] *= scale
		best := s.plansOf[i][0]
		for _, plan := range s.plansOf[i][1:] {
			if p.prices[plan][j] < p.prices[best][j] {
				best = plan
			}
		}
		p.best[i][j] = best
	}
	return flow * scale
}

// fill builds the panel between two delays. One that starts at 0 is warped, to smooth a hazard that starts as a power of age.
func (s *search) fill(from, to float64) {
	p := &s.panel
	var flow samples
	for j, u := range lobatto {
		if from == 0 && s.warp > 1 {
			flow[j] = s.sample(j, to*math.Pow(u, s.warp), to*s.warp*math.Pow(u, s.warp-1))
		} else {
			flow[j] = s.sample(j, from+u*(to-from), to-from)
		}
	}
	p.changes, p.roughness = p.changes[:0], 0
	for unit := range s.units {
		best := &p.best[unit]
		for j := range flow {
			if flow[j] += p.weight[unit][j] * p.prices[best[0]][j]; j > 0 && best[j] != best[j-1] {
				p.switchPlans(unit, s.plansOf[unit], best[j-1], best[j], lobatto[j-1], lobatto[j], 0)
			}
		}
	}
	var lengths samples
	for j := range lengths {
		lengths[j] = p.alive[j] * p.stretch[j]
	}
	p.flow, p.time = flow.fit(), lengths.fit()
	p.roughness += p.flow.roughness()
}

// plannedAt returns the best plan for a planned intervention at a node.
func (s *search) plannedAt(j int) int {
	p := &s.panel
	best := p.best[0][j]
	for unit := 1; unit < s.units; unit++ {
		if plan := p.best[unit][j]; p.prices[plan][j] < p.prices[best][j] {
			best = plan
		}
	}
	return best
}

// inspect finds the least H in the panel, if that could be the best so far. It
// also returns the error of the interpolation there, and whether H is rising at the end.
func (s *search) inspect() (best engine.Choice, roughness float64, rising bool) {
	p := &s.panel
	var values samples
	for j, u := range lobatto {
		values[j] = s.cost + p.cost(u) + p.alive[j]*(s.setup+p.prices[s.plannedAt(j)][j])
	}
	p.values, best = values, s.best
	const last = panelNodes - 1
	for j := 0; j <= last && !s.neverWears; j++ {
		before, after := max(j-1, 0), min(j+1, last)
		// Each plan's H is smooth and may dip between nodes, though their minimum shows no dip at the nodes.
		for k := before; k <= after; k++ {
			plan := s.plannedAt(k)
			if k > before && plan == s.plannedAt(k-1) {
				continue
			}
			at := func(i int) float64 { return values[i] + p.alive[i]*(p.prices[plan][i]-p.prices[s.plannedAt(i)][i]) }
			depth := 2 * (max(at(max(j-2, 0)), at(before), at(after), at(min(j+2, last))) - at(j))
			if at(j) > min(at(before), at(after)) || at(j)-depth > best.Value {
				continue
			}
			found, misfit := s.refine(plan, lobatto[before], lobatto[j], lobatto[after])
			if found.Value-misfit < best.Value {
				roughness = max(roughness, misfit)
			}
			if found.Value < best.Value {
				best = found
			}
		}
	}
	return best, roughness, values[last] > values[last-1]
}

// refine minimises H over a part of the panel, for one plan, and estimates the error of that.
func (s *search) refine(plan int, left, guess, right float64) (engine.Choice, float64) {
	p := &s.panel
	var ending samples
	for j := range ending {
		ending[j] = p.alive[j] * (s.setup + p.prices[plan][j])
	}
	end := ending.fit()
	h := func(u float64) float64 { return s.cost + p.cost(u) + end.at(u) }
	u, value, misfit := guess, h(guess), 0.0
	// At an end of the panel, H is often still falling outward.
	if inward := guess + 1e-5*(1-2*guess); guess != 0 && guess != 1 || h(inward) < value {
		u, value = numeric.Minimize(h, left, right, guess, value, math.Sqrt(s.accuracy)/10)
		misfit = 3 * end.roughness()
	}
	delay := p.delay[0] + u*(p.delay[panelNodes-1]-p.delay[0])
	if p.delay[0] == 0 {
		delay *= math.Pow(u, s.warp-1)
	}
	return engine.Choice{Value: value, Delay: delay, Time: s.time + p.time.integral(u)}, misfit
}

const cutMargin = 1e-12

// nextCut returns the next delay at which a unit leaves the mesh or its hazard is not smooth, and that age.
func (s *search) nextCut(from float64) (delay, age float64) {
	delay = math.Inf(1)
	for _, at := range s.cuts {
		for _, start := range s.start {
			if wait := at - start; wait > from+2*cutMargin*at && wait < delay {
				delay, age = wait, at
			}
		}
	}
	return delay, age
}

func (s *search) canShorten(from, to float64, panels int) bool {
	return to-from > 1e-11*to && to > 1e-100*s.life.Scale && panels < 3000
}

func (s *search) run() engine.Choice {
	s.exposed, s.past, s.cost, s.time = 0, s.past[:0], 0, 0
	for _, age := range s.start {
		_, cumulative := s.rates(age)
		s.exposed += cumulative
	}
	s.here = s.h.At(s.start[:s.units-1])
	s.best, s.tol = engine.Choice{Value: math.Inf(1)}, s.accuracy*s.stageCost
	from, width := 0.0, min(s.meshEnd(), s.life.Scale)/2
	for panels := 0; ; panels++ {
		cut, age := s.nextCut(from)
		to := min(from+width, cut-cutMargin*age)
		s.fill(from, to)
		const last = panelNodes - 1
		p := &s.panel
		// Where D falls too fast for the nodes to follow, the estimate of the error means nothing.
		misfit := p.roughness / s.tol
		if p.alive[0] > 1e3*p.alive[last] {
			misfit = max(misfit, 4)
		}
		var best engine.Choice
		var rising bool
		if misfit <= 1 || !s.canShorten(from, to, panels) {
			var roughness float64
			best, roughness, rising = s.inspect()
			misfit = max(misfit, roughness/s.tol)
		}
		if !(misfit <= 1) && s.canShorten(from, to, panels) {
			width = (to - from) * min(max(0.8*math.Pow(misfit, -0.2), 0.2), 0.7)
			if math.IsNaN(width) {
				width = (to - from) / 5
			}
			continue
		}
		alive := p.alive[last]
		s.best, s.cost, s.time = best, s.cost+p.cost(1), s.time+p.time.integral(1)
		for j := 0; s.trace != nil && j <= last; j++ {
			s.trace(p.delay[j], p.alive[j], p.values[j])
		}
		if width = max(width*min(1, 1/misfit), (to-from)*min(0.85*math.Pow(misfit, -0.2), 3)); to < cut-cutMargin*age {
			from = to
		} else {
			from = cut + cutMargin*age
		}
		ending := s.setup + p.prices[s.plannedAt(last)][last]
		if !(alive*(math.Abs(ending)+s.failure+s.stageCost+math.Abs(s.rate)*from) > s.tol/100) || panels > 4000 {
			if s.cost <= s.best.Value || s.best.Delay >= p.delay[last] {
				s.best = engine.Choice{Value: s.cost, Delay: math.Inf(1), Time: s.time}
			}
			break
		}
		// With wear-out and constant prices, H rises for good once it has started to.
		if rising && s.wearsOut && !s.neverWears && p.delay[last-1] >= s.meshEnd() || s.cost+alive*(s.abyss-s.here) > s.best.Value {
			break
		}
	}
	s.best.Value += s.here
	s.best.Error = s.tol + 1e-14*math.Abs(s.best.Value)
	return s.best
}
