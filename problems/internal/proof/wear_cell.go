package proof

import (
	"mdptui/internal/num/interval"
)

// F depends on the wear s in three ways: the step starts from it, the step's law
// changes with it, and it is the old wear of the repair. Between two nodes, F is near
// the interpolation of its eight values with each of the three at either node. The
// error is the sum of the sags from the chord in each of the three alone.

// wearCell is the wears from one node to another.
type wearCell struct {
	*wearProof
	a, b  *wearNode
	wears interval.Interval
	span  float64
}

func (p *wearProof) between(part int, a, b *wearNode) interval.Interval {
	wears := interval.Span(a.wear, b.wear)
	c := wearCell{p, a, b, wears, wears.Width()}
	leftOut := p.leftOut(a.after, wears)
	if b.after != a.after {
		leftOut = max(leftOut, p.leftOut(b.after, wears))
	}
	corners, shiftSag := c.corners()
	sag := (leftOut + shiftSag + c.stepLawSag() + c.oldWearSag()) * cushion
	first, last := a.mean.Mid(), b.mean.Mid()
	rest := corners.Add(interval.Within(sag))
	level := p.levelOn(p.parts[part])
	slope := interval.Point(last).Shift(-first).Div(interval.Point(b.wear).Shift(-a.wear))
	return interval.Function(func(wear interval.Series) interval.Series {
		mean := wear.Shift(-a.wear).Times(slope).Shift(first).Add(interval.Constant(rest))
		return p.implied(wear, level(wear), mean)
	}).Enclose(wears)
}

// corners encloses how far the interpolation lies from the chord between the middles of
// the nodes' means. It also bounds the sag that comes from where the step starts.
func (c *wearCell) corners() (offset interval.Interval, shiftSag float64) {
	nodes := [2]*wearNode{c.a, c.b}
	steps, afters := nodes[:], nodes[:]
	if c.steadyStep != nil {
		steps = steps[:1]
	}
	if c.steadyCost != nil {
		afters = afters[:1]
	}
	// means[i][j][k] starts at node i, with the step of node j and the old wear of node k.
	var means [2][2][2]interval.Interval
	for j, step := range steps {
		for k, after := range afters {
			shiftSag = max(shiftSag, c.shiftSag(step.step, after.after))
			for i, n := range nodes {
				means[i][j][k] = n.mean
				if j != min(i, len(steps)-1) || k != min(i, len(afters)-1) {
					means[i][j][k] = after.after.mean(step.step, n.wear)
				}
			}
		}
	}
	// Along the diagonal the interpolation is a cubic, with these Bernstein coefficients times 3.
	var sums [4]interval.Interval
	for corner := range 8 {
		i, j, k := corner&1, corner>>1&1, corner>>2
		sums[i+j+k] = sums[i+j+k].Add(means[i][min(j, len(steps)-1)][min(k, len(afters)-1)])
	}
	first, last := interval.Point(c.a.mean.Mid()), interval.Point(c.b.mean.Mid())
	ends := sums[0].Sub(first).Hull(sums[3].Sub(last))
	inner := sums[1].Sub(first.Scale(2).Add(last)).Hull(sums[2].Sub(last.Scale(2).Add(first)))
	// The two inner basis functions add up to ¾ at most.
	return ends.Hull(interval.Point(0)).Add(inner.Scale(0.25).Hull(interval.Point(0))), shiftSag
}

// steps returns the steps that lead from the cell to some new wears.
func (c *wearCell) steps(wears interval.Interval) interval.Interval {
	return wears.Sub(c.wears).Max(interval.Point(0))
}

// shiftSag bounds the sag of the mean of one φ, under one law of the step, as the start moves.
// Each bend of φ counts by the chance of passing it, and each jump by the sag of that chance.
func (c *wearCell) shiftSag(step profile, after *aftermath) float64 {
	sum := 0.0
	for i := after.costs.find(c.wears.Lo); i < len(after.costs); i++ {
		cost := &after.costs[i]
		sum += cost.curved * c.span * min(c.span/8, cost.width()/4) * step.mass(c.steps(cost.cell()))
		edge := c.steps(interval.Point(cost.to))
		sum += after.kinks[i] * c.span / 4 * step.mass(edge)
		if cost.to < c.wears.Hi {
			sum += after.jumps[i].Mag()
		} else {
			sum += after.jumps[i].Mag() * step.reachingSag(edge, c.span)
		}
	}
	return sum
}

