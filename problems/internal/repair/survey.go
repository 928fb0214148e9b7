package repair

import (
	"errors"
	"math"
	"slices"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
)

// unreachable is the exponent of the discounted chance of an age past which the model no longer matters.
const unreachable = 36

// survey solves the model roughly over all ages, to find the range of ages that it needs.
func (p *problem) survey() error {
	if !numeric.Finite(p.life.Hazard(0)) {
		p.youngest = max(p.life.Age(1e-16), 1e-55*p.life.Scale)
	}
	end, fault := p.farEnd()
	if end < 1e-9*p.life.Scale && fault != nil {
		return fault
	}
	p.far = p.tabulate(end)
	neverFalls, neverRises := law.Trend(p.life.Hazard, p.far.ages)
	p.ageless = neverFalls && neverRises && p.failure.IsConstant() && p.operating.IsConstant() && (p.repair == nil || p.repair.IsConstant())
	p.ageless = p.ageless || !slices.ContainsFunc(p.far.states, func(c condition) bool { return c.spending(p.replacement) > 0 })
	p.rate = p.bestAgeRule()
	var reach func(age float64) float64
	if first := p.far.states[0]; p.ageless {
		p.rate = first.spending(p.replacement)
	} else if limit, isLeast := p.tailRate(); isLeast && fault == nil {
		p.tail, p.rate = &limit, (limit.Lower+limit.Upper)/2
	} else {
		path := p.shootUntilLevel(p.far, min(p.rate, limit.Lower*(1-1e-9)), 1e-5)
		p.rate, reach = path.rate, path.at
	}
	if !p.findRange(reach) {
		if fault != nil {
			return fault
		}
		if p.discountRate == 0 && p.tail == nil && !p.ageless {
			return model.Fault(model.LifetimeLaw.Key, errors.New("its tail is so long that the long-run cost rate rests on ages too great to compute; give a positive discount_rate"))
		}
	}
	p.floor = p.replacement
	for _, c := range p.near.states {
		if c.hazard > 0 {
			p.floor = min(p.floor, c.spending(p.replacement)/c.hazard)
		}
	}
	return nil
}

// farEnd returns the oldest age to consider, and the fault of a formula that ends the range there, if one does.
func (p *problem) farEnd() (float64, error) {
	end := 1e40 * p.life.Scale
	if p.discountRate > 0 {
		end = min(end, max(3*unreachable/p.discountRate, min(p.life.Age(3*unreachable), 1e5*p.life.Scale)))
	}
	requirements := []model.Requirement{model.NotNegative(model.FailureCost, p.failure), model.NotNegative(model.OperatingCost, p.operating)}
	if p.repair != nil {
		requirements = append(requirements, model.Requirement{Key: repairField.Key, Check: func(age float64) error { return p.repair.Check(age, age) }})
	}
	grid := p.life.Grid(end)
	at, fault := model.FirstFault(grid, "age", requirements...)
	if err := p.life.Check(min(at, end)); err != nil {
		at, fault = numeric.Boundary(func(age float64) bool { return p.life.Check(age) != nil }, 0, min(at, end)), model.Fault(model.LifetimeLaw.Key, err)
	}
	if fault != nil {
		end = at * (1 - 1e-6)
	}
	// An age at which failures or costs come this fast is never reached.
	overwhelming := func(age float64) bool {
		c := p.conditionAt(age)
		return age > p.life.Scale && !(max(c.hazard, c.costRate/p.replacement)*p.life.Scale < 1e60)
	}
	if i := slices.IndexFunc(grid, func(age float64) bool { return age < end && overwhelming(age) }); i > 0 {
		return numeric.Boundary(overwhelming, grid[i-1], grid[i]) * (1 - 1e-9), nil
	}
	return end, fault
}

