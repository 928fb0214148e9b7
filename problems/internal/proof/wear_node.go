package proof

import (
	"math"
	"slices"

	"mdptui/internal/model/law"
	"mdptui/internal/num/interval"
)

// aftermath encloses φ(y, s) as a function of the new wear y, for one old wear s.
// Its polynomials stand for φ, and are taken as constant from full wear on.
type aftermath struct {
	costs  profile
	slopes profile // of the polynomials
	// jumps[i] and kinks[i] are the changes of the polynomials, and of their
	// slopes, where patch i ends. The last is the change to φ at full wear.
	jumps []interval.Interval
	kinks []float64
	// slack bounds the polynomials' error, but on the rough patches, which are very thin.
	slack float64
	rough profile
}

// failureCost encloses φ. A new wear under the old one cannot occur, and is taken as equal to it.
func (p *wearProof) failureCost(wear, old, level interval.Series) interval.Series {
	saving := interval.Constant(p.renewal).Sub(level)
	return p.RepairCost.Series(wear, old.Min(wear)).CappedMean(saving).Add(level)
}

// aftermath encloses φ for an old wear, from some new wear up to 1.
func (p *wearProof) aftermath(old, from float64) *aftermath {
	a := &aftermath{}
	oldSeries := interval.Number(old)
	for i := 1; i < len(p.edges); i++ {
		cell := interval.Span(p.edges[i-1], p.edges[i])
		if cell.Hi <= from && cell.Hi < 1 {
			continue
		}
		level := p.levelOn(cell)
		cost := func(wear interval.Series) interval.Series {
			return p.failureCost(wear, oldSeries, level(wear))
		}
		allowed := func(interval.Interval) float64 { return p.slack }
		if cell.Lo < old && old < cell.Hi {
			a.costs = a.costs.extend(cost, interval.Span(cell.Lo, old), p.order, allowed)
			cell.Lo = old
		}
		a.costs = a.costs.extend(cost, cell, p.order, allowed)
	}
	full := p.failureCost(interval.Number(1), oldSeries, interval.Constant(p.level(1))).Value()
	beyond := append(slices.Clip(a.costs), flatPatch(interval.Span(1, 2), full))
	for i := range a.costs {
		jump, kink := beyond.seam(i + 1)
		a.jumps, a.kinks = append(a.jumps, jump), append(a.kinks, kink)
		a.slopes = append(a.slopes, a.costs[i].derivative())
		if a.costs[i].fitsWithin(p.slack) {
			a.slack = max(a.slack, a.costs[i].slack)
		} else {
			a.rough = append(a.rough, a.costs[i])
		}
	}
	a.slack = max(a.slack, beyond[len(a.costs)].slack)
	return a
}

// stepProfile encloses the survival of the step that a failure adds at a wear.
func (p *wearProof) stepProfile(wear float64) profile {
	const thin = 1e-4 // patches narrower than this count for less, where φ does not jump
	step := p.Step.Series(interval.Number(wear))
	allowed := func(cell interval.Interval) float64 {
		if len(p.slivers) > 0 {
			return p.slack / p.spread
		}
		return p.slack / p.spread * max(1, thin/cell.Width())
	}
	return profile{}.extend(step.Survival, interval.Span(0, 1), p.order, allowed)
}

// mean encloses the mean of the polynomials of φ after a step from a wear. By parts, it
// is their value at that wear, and each later change times the chance of getting there.
func (a *aftermath) mean(step profile, wear float64) interval.Interval {
	first := a.costs.find(wear)
	sum := around(a.costs[first].eval(wear), roundoff*a.costs[first].size)
	walk(step, a.slopes[first:], wear, func(age, piece int, from, to float64) bool {
		sum = sum.Add(overlap(&step[age], &a.slopes[first+piece], wear, from, to))
		return true
	})
	for i := first; i < len(a.costs); i++ {
		sum = sum.Add(a.jumps[i].Mul(step.reaching(interval.Point(a.costs[i].to).Shift(-wear))))
	}
	return sum
}

// wearNode is what is known of a failure at one wear.
type wearNode struct {
	wear     float64
	step     profile
	after    *aftermath
	mean     interval.Interval // of the polynomials of φ
	residual interval.Interval
}

func (p *wearProof) node(part int, wear float64) *wearNode {
	n := p.failureAt(wear, p.parts[part].Lo)
	at := interval.Number(wear)
	n.residual = p.implied(at, p.levelOn(p.parts[part])(at), interval.Constant(p.fullMean(n))).Value()
	return n
}

