package repair

import (
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/numeric"
)

// operator is the Bellman operator T for one g and h. A stage runs from some age
// to the next failure, or to a planned replacement if that comes first.
//
// The best age to plan is one at which keeping the unit stops paying. Those ages
// are among the edges of the cells, so that one pass back over the cells
// compares them all, for every starting age at once.
type operator struct {
	*problem
	h       *approx.Curve
	rate    float64 // g
	renewal float64 // K + h(0): the cost from the moment of a replacement

	edges    []float64
	outcomes []outcome // at each edge
	pays     []bool    // for each cell, whether keeping the unit a little longer pays there
}

// outcome is the best stage from some age.
type outcome struct {
	value float64 // T(h)
	time  float64 // its expected discounted length
	until float64 // the age at which it replaces the unit, or +Inf
	err   float64 // a bound on the numerical error of value
}

// rounding is the relative error of a few floating-point operations.
const rounding = 1e-15

func (p *problem) Bellman(v engine.Value, _ float64) engine.Operator { return p.operator(v) }

func (p *problem) operator(v engine.Value) *operator {
	o := &operator{problem: p, h: v.Shape.(*approx.Curve), rate: v.Rate}
	o.renewal = p.replacement + o.h.Eval(0)
	o.edges = o.findEdges()
	cells := len(o.edges) - 1
	o.outcomes = make([]outcome, cells+1)
	o.pays = make([]bool, cells)
	o.outcomes[cells] = o.forever(o.edges[cells])
	for i := cells - 1; i >= 0; i-- {
		o.pays[i] = o.excess((o.edges[i]+o.edges[i+1])/2) < 0
		o.outcomes[i] = o.decide(o.edges[i], i)
	}
	return o
}

// held is the model at an age, held as it is past the end of the near range.
func (o *operator) held(age float64) condition {
	const newborn = math.SmallestNonzeroFloat64 * 1e50 // even a hazard of 1/age is finite here
	end := o.near.end()
	c := o.conditionAt(max(min(age, end), newborn))
	if age > end {
		c.cumulative += (age - end) * c.hazard
	}
	return c
}

// excess is what it costs, per unit time, to put off a replacement that is planned
// at this age. Keeping the unit pays where that is negative. It is G of equation 7.20.
func (o *operator) excess(age float64) float64 {
	c := o.held(age)
	return o.excessIn(&c, age)
}

// excessIn is excess, for a caller that has the condition at that age.
func (o *operator) excessIn(c *condition, age float64) float64 {
	return c.netCostRate(o.renewal-o.h.Eval(age)) - o.rate - o.discountRate*o.renewal
}

// findEdges cuts the ages into cells on which the model and h are smooth, and excess has one sign.
func (o *operator) findEdges() []float64 {
	const gridStride = 8 // the most steps of the grid that one integral may span
	knots, end := o.h.Knots(), o.near.end()
	if !o.outlasts {
		end = max(end, knots[len(knots)-1])
	}
	edges := slices.Concat(knots, o.near.breaks, []float64{o.near.end()}, o.turns(knots, end))
	for i := 0; i < len(o.near.ages); i += gridStride {
		edges = append(edges, o.near.ages[i])
	}
	return numeric.Merge(0, end, edges)
}

// turns returns the ages up to end at which excess changes sign.
func (o *operator) turns(knots []float64, end float64) []float64 {
	const samplesPerPiece = 3
	var turns []float64
	var before, atBefore float64
	grid, conditions := o.near.ages, o.near.conditions
	for _, age := range numeric.Merge(0, end, grid, numeric.Subdivide(knots, samplesPerPiece)) {
		var at float64
		if len(grid) > 0 && age == grid[0] {
			at = o.excessIn(&conditions[0], age)
			grid, conditions = grid[1:], conditions[1:]
		} else {
			at = o.excess(age)
		}
		if age > 0 && (at < 0) != (atBefore < 0) {
			turns = append(turns, numeric.Root(o.excess, before, age, atBefore, at, 0))
		}
		before, atBefore = age, at
	}
	return turns
}

// forever decides at an age past which nothing changes: replace now, or never.
func (o *operator) forever(age float64) outcome {
	if o.outlasts || o.excess(age) >= 0 {
		return outcome{value: o.renewal, until: age}
	}
	c := o.held(age)
	here := o.h.Eval(age)
	time := 1 / max(o.discountRate+c.hazard, slowest)
	spending := c.spending(o.renewal - here)
	return outcome{
		value: here + time*(spending-o.rate-o.discountRate*here),
		time:  time,
		until: math.Inf(1),
		err:   rounding * time * (spending + math.Abs(o.rate)),
	}
}

// decide chooses between replacing at an age in a cell, and keeping the unit to the cell's end.
func (o *operator) decide(age float64, cell int) outcome {
	replace := outcome{value: o.renewal, until: age}
	if !o.pays[cell] && o.replacesAtEdge(cell+1) {
		return replace
	}
	kept := o.keepUntil(age, o.edges[cell+1], o.outcomes[cell+1])
	if !o.pays[cell] && kept.value >= o.renewal {
		return replace
	}
	return kept
}

func (o *operator) replacesAtEdge(i int) bool { return o.outcomes[i].until == o.edges[i] }

func (o *operator) outcomeAt(age float64) outcome {
	if age >= o.edges[len(o.edges)-1] {
		return o.forever(age)
	}
	cell := numeric.Locate(o.edges, age)
	if age == o.edges[cell] {
		return o.outcomes[cell]
	}
	return o.decide(age, cell)
}

func (o *operator) Apply(state []float64) engine.Choice {
	age := state[0]
	best := o.outcomeAt(age)
	choice := engine.Choice{
		Value: best.value,
		Time:  best.time,
		Delay: best.until - age,
		Error: best.err + rounding*math.Abs(best.value),
	}
	if o.repair == nil && age > 0 {
		choice.Rarity = 1 // every stage starts from a new unit
	}
	if o.tail != nil {
		choice.Error = math.Inf(1) // the cost lies in ages past any mesh
	}
	return choice
}

// Span is the age from which the unit is always replaced. The mesh need not go further.
func (o *operator) Span() float64 {
	i := len(o.edges) - 1
	for i > 0 && o.replacesAtEdge(i) && o.replacesAtEdge(i-1) {
		i--
	}
	return o.edges[i]
}