// bestAgeRule returns roughly the cost rate of the best age replacement without
// repair. It also sets the ceiling, g₁/(1 − δ₁), which is that rule's cost (7.7).
func (p *problem) bestAgeRule() float64 {
	ages, states := p.far.ages, p.far.states
	alive := func(i int) float64 { return math.Exp(-p.discountRate*ages[i] - states[i].cumulative) }
	var cost, time, failed float64
	rate, ceiling := math.Inf(1), math.Inf(1)
	for i := 1; i < len(ages) && alive(i-1) > 1e-18; i++ {
		width, mid := ages[i]-ages[i-1], (ages[i]+ages[i-1])/2
		exponent := max(states[i].cumulative-states[i-1].cumulative, 0)
		mean := alive(i - 1) // of the discounted survival over the interval
		if total := exponent + p.discountRate*width; total > 0 {
			mean *= -math.Expm1(-total) / total
		}
		time, failed = time+mean*width, failed+mean*exponent
		cost += mean * (width*p.operating.At(mid) + exponent*p.failure.At(mid))
		rate = min(rate, (cost+p.replacement*(failed+alive(i)))/time)
		ceiling = min(ceiling, (cost+p.replacement*(1+alive(i)))/(p.discountRate*time))
	}
	p.ceiling = ceiling * 1.005 // the margin covers this rough quadrature
	return rate * 1.01
}

// tailRate bounds the long-run cost rate of keeping one unit for ever, and
// reports whether no policy that replaces does better.
func (p *problem) tailRate() (limit engine.Interval, isLeast bool) {
	none := engine.Interval{Lower: math.Inf(1), Upper: math.Inf(1)}
	if p.discountRate > 0 || p.repair == nil {
		return none, false
	}
	rateAt := func(lives float64) float64 {
		c := p.conditionAt(lives * p.life.Scale)
		return c.spending(1e200)
	}
	farther, farthest := rateAt(1e70), rateAt(1e140)
	doubt := math.Abs(farthest - farther)
	if !(farthest <= 1.001*farther) || !numeric.Finite(doubt) {
		return none, false
	}
	limit = engine.Interval{Lower: max(farthest-doubt, 0), Upper: farthest + doubt}
	if farthest < 1e-3*farther && farthest < 1e-12*p.rate {
		limit = engine.Interval{}
	}
	if limit.Lower > p.rate {
		return limit, false
	}
	return limit, limit.Lower == 0 || p.shoot(p.far, limit.Lower*(1-1e-9), 1e-5).level >= 0
}

// findRange cuts the far range at the first age that is out of reach, given h by age, and reports whether there is one.
func (p *problem) findRange(h func(age float64) float64) bool {
	ages, states := p.far.ages, p.far.states
	p.near, p.trusted, p.typical = p.far, p.far.end(), min(p.far.end(), 10*p.life.Scale)
	var replaced, earlierShare float64 // the exponent of being replaced at a failure, and its share of the hazard
	for i := 1; i < len(ages); i++ {
		share := 1.0
		if h != nil && p.repair != nil && states[i].cumulative > 0.01 { // before that, it hardly counts
			share = states[i].repair.Survival(p.replacement - h(ages[i]))
		}
		replaced += min(share, earlierShare) * (states[i].cumulative - states[i-1].cumulative)
		earlierShare = share
		exponent := replaced + p.discountRate*ages[i]
		if h != nil && p.discountRate*ages[i] < 1 {
			exponent -= math.Log1p(ages[i] / p.life.Scale) // a rare old age may last long
		}
		if exponent < 5 || states[i].cumulative < 1 && ages[i] < 10*p.life.Scale {
			p.typical = ages[min(i+1, len(ages)-1)]
		}
		if exponent < unreachable/2 {
			p.trusted = ages[i]
		}
		if exponent > unreachable && (states[i].cumulative > unreachable || ages[i] > 1e4*p.life.Scale) {
			p.near = p.far.upTo(i)
			return true
		}
		if i == len(ages)-1 && exponent > 21 {
			return true
		}
	}
	return states[len(ages)-1].hazard*p.life.Scale > 1e50
}
