package opinion_test

import (
	"fmt"
	"math"
	"slices"
	"sort"
)

type horizonModel struct {
	unit
	ticks     int // the length of the horizon
	defective float64
	asked     int // the tick at which the cost is compared too
}

func drawHorizon(d dice) subject {
	m := horizonModel{unit: drawUnit(d), ticks: 5 + d.IntN(5*ticksPerSpan)}
	m.defective = d.orZero(0.6, d.between(0.01, 0.3))
	m.asked = 1 + d.IntN(m.ticks-1)
	return m
}

func (m horizonModel) file() string {
	return fmt.Sprintf("problem = \"horizon\"\nhorizon = %v\ndefective = %v\n%s",
		m.age.tick(m.ticks), m.defective, m.unit.file())
}

func (m horizonModel) compare(r results, fineness int) []comparison {
	const coarsestSteps = 400
	perTick := fineness * (1 + coarsestSteps/m.ticks)
	g := m.grid(perTick*m.ticks, fineness)
	optimal := g.sweep(func(_ float64, options []float64) float64 { return slices.Min(options) })
	stated := g.sweep(g.following(statedDelay(r)))
	asked := m.age.tick(m.asked)
	return slices.Concat(
		r.costs(optimal[0], stated[0], optimal[0]),
		r.costsAt(asked, optimal[m.asked*perTick], optimal[0]))
}

// statedDelay is the policy as a user reads it: from the summary
// where that says to plan nothing, and otherwise from the advice.
func statedDelay(r results) func(start float64) float64 {
	first, advised := r.solved.Figure("first_delay").Number, r.figureAt("delay")
	jumps, noneAfter := r.solved.Figure("jumps").List, math.Inf(1)
	if r.says("Never replace") {
		noneAfter = 0
	} else if r.says("Plan none for a unit that goes in after") {
		noneAfter = jumps[len(jumps)-1]
	}
	return func(start float64) float64 {
		switch {
		case start == 0:
			return first
		case start > noneAfter:
			return math.Inf(1)
		}
		return advised(start)
	}
}

// horizonGrid has the cost at even times, and takes it as straight between them.
type horizonGrid struct {
	steps int
	step  float64
	first float64 // the cost of getting a unit that works
	// stops are the ages at which a replacement can be planned.
	stops []stop
}

// stop is an age, with what a working new unit has come to by then. All is discounted.
type stop struct {
	age         float64
	whole       int     // steps of time in the age
	share       float64 // and the share of one more
	failed      float64 // the chance of a failure since the stop before
	alive, cost float64
	// echo is the weight with which the cost at the unit's own start comes back in its cost.
	echo float64
}

func (m horizonModel) grid(steps, fineness int) horizonGrid {
	const extinct = 1e-14
	horizon := m.age.tick(m.ticks)
	g := horizonGrid{steps: steps, step: horizon / float64(steps)}
	g.first = (m.price + m.defective*m.failure.at(0)) / (1 - m.defective)
	ages := gridOf(0, horizon, 1, evenly(0, horizon, steps), gridOf(0, horizon, fineness, m.marks()))
	last, failedEcho := stop{alive: 1}, 0.0
	ownShare := func(age float64) float64 { return max(1-age/g.step, 0) }
	for _, c := range m.cells(ages) {
		exponent := m.discount*c.width + c.failures
		present := last.alive * meanDecay(exponent)
		s := stop{age: c.from + c.width, whole: int(c.middle() / g.step), failed: present * c.failures}
		s.share = s.age/g.step - float64(s.whole)
		s.alive, s.cost = last.alive*math.Exp(-exponent), last.cost+present*c.cost
		failedEcho += s.failed * ownShare(c.middle())
		s.echo = failedEcho + s.alive*ownShare(s.age)
		g.stops, last = append(g.stops, s), s
		if s.alive < extinct {
			break
		}
	}
	return g
}

// sweep returns the cost at each time. Choose is given the cost of planning
// each stop within the horizon, and after those, the cost of planning nothing.
func (g horizonGrid) sweep(choose func(start float64, options []float64) float64) []float64 {
	costs := make([]float64, g.steps+1)
	costs[g.steps] = g.first
	var options []float64
	for i := g.steps - 1; i >= 0; i-- {
		options = options[:0]
		later := costs[i:] // its first is still 0, and the echo stands in for it
		var afterFailures, before, unplanned float64
		for k := 0; k < len(g.stops) && g.stops[k].whole < g.steps-i; k++ {
			s := &g.stops[k]
			here := later[s.whole] + s.share*(later[s.whole+1]-later[s.whole])
			afterFailures += s.failed * (before + here) / 2
			unplanned = (g.first + s.cost + afterFailures) / (1 - s.echo)
			options = append(options, unplanned+s.alive*here/(1-s.echo))
			before = here
		}
		options = append(options, unplanned)
		costs[i] = choose(float64(i)*g.step, options)
	}
	return costs
}

// following returns the choice of a policy, whose delays may lie between the stops.
func (g horizonGrid) following(delayAt func(float64) float64) func(float64, []float64) float64 {
	return func(start float64, options []float64) float64 {
		delay, planned := delayAt(start), len(options)-1
		k := sort.Search(planned, func(k int) bool { return g.stops[k].age >= delay })
		if k == 0 || k == planned {
			return options[k]
		}
		share := (delay - g.stops[k-1].age) / (g.stops[k].age - g.stops[k-1].age)
		return options[k-1] + share*(options[k]-options[k-1])
	}
}
