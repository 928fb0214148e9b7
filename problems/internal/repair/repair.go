// Package repair is age replacement with minimal repair (chapter 7 of the
// thesis). The state is the age t of a working unit. At a failure the repair
// cost is seen, and the unit is repaired if that is under the limit u(t) = K + J(0) − J(t).
package repair

import (
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/model/formula"
	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
)

var repairField = model.Field{Key: "repair_cost", Label: "repair", Type: model.Law, Variables: []string{"t"}, AllowsNone: true,
	Help: "Cost r of a repair, which leaves the age as it is: a number, a formula in the age t, a law such as exponential(mean=2), or none."}

// Kind is the repair problem's entry in the catalogue.
var Kind = &model.Kind{
	Name:      "repair",
	Summary:   "One unit is needed for good. At what age should it be replaced, and up to what cost repaired?",
	StateHelp: "the unit's age",
	Fields: []model.Field{model.DiscountRate, model.ReplacementCost, model.FailureCost, model.OperatingCost, model.LifetimeLaw,
		repairField, model.TimeUnit, model.Title},
	Build: func(v *model.Values) (model.Model, error) {
		p := &problem{discountRate: v.Number(model.DiscountRate), replacement: v.Number(model.ReplacementCost), life: v.Lifetime(),
			failure: v.Formula(model.FailureCost), operating: v.Formula(model.OperatingCost), repair: v.Law(repairField), unit: v.Unit()}
		return p, p.survey()
	},
}

// AgeReplacement returns the classical problem: one unit, constant costs and no repair.
// It also returns roughly the best age, or +Inf.
func AgeReplacement(life *law.Lifetime, replacement, failure, discountRate float64) (engine.Problem, float64, error) {
	p := &problem{discountRate: discountRate, replacement: replacement, life: life, failure: formula.Constant(failure), operating: formula.Constant(0)}
	if err := p.survey(); err != nil {
		return nil, 0, err
	}
	return p, p.shoot(p.near, p.rate, 1e-5).replacementAge(0), nil
}

type problem struct {
	discountRate float64 // ρ
	replacement  float64 // K
	failure      formula.Formula
	operating    formula.Formula
	life         *law.Lifetime
	repair       *law.Varying // nil if no repair is allowed
	unit         model.Unit

	// far spans all ages that could matter, and near those that do: it ends at an
	// age that no unit reaches, past which the model is held as it is there.
	far, near *ageRange
	youngest  float64 // where backward integration stops: 0, unless the hazard is infinite there
	trusted   float64 // the age up to which the end of near has no effect
	typical   float64 // the age that graphs show if no replacement is planned
	rate      float64 // g, roughly
	ceiling   float64 // g₁/(1 − δ₁)
	floor     float64 // K₂
	ageless   bool    // no cost depends on the age
	// tail, if set, bounds the long-run cost rate of a model in which a unit is best kept for ever.
	tail *engine.Interval
}

// ageRange is a grid of ages, with what does not depend on J tabulated on it.
type ageRange struct {
	ages   []float64
	states []condition
	breaks []float64
}

func (r *ageRange) end() float64 { return r.ages[len(r.ages)-1] }

// condition is the model at one age.
type condition struct {
	hazard, cumulative float64
	costRate           float64 // c + λκ
	repair             law.Law
}

// noRepair is a repair that never pays.
var noRepair = law.Law{Family: law.Fixed, A: math.Inf(1)}

func (p *problem) conditionAt(age float64) condition {
	c := condition{costRate: p.operating.At(age), repair: noRepair}
	c.hazard, c.cumulative = p.life.Rates(age)
	if cost := p.failure.At(age); cost > 0 {
		c.costRate += c.hazard * cost
	}
	if p.repair != nil {
		c.repair = p.repair.At(age, age)
	}
	return c
}

// spending is the cost per unit time of a unit whose repair limit is u: c + λ(κ + E min(r,u)).
func (c *condition) spending(limit float64) float64 {
	return c.costRate + c.hazard*c.repair.CappedMean(limit)
}

func (p *problem) tabulate(end float64) *ageRange {
	r := &ageRange{ages: p.life.Grid(end)}
	r.breaks = slices.Concat(p.life.Breaks, p.failure.Breaks(r.ages), p.operating.Breaks(r.ages))
	if p.repair != nil {
		r.breaks = append(r.breaks, p.repair.Breaks(r.ages)...)
	}
	r.ages = numeric.Merge(0, end, r.ages, law.Around(r.breaks))
	r.breaks = numeric.Merge(0, end, r.breaks)
	r.breaks = r.breaks[1 : len(r.breaks)-1]
	r.states = make([]condition, len(r.ages))
	for i, age := range r.ages {
		r.states[i] = p.conditionAt(max(age, p.youngest))
	}
	return r
}

// upTo returns the range cut short at one of its ages.
func (r *ageRange) upTo(index int) *ageRange {
	count, _ := slices.BinarySearch(r.breaks, r.ages[index])
	return &ageRange{r.ages[:index+1], r.states[:index+1], r.breaks[:count]}
}

func (p *problem) Describe() engine.Description {
	d := engine.Description{
		Criterion: engine.Discounted, DiscountRate: p.discountRate, Relative: true, Nonnegative: true,
		To: p.near.end(), Open: true, Kinks: p.near.breaks, MovingMesh: true, K2: p.floor, Ceiling: p.ceiling,
		Scheme: approx.Scheme{Points: numeric.Even(0, p.typical, 10), Order: 2, Method: approx.Spline},
	}
	if p.discountRate == 0 {
		d.Criterion = engine.Average
	}
	return d
}
