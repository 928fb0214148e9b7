// Package group is opportunistic replacement of m identical units that share a
// setup cost (chapter 8 of the thesis). Just after an intervention one unit is
// new, and the state is the other m − 1 ages, oldest first.
package group

import (
	"context"
	"errors"
	"math"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
	"mdptui/problems/internal/repair"
)

const maxUnits = 8

var (
	unitsField = model.Field{Key: "units", Label: "units", Type: model.Whole, Min: 2, Max: maxUnits,
		Help: "Number m of identical units, from 2 to 8. They fail independently, and all are needed."}
	setupField = model.Field{Key: "setup_cost", Label: "setup", Type: model.Number,
		Help: "Cost C of each intervention, however many units it replaces."}
	partField = model.Field{Key: model.ReplacementCost.Key, Label: "replacement", Type: model.Number,
		Help: "Cost K of each unit that is replaced."}
	failureField = model.Field{Key: model.FailureCost.Key, Label: "failure", Type: model.Number,
		Help: "Cost κ of a failure, on top of the intervention that follows."}
)

// Kind is the group problem's entry in the catalogue.
var Kind = &model.Kind{
	Name:      "group",
	Summary:   "Several units share a setup cost. When one is replaced, which others should go with it?",
	StateHelp: "the ages of the other units, with commas",
	Fields:    []model.Field{unitsField, model.DiscountRate, setupField, partField, failureField, model.LifetimeLaw, model.TimeUnit, model.Title},
	Build:     build,
}

type problem struct {
	units        int     // m
	discountRate float64 // ρ
	setup        float64 // C
	part         float64 // K
	failure      float64 // κ
	life         *law.Lifetime
	unit         model.Unit

	// single is one unit that pays the whole setup cost by itself.
	single engine.Problem
	// oldest is an age that no unit reaches. The hazard is held as it is there.
	oldest               float64
	period               float64 // about how long a unit stays in place
	wearsOut, neverWears bool    // the hazard never falls; it never rises
	warp                 float64 // z = w^warp smooths the integrand near age 0
	plans                []plan
	plansOf              [maxUnits][]int // the plans that replace each unit
	ceiling              float64
}

func build(v *model.Values) (model.Model, error) {
	p := &problem{units: int(v.Number(unitsField)), discountRate: v.Number(model.DiscountRate), setup: v.Number(setupField),
		part: v.Number(partField), failure: v.Number(failureField), life: v.Lifetime(), unit: v.Unit(), warp: 1}
	if p.setup+p.part == 0 {
		return nil, model.Fault(partField.Key, errors.New("it and setup_cost are both 0, so replacing without end would be free; make one positive"))
	}
	single, planned, err := repair.AgeReplacement(p.life, p.setup+p.part, p.failure, p.discountRate)
	if err != nil {
		return nil, err
	}
	p.single = single
	p.oldest, p.period = p.single.Describe().To, min(planned, p.life.Scale)
	const rare = 18 // the exponent of a chance far below any tolerance that a group reaches
	for _, age := range p.life.Grid(p.oldest) {
		if level := p.life.Cumulative(age); level > 3 && level+p.discountRate*age > rare+math.Log1p(age/p.life.Scale) {
			p.oldest = age
			break
		}
	}
	p.wearsOut, p.neverWears = law.Trend(p.life.Hazard, p.life.Grid(p.oldest))
	if top := p.hazardTop(planned); !p.wearsOut && top > 1.5*planned {
		p.oldest, p.wearsOut = top, true
	}
	young := 1e-9 * p.life.Scale
	if power := math.Log2(p.life.Cumulative(2*young) / p.life.Cumulative(young)); power < 1.99 && math.Abs(power-1) > 1e-3 {
		p.warp = max(2/power, 2)
	}
	p.plans = listPlans(p)
	for i, plan := range p.plans {
		for _, unit := range plan.replaced {
			p.plansOf[unit] = append(p.plansOf[unit], i)
		}
	}
	if p.discountRate > 0 {
		p.ceiling = p.renewAllCost()
	}
	return p, nil
}