// variation bounds the rise and fall of the polynomials over any part of some wears that is no longer than span.
func (a *aftermath) variation(wears interval.Interval, span float64) float64 {
	sum := 0.0
	for i := a.costs.find(wears.Lo * (1 - ulp)); i < len(a.costs) && a.costs[i].from <= wears.Hi; i++ {
		cost := &a.costs[i]
		shared := min(cost.to, wears.Hi) - max(cost.from, wears.Lo)
		sum += cost.steep * max(min(span, shared), 0)
		if cost.to <= wears.Hi {
			sum += a.jumps[i].Mag()
		}
	}
	return sum
}

// mostSagCells bounds the cells into which one bound on a sag cuts one range.
const mostSagCells = 60

// sumOver adds up a bound over cells that cover a range. A cell is cut
// while its bound is large and, by the second result, worth improving.
func (c *wearCell) sumOver(whole interval.Interval, bound func(interval.Interval) (float64, bool)) float64 {
	const small = 2 // in units of the slack of a profile
	var sum, last float64
	keep := func(interval.Interval) { sum += last }
	interval.Cover(whole, mostSagCells, func(cell interval.Interval) bool {
		var improvable bool
		last, improvable = bound(cell)
		settled := !improvable || last <= small*c.slack
		if settled {
			keep(cell)
		}
		return settled
	}, keep)
	return sum
}

// variable returns the series of the wear over the cell, as sagOf takes it.
func (c *wearCell) variable() interval.Series { return interval.Variable(c.wears, c.wears.Radius(), 2) }

// stepLawSag bounds the sag that comes from the law of the step. By
// parts, it is the sag of the step's survival, times the variation of φ.
func (c *wearCell) stepLawSag() float64 {
	if c.steadyStep != nil {
		return 0
	}
	step := c.Step.Series(c.variable())
	bound := func(steps interval.Interval) (float64, bool) {
		reached := steps.Add(c.wears)
		variation := max(c.a.after.variation(reached, steps.Width()), c.b.after.variation(reached, steps.Width()))
		if variation <= c.slack {
			return variation, false
		}
		survival := step.Survival(interval.Constant(steps))
		if survival.Coef[2].IsBounded() {
			return sagOf(survival) * variation, steps.Width() > max(steps.Lo/8, c.span)
		}
		return sagOf(survival) * variation, steps.Lo == 0 || steps.Width() > c.span/2
	}
	// The patches of one node's law already follow its shape. The first ones may be countless, and thin.
	sum, from, longest := 0.0, 0.0, interval.Point(1).Shift(-c.wears.Lo).Hi
	for i := range c.a.step {
		to := min(c.a.step[i].to, longest)
		if to > from && (to-from > c.span/2 || to == longest || i == len(c.a.step)-1) {
			sum, from = sum+c.sumOver(interval.Span(from, to), bound), to
		}
	}
	return sum
}

// oldWearSag bounds the sag that comes from the old wear in the repair's
// cost: its sag at each new wear, times the chance of landing there.
func (c *wearCell) oldWearSag() float64 {
	if c.steadyCost != nil {
		return 0
	}
	const fine = 1.0 / 32 // the width of new wears that tells the sag well enough
	old := c.variable()
	step := c.Step.Series(interval.Constant(c.wears))
	chanceOver := func(steps float64) interval.Interval { return step.Survival(interval.Number(max(steps, 0))).Value() }
	bound := func(wears interval.Interval) (float64, bool) {
		steps := c.steps(wears)
		chance := 1.0
		if steps.Lo > 0 {
			chance = chanceOver(steps.Lo * (1 - ulp)).Hi
		}
		if !wears.IsPoint() {
			chance = interval.Point(chance).Sub(chanceOver(steps.Hi)).Hi
		}
		if chance <= 0 {
			return 0, false
		}
		cost := c.failureCost(interval.Constant(wears), old, interval.Constant(c.levels(wears)))
		if cost.Coef[2].IsBounded() {
			return chance * sagOf(cost), wears.Width() > max(min(fine, steps.Lo), c.span)
		}
		return chance * sagOf(cost), wears.Width() > c.span
	}
	atFull, _ := bound(interval.Point(1))
	return c.sumOver(c.wears, bound) + c.sumOver(interval.Span(c.wears.Hi, 1), bound) + atFull
}