// failureAt starts a node whose φ is enclosed from some wear on.
func (p *wearProof) failureAt(wear, from float64) *wearNode {
	n := &wearNode{wear: wear, step: p.steadyStep, after: p.steadyCost}
	if n.step == nil {
		n.step = p.stepProfile(wear)
	}
	if n.after == nil {
		n.after = p.aftermath(wear, from)
	}
	n.mean = n.after.mean(n.step, wear)
	return n
}

// fullMean encloses F at a node.
func (p *wearProof) fullMean(n *wearNode) interval.Interval {
	return n.mean.Add(interval.Within(p.leftOut(n.after, interval.Point(n.wear))))
}

func (p *wearProof) residual(n *wearNode) (residual interval.Interval, plain float64) {
	return n.residual, n.residual.Abs().Lo / (p.FailureRate.At(n.wear) + p.DiscountRate)
}

func (p *wearProof) work(n *wearNode) int {
	const perNode = 40
	work := len(n.step) + len(n.after.costs) + perNode
	if p.steadyStep == nil {
		work += len(n.step) * patchWork(p.Step) / 2 // a survival is simpler than a mean
	}
	if p.steadyCost == nil {
		work += len(n.after.costs) * patchWork(p.RepairCost)
	}
	return work
}

// patchWork is about the work of enclosing a law's capped mean on one more patch.
func patchWork(l *law.Varying) int {
	switch l.Family() {
	case law.Fixed, law.Uniform, law.Exponential:
		return 40
	case law.Lognormal, law.Normal:
		return 80
	default: // it takes a series of many terms
		return 200
	}
}

// leftOut bounds what F has beyond the mean of the polynomials, at some wears.
func (p *wearProof) leftOut(after *aftermath, wears interval.Interval) float64 {
	sum := after.slack + p.sliverEffect(wears)
	for i := range after.rough {
		sum += after.rough[i].slack * p.chanceOfLanding(wears, after.rough[i].cell())
	}
	return sum * cushion
}

// sliverEffect bounds how far F moves, at some wears, because h is changed in the slivers.
func (p *wearProof) sliverEffect(wears interval.Interval) float64 {
	chance := 0.0
	for _, sliver := range p.slivers {
		chance += p.chanceOfLanding(wears, sliver)
	}
	return chance * p.sliverShift * cushion
}

// chanceOfLanding bounds the chance that a step from any one of some wears ends in a thin
// cell, short of full wear. The density may be infinite at 0, so the first steps count apart.
func (p *wearProof) chanceOfLanding(wears, cell interval.Interval) float64 {
	steps, width := cell.Sub(wears), cell.Width()
	if steps.Hi < 0 {
		return 0
	}
	survival := interval.Function(p.Step.Series(interval.Constant(wears)).Survival)
	chance := 0.0
	if steps.Lo < width {
		chance, steps.Lo = interval.Point(1).Sub(survival.At(width)).Hi, width
	}
	most := 0.0
	bound := func(part interval.Interval) float64 {
		series := survival(interval.Variable(part, 1, 1))
		if series.Coef[1].IsBounded() {
			return min(series.Value().Width(), series.Coef[1].Mag()*width*cushion)
		}
		return min(series.Value().Width(), 1)
	}
	keep := func(part interval.Interval) { most = max(most, bound(part)) }
	const faint, mostCells = 1e-12, 12
	steps.Hi = max(steps.Lo, steps.Hi)
	interval.Cover(steps, mostCells, func(part interval.Interval) bool {
		settled := part.Hi < 4*part.Lo || bound(part) < faint
		if settled {
			keep(part)
		}
		return settled
	}, keep)
	return math.Min(chance+2*most, 1) // the cell may lie across two parts
}

// sliverResidual encloses R less the solver's rate in a sliver, where h is
// chosen to make that 0 but for what the slivers themselves do to F.
func (p *wearProof) sliverResidual(sliver interval.Interval) interval.Interval {
	return p.FailureRate.Enclose(sliver).Mul(interval.Within(p.sliverEffect(sliver)))
}

// balanced encloses h at a wear in a sliver.
func (p *wearProof) balanced(wear float64) interval.Interval {
	return p.balance(p.FailureRate.Enclose(interval.Point(wear)), p.fullMean(p.failureAt(wear, wear)))
}

// endResidual encloses R less the solver's rate at no wear or at full wear. Units
// dwell on those two, so there h keeps the solver's own value, even in a sliver.
func (p *wearProof) endResidual(wear float64) interval.Interval {
	at, level := interval.Number(wear), interval.Constant(p.level(wear))
	mean := p.failureCost(at, at, level)
	if wear < 1 {
		mean = interval.Constant(p.fullMean(p.failureAt(wear, wear)))
	}
	return p.implied(at, level, mean).Value()
}
