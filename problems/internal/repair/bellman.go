package repair

import (
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/numeric"
)

var shortRule = numeric.Gauss(4)

// operator is T(J). Every local minimum of H is at a root of G, so one backward
// sweep over cells that end at those roots gives the global minimum for every age.
type operator struct {
	*problem
	h       *approx.Curve
	rate    float64 // g
	renewal float64 // K + h(0): the cost of replacing
	edges   []float64
	results []outcome // T(J) at each edge
	keep    []bool    // G < 0 in the cell: keeping the unit a little longer pays
}

// outcome is the value from an age, and the age at which the unit is then replaced.
type outcome struct{ value, time, until, errors float64 }

func (p *problem) Bellman(v engine.Value, _ float64) engine.Operator {
	o := &operator{problem: p, h: v.Shape.(*approx.Curve), rate: v.Rate}
	o.renewal = p.replacement + o.h.Eval(0)
	o.findEdges()
	last := len(o.edges) - 1
	o.results, o.keep = make([]outcome, last+1), make([]bool, last)
	o.results[last] = o.forever(o.edges[last])
	for i := last - 1; i >= 0; i-- {
		o.keep[i] = o.gain((o.edges[i]+o.edges[i+1])/2) < 0
		o.results[i] = o.decide(o.edges[i], i)
	}
	return o
}

// held is the model at an age, held as it is past the end of its range.
func (o *operator) held(age float64) condition {
	end := o.near.end()
	c := o.conditionAt(max(min(age, end), math.SmallestNonzeroFloat64*1e50))
	if age > end {
		c.cumulative += (age - end) * c.hazard
	}
	return c
}

// gain is G (7.20), which has the sign of ∂H/∂d.
func (o *operator) gain(age float64) float64 {
	c := o.held(age)
	return o.gainIn(&c, age)
}

func (o *operator) gainIn(c *condition, age float64) float64 {
	limit := o.renewal - o.h.Eval(age)
	return c.costRate + c.hazard*(c.repair.CappedMean(limit)-limit) - o.rate - o.discountRate*o.renewal
}

func (o *operator) findEdges() {
	knots, ages := o.h.Knots(), o.near.ages
	end := max(o.near.end(), knots[len(knots)-1])
	edges := slices.Concat(knots, o.near.breaks, []float64{o.near.end()})
	for i := 0; i < len(ages); i += 8 {
		edges = append(edges, ages[i])
	}
	var before, atBefore float64
	next := 0
	for _, age := range numeric.Merge(0, end, ages, numeric.Subdivide(knots, 3)) {
		var at float64
		if next < len(ages) && age == ages[next] {
			at = o.gainIn(&o.near.states[next], age)
			next++
		} else {
			at = o.gain(age)
		}
		if age > 0 && (at < 0) != (atBefore < 0) {
			edges = append(edges, numeric.Root(o.gain, before, age, atBefore, at, 0))
		}
		before, atBefore = age, at
	}
	o.edges = numeric.Merge(0, end, edges)
}

// forever decides at an age past which nothing changes.
func (o *operator) forever(age float64) outcome {
	if o.gain(age) >= 0 {
		return outcome{value: o.renewal, until: age}
	}
	c, here := o.held(age), o.h.Eval(age)
	time := 1 / max(o.discountRate+c.hazard, 1e-100)
	spending := c.spending(o.renewal - here)
	return outcome{here + time*(spending-o.rate-o.discountRate*here), time, math.Inf(1), 1e-15 * time * (spending + math.Abs(o.rate))}
}

// decide chooses between replacing at an age in a cell, and keeping the unit to the cell's end.
func (o *operator) decide(age float64, cell int) outcome {
	replace, next := outcome{value: o.renewal, until: age}, o.results[cell+1]
	if !o.keep[cell] && next.until == o.edges[cell+1] {
		return replace
	}
	kept := o.keepUntil(age, o.edges[cell+1], next)
	if !o.keep[cell] && kept.value >= o.renewal {
		return replace
	}
	return kept
}

// keepUntil integrates H from one age to another, at which the outcome is next.
// It works relative to h at the first age, in chunks over which the survival falls by a modest factor.
func (o *operator) keepUntil(from, to float64, next outcome) outcome {
	here := o.h.Eval(from)
	result, alive := outcome{until: next.until}, 1.0
	for done := 0.0; done < to-from && alive > 1e-17; {
		start := from + done
		first := o.held(start)
		pace := o.discountRate
		if first.cumulative > 0.01 { // before that, an infinite hazard says nothing of the pace
			pace += first.hazard
		}
		width := min(to-from-done, (2-math.Log(alive))/pace)
		decay := func(z float64, c *condition) float64 {
			exponent := c.cumulative - first.cumulative
			if first.cumulative > 1e6 { // the difference would lose its digits
				exponent = z * (first.hazard + c.hazard) / 2
			} else if first.cumulative > 100 {
				exponent = shortRule.Apply(func(z float64) float64 { return o.held(start + z).hazard }, 0, z)
			}
			return math.Exp(-o.discountRate*z - exponent)
		}
		last := o.held(start + width)
		left := decay(width, &last)
		middle := o.held(start + width/2)
		tol := width*(1e-11*middle.spending(o.replacement)+4e-15*math.Abs(o.rate)) + 4e-15*math.Abs(here)*(1-left)
		result.value += alive * numeric.Integrate(func(z float64) float64 {
			c, h := o.held(start+z), o.h.Eval(start+z)
			return decay(z, &c) * (c.spending(o.renewal-h) + c.hazard*(h-here) - o.rate - o.discountRate*here)
		}, 0, width, tol/math.Sqrt(alive))
		result.time += alive * width * (1 + 4*decay(width/2, &middle) + left) / 6
		result.errors += math.Sqrt(alive) * tol
		alive, done = alive*left, done+width
	}
	result.value += here + alive*(next.value-here)
	result.time += alive * next.time
	result.errors += alive * next.errors
	return result
}

func (o *operator) outcomeAt(age float64) outcome {
	if age >= o.edges[len(o.edges)-1] {
		return o.forever(age)
	}
	cell := numeric.Locate(o.edges, age)
	if age == o.edges[cell] {
		return o.results[cell]
	}
	return o.decide(age, cell)
}

func (o *operator) Apply(state []float64) engine.Choice {
	age := state[0]
	result := o.outcomeAt(age)
	choice := engine.Choice{Value: result.value, Time: result.time, Delay: result.until - age, Error: result.errors + 1e-15*math.Abs(result.value)}
	if o.repair == nil && age > 0 {
		choice.Rarity = 1 // every stage starts from a new unit
	}
	if o.tail != nil {
		choice.Error = math.Inf(1) // the cost lies in ages past any mesh
	}
	return choice
}

// Span is the age from which the unit is always replaced: the thesis's ℓ(J).
func (o *operator) Span() float64 {
	i := len(o.edges) - 1
	for i > 0 && o.results[i].until == o.edges[i] && o.results[i-1].until == o.edges[i-1] {
		i--
	}
	return o.edges[i]
}