// hazardTop returns the age up to which the hazard rises, provided that it falls
// back to its level at the planned age only for the rarest units. Units that are replaced well
// before that top behave as if the hazard never fell. Otherwise it returns 0.
func (p *problem) hazardTop(planned float64) (top float64) {
	highest, falling := 0.0, false
	for _, age := range p.life.Grid(p.oldest) {
		hazard := p.life.Hazard(age)
		if falling = falling || hazard < highest; !falling {
			top, highest = age, hazard
		} else if p.life.Cumulative(age) < 5 && !(age > planned && hazard > p.life.Hazard(planned)) {
			return 0
		}
	}
	return top
}

// renewAllCost is the thesis's g₁/(1 − δ₁), for renewing every unit at each failure, less the C + K that J leaves out.
func (p *problem) renewAllCost() float64 {
	m, time, ages := float64(p.units), 0.0, p.life.Grid(p.oldest)
	for i := range len(ages) - 1 {
		time += panelRule.Apply(func(z float64) float64 { return math.Exp(-p.discountRate*z - m*p.life.Cumulative(z)) }, ages[i], ages[i+1])
	}
	return (p.failure+p.setup+m*p.part)/(p.discountRate*time) - p.setup - p.part
}

var panelRule = numeric.Gauss(2)

// byUnits holds, for each number of units, the first mesh, the default tolerance and the largest mesh of solve.
var byUnits = [maxUnits + 1]struct {
	points    int
	tolerance float64
	maxNodes  int
}{2: {9, 1e-4, 4000}, 3: {8, 1e-4, 40_000}, 4: {7, 1e-4, 30_000}, 5: {6, 1e-3, 15_000}, 6: {6, 1e-3, 27_000}, 7: {5, 1e-2, 13_000}, 8: {5, 1e-2, 7000}}

func (p *problem) Describe() engine.Description {
	size := byUnits[p.units]
	d := engine.Description{
		Criterion: engine.Discounted, DiscountRate: p.discountRate, Relative: true, Nonnegative: true,
		Dimension: p.units - 1, To: p.oldest, Open: true, Kinks: p.life.Breaks, K2: p.setup + p.part, Ceiling: p.ceiling,
		Scheme:    approx.Scheme{Points: numeric.Even(0, p.life.Scale, size.points), Order: 2, Method: approx.Spline},
		Tolerance: size.tolerance, MaxNodes: size.maxNodes,
	}
	if !p.wearsOut && p.units > 3 {
		d.MaxNodes /= p.units - 2 // every set of units is then tried at each instant
	}
	if p.neverWears {
		d.K2 += p.failure
	}
	if p.discountRate == 0 {
		d.Criterion = engine.Average
	}
	return d
}

// rates returns λ and Λ.
func (p *problem) rates(age float64) (hazard, cumulative float64) {
	if age <= p.oldest {
		return p.life.Rates(age)
	}
	hazard, cumulative = p.life.Rates(p.oldest)
	return hazard, cumulative + hazard*(age-p.oldest)
}

func (p *problem) Structure() []string {
	end := p.single.Describe().To
	verdict := "Any set of units may be the best to replace, so every set is tried."
	switch {
	case p.neverWears:
		end, verdict = p.oldest, "Replacing a working unit never pays, so the units are solved one by one."
	case p.setup == 0:
		verdict = "There is no setup cost to share, so the units are solved one by one."
	case p.wearsOut:
		verdict = "The units to replace are always the oldest few, so only those sets are tried."
	}
	return []string{p.life.DescribeHazard(p.life.Grid(end)), verdict}
}

func (p *problem) Monotone(engine.Value) error {
	return errors.New("the outer cells of a group's mesh are unbounded, so T(J) cannot be bracketed by its values at mesh points")
}

func (p *problem) Eliminate(context.Context, engine.Value, float64, float64) (engine.Cut, error) {
	return engine.Cut{}, errors.New("a unit may be due at any moment after an intervention, so no short delay can be ruled out")
}

func (p *problem) Restrict(engine.Cut) engine.Problem { return p }
