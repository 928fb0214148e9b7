// Package horizon is replacement over a finite horizon (chapter 6 of the
// thesis): a new unit goes in at time τ, and the action is the delay d to its planned replacement.
package horizon

import (
	"errors"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/model/formula"
	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
)

var (
	horizonField = model.Field{Key: "horizon", Label: "horizon", Type: model.Number, Positive: true,
		Help: "Time T for which a working unit is needed. Nothing is paid after it."}
	defectiveField = model.Field{Key: "defective", Label: "defective", Type: model.Number, Default: "0", Max: 1, BelowMax: true,
		Help: "Share F₀ of new units that are dead on arrival, from 0 to below 1."}
)

// Kind is the horizon problem's entry in the catalogue.
var Kind = &model.Kind{
	Name:      "horizon",
	Summary:   "One unit is needed until a fixed date. When should each new unit be replaced?",
	StateHelp: "the time at which a new unit goes in",
	Fields: []model.Field{horizonField, model.DiscountRate, model.ReplacementCost, model.FailureCost, model.OperatingCost,
		model.LifetimeLaw, defectiveField, model.TimeUnit, model.Title},
	Build: build,
}

type problem struct {
	horizon      float64 // T
	discountRate float64 // ρ
	replacement  float64 // K
	defective    float64 // F₀
	failure      formula.Formula
	operating    formula.Formula
	life         *law.Lifetime
	unit         model.Unit

	ages   []float64 // a grid over the ages that matter
	breaks []float64 // ages at which a formula jumps or kinks
	stage  *stage
	// lastStart is the latest τ that is told apart from T. It is just below T
	// if the hazard is infinite at 0, for then V falls faster than float64 can follow.
	lastStart float64
	minDelay  float64 // d₀: shorter delays are eliminated
}

func build(v *model.Values) (model.Model, error) {
	p := &problem{horizon: v.Number(horizonField), discountRate: v.Number(model.DiscountRate), replacement: v.Number(model.ReplacementCost),
		defective: v.Number(defectiveField), failure: v.Formula(model.FailureCost), operating: v.Formula(model.OperatingCost),
		life: v.Lifetime(), unit: v.Unit()}
	reach := min(p.horizon, p.life.Age(negligibleExponent))
	if err := p.life.Check(reach); err != nil {
		return nil, model.Fault(model.LifetimeLaw.Key, err)
	}
	if reach < 1e-5*p.horizon {
		return nil, model.Fault(horizonField.Key, errors.New("it is past the limit of 100,000 longest lifetimes; check the time unit, or use the repair problem, which has no end"))
	}
	p.ages = p.life.Grid(reach)
	_, err := model.FirstFault(p.ages, "age", model.NotNegative(model.FailureCost, p.failure), model.NotNegative(model.OperatingCost, p.operating))
	if err != nil {
		return nil, err
	}
	p.breaks = numeric.Merge(0, reach, p.life.Breaks, p.failure.Breaks(p.ages), p.operating.Breaks(p.ages))
	if p.lastStart = p.horizon; !numeric.Finite(p.life.Hazard(0)) {
		p.lastStart *= 1 - 1e-8
	}
	if p.discountRate > 0 {
		reach = min(reach, negligibleExponent/p.discountRate)
	}
	p.stage = tabulate(p, reach)
	return p, nil
}

func (p *problem) Describe() engine.Description {
	d := engine.Description{
		Criterion: engine.Discounted, To: p.horizon, Initial: p.replacement, K1: p.replacement, Nonnegative: true,
		Scheme: approx.Scheme{Points: numeric.Even(0, p.horizon, 21), Order: 2, Method: approx.Spline},
	}
	if p.discountRate == 0 {
		d.Criterion = engine.Total
	}
	kinks := []float64{p.lastStart}
	for _, age := range p.breaks {
		kinks = append(kinks, p.horizon-age)
	}
	kinks = numeric.Merge(0, p.horizon, kinks)
	d.Kinks = kinks[1 : len(kinks)-1]
	// Planning nothing from time 0 gives the thesis's g₁ and δ₁.
	whole := p.stage.upTo(p.stage.reach())
	d.Ceiling = whole.cost / (p.discountRate*whole.time + whole.alive)
	if p.minDelay > 0 {
		d.Alpha = p.contraction(p.minDelay)
	}
	return d
}

// contraction is the largest expected discount of a stage whose delay is at least d (6.29).
func (p *problem) contraction(delay float64) float64 {
	if delay >= p.horizon {
		whole := p.stage.upTo(p.stage.reach())
		return max(1-p.discountRate*whole.time-whole.alive, 1e-300)
	}
	return 1 - p.discountRate*p.stage.upTo(min(delay, p.stage.reach())).time
}

// costRate is c + λκ: what a working unit of this age costs per unit time.
func (p *problem) costRate(age float64) float64 {
	rate := p.operating.At(age)
	if cost := p.failure.At(age); cost > 0 {
		rate += p.life.Hazard(age) * cost
	}
	return rate
}

func (p *problem) Structure() []string {
	return []string{p.life.DescribeHazard(p.ages), "V falls with time (section 6.4), so the monotone check applies to any V that does."}
}

// Monotone holds for any falling, non-negative V (section 6.4).
func (p *problem) Monotone(v engine.Value) error {
	curve := v.Shape.(*approx.Curve)
	if _, neverRises := curve.Monotone(); !neverRises || curve.Eval(p.horizon) < 0 {
		return errors.New("the function must fall with time and stay positive, and this one does not; iterate with order 2 or method monotone first")
	}
	return nil
}
