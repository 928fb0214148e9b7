package group

import (
	"math"

	"mdptui/engine"
	"mdptui/internal/numeric"
)

// search minimises H over the delay from one state. It integrates forward by
// adaptive Simpson panels, notes H at every point on the way, and then
// refines the local minima. Everything is relative to h at the state.
type search struct {
	pricer
	start   []float64 // the m ages at delay 0
	exposed float64   // the sum of their cumulative hazards
	here    float64
	tol     float64
	warped  float64 // while positive, the first panel's length: its variable is w, with z = warped·w^warp
	trail   []point
	// past holds the prices once every unit is past the mesh, where they no longer change.
	past    [maxUnits]float64
	hasPast bool
}

// point is the stage at one delay.
type point struct {
	delay   float64
	alive   float64 // D
	flow    float64 // the integrand of H, in the panel's variable
	stretch float64 // dz by that variable
	planned float64 // the cost of intervening now
	cost    float64 // the integral of flow up to here
	time    float64 // the integral of D
}

func (p *point) value() float64 { return p.cost + p.alive*p.planned }

func (s *search) exponent(delay float64) float64 {
	sum := s.discountRate*delay - s.exposed
	for _, age := range s.start {
		_, cumulative := s.rates(age + delay)
		sum += cumulative
	}
	return sum
}

// at evaluates the stage at a value of the panel's variable.
func (s *search) at(w float64) point {
	p := point{delay: w, stretch: 1}
	if s.warped > 0 {
		p.delay, p.stretch = s.warped*math.Pow(w, s.warp), s.warped*s.warp*math.Pow(w, s.warp-1)
	}
	prices := s.past
	if beyond := p.delay >= s.meshEnd(); !beyond || !s.hasPast {
		s.moveTo(s.start, p.delay)
		if s.cheapest(&prices); beyond {
			s.past, s.hasPast = prices, true
		}
	}
	exponent, flow, least := s.discountRate*p.delay-s.exposed, -s.rate-s.discountRate*s.here, math.Inf(1)
	var hazard, cumulative float64
	for i, age := range s.start {
		if i == 0 || age != s.start[i-1] {
			hazard, cumulative = s.rates(age + p.delay)
		}
		exponent += cumulative
		if flow += hazard * (s.failure + s.setup + prices[i] - s.here); prices[i] < least {
			least = prices[i]
		}
	}
	p.alive, p.planned = math.Exp(-exponent), s.setup+least-s.here
	if p.stretch > 0 {
		p.flow = p.alive * flow * p.stretch
	}
	return p
}

// integrate extends the trail, whose last point is at from, to the given end.
func (s *search) integrate(from, to float64, first, middle, last point, depth int) {
	step := (to - from) / 4
	left, right := s.at(from+step), s.at(to-step)
	coarse := 2 * step * (first.flow + 4*middle.flow + last.flow) / 3
	fine := step * (first.flow + 4*left.flow + 2*middle.flow + 4*right.flow + last.flow) / 3
	if math.Abs(fine-coarse) > s.tol && depth < 40 && len(s.trail) < 20_000 {
		s.integrate(from, from+2*step, first, left, middle, depth+1)
		s.integrate(from+2*step, to, middle, right, last, depth+1)
		return
	}
	// The integrals of the quartic through the five points, up to each of them.
	weights := [4][5]float64{{251, 646, -264, 106, -19}, {232, 992, 192, 32, -8}, {243, 918, 648, 378, -27}, {224, 1024, 384, 1024, 224}}
	points, before := [5]point{first, left, middle, right, last}, s.trail[len(s.trail)-1]
	for i, row := range weights {
		p := points[i+1]
		p.cost, p.time = before.cost, before.time
		for j, weight := range row {
			p.cost += weight * step / 720 * points[j].flow
			p.time += weight * step / 720 * points[j].alive * points[j].stretch
		}
		s.trail = append(s.trail, p)
	}
}

// walk fills the trail, and reports whether it went on until no unit is likely to be alive.
func (s *search) walk() (toTheEnd bool) {
	s.exposed, s.hasPast, s.warped = 0, false, 0
	s.exposed, s.here = s.exponent(0), s.h.At(s.start[:s.units-1])
	scale := s.setup + s.part
	if s.neverWears {
		scale += s.failure
	}
	s.tol = s.accuracy * scale
	from, exponent, width := 0.0, 0.0, min(s.meshEnd(), s.life.Scale)/2
	for range 400 {
		next := s.exponent(from + width)
		for ; next-exponent > 2+exponent/2 && width > 1e-14*from; next = s.exponent(from + width) {
			width /= 2
		}
		low, high := from, from+width
		if from == 0 && s.warp > 1 {
			s.warped, high = width, 1
		}
		if from == 0 {
			s.trail = append(s.trail[:0], s.at(0))
		}
		s.integrate(low, high, s.trail[len(s.trail)-1], s.at((low+high)/2), s.at(high), 0)
		from, exponent = from+width, next
		last := &s.trail[len(s.trail)-1]
		if s.warped > 0 {
			s.warped, last.flow, last.stretch = 0, last.flow/last.stretch, 1
		}
		if last.alive*(math.Abs(last.planned)+s.failure+scale+math.Abs(s.rate)*from) < s.tol/100 {
			break
		}
		// With wear-out and constant prices, H rises for good once it has started to.
		if before := &s.trail[len(s.trail)-2]; s.wearsOut && !s.neverWears && before.delay >= s.meshEnd() && last.value() > before.value()+1e-3*s.tol {
			return false
		}
		if width *= 2; from < s.meshEnd() {
			width = min(width, s.meshEnd()/2)
		}
	}
	return true
}

func (s *search) run() engine.Choice {
	best := engine.Choice{Value: math.Inf(1), Delay: math.Inf(1)}
	if s.walk() {
		last := s.trail[len(s.trail)-1]
		best.Value, best.Time = last.cost, last.time
	}
	lowest := best.Value
	for i := range s.trail {
		lowest = min(lowest, s.trail[i].value())
	}
	for i := 0; i < len(s.trail)-1 && !s.neverWears; i++ {
		p, before, after := s.trail[i], s.trail[max(i-1, 0)], s.trail[i+1]
		value := p.value()
		rise := max(before.value(), after.value()) - value
		if value > before.value() || value > after.value() || value-rise > lowest || rise < 1e-15*math.Abs(value) {
			continue
		}
		delay := p.delay
		if before.delay > 0 || s.warp == 1 || i == 0 && numeric.Finite(s.life.Hazard(0)) {
			delay, value = s.refine(before, p, after)
		}
		if value < best.Value {
			best = engine.Choice{Value: value, Delay: delay, Time: max(p.time+(delay-p.delay)*p.alive, 0)}
		}
	}
	if lowest < best.Value-s.tol && !s.neverWears { // H is flat at its lowest
		best.Value, best.Time = lowest, s.trail[len(s.trail)-1].time
	}
	best.Value += s.here
	best.Error = 2*s.tol + 1e-14*math.Abs(best.Value)
	return best
}

// refine finds the minimum of H between the neighbours of a point of the trail.
func (s *search) refine(before, p, after point) (delay, value float64) {
	flow := s.at(p.delay).flow
	width := after.delay - before.delay
	return numeric.Minimize(func(delay float64) float64 {
		middle, end := s.at((p.delay+delay)/2), s.at(delay)
		return p.cost + (delay-p.delay)*(flow+4*middle.flow+end.flow)/6 + end.alive*end.planned
	}, before.delay, after.delay, p.delay, p.value(), width*math.Sqrt(s.accuracy))
}
