// Package wear is repair or replacement of a unit whose wear s, from 0 to 1,
// jumps at each failure (section 5.5 of the thesis).
package wear

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/model/formula"
	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

var (
	rateField = model.Field{Key: "failure_rate", Label: "failure rate", Type: model.Formula, Variables: []string{"s"},
		Help: "Failures per unit of time, λ. A number, or a formula in the wear s, which runs from 0 (new) to 1."}
	stepField = model.Field{Key: "wear_step", Label: "wear step", Type: model.Law, Variables: []string{"s"},
		Help: "Wear that a failure adds: a number, or a law such as exponential(mean=0.15). It may depend on the wear s."}
	repairField = model.Field{Key: "repair_cost", Label: "repair", Type: model.Law, Variables: []string{"s", "s0"},
		Help: "Cost r of a repair: a formula or a law, such as uniform(min=0, max=s), in the new wear s and the old wear s0."}
)

// Kind is the wear problem's entry in the catalogue.
var Kind = &model.Kind{
	Name:      "wear",
	Summary:   "Each failure adds wear to a unit. Up to what cost should it be repaired?",
	StateHelp: "the wear after a failure, from 0 to 1",
	Fields:    []model.Field{model.DiscountRate, model.ReplacementCost, rateField, stepField, repairField, model.TimeUnit, model.Title},
	Build:     build,
}

type problem struct {
	discountRate float64         // ρ
	replacement  float64         // K
	failureRate  formula.Formula // λ
	step, repair *law.Varying
	breaks       []float64 // wears at which a formula jumps or kinks
	landmarks    []float64 // of the step's law, if that is the same at every wear
	fastest      float64   // the largest λ
	floor        float64   // the least E min(r, K)
	free         bool      // a new unit never fails, or no repair costs anything
}

// wears is the grid on which the model is checked.
var wears = numeric.Even(0, 1, 257)

func build(v *model.Values) (model.Model, error) {
	p := &problem{discountRate: v.Number(model.DiscountRate), replacement: v.Number(model.ReplacementCost),
		failureRate: v.Formula(rateField), step: v.Law(stepField), repair: v.Law(repairField)}
	p.breaks = numeric.Merge(0, 1, p.failureRate.Breaks(wears), p.step.Breaks(wears), p.repair.Breaks(wears))
	grid := numeric.Merge(0, 1, wears, p.breaks)
	p.breaks, p.floor = p.breaks[1:len(p.breaks)-1], p.replacement
	_, err := model.FirstFault(grid, "wear", model.NotNegative(rateField, p.failureRate),
		model.Requirement{Key: stepField.Key, Check: func(s float64) error { return p.step.Check(s, s) }},
		model.Requirement{Key: repairField.Key, Check: func(s float64) error {
			for i := range 9 {
				if err := p.repair.Check(s, s*float64(i)/8); err != nil {
					return err
				}
			}
			return nil
		}})
	if err != nil {
		return nil, err
	}
	dearest := 0.0
	for _, s := range grid {
		rate := p.failureRate.At(s)
		if rate == 0 && p.discountRate == 0 {
			return nil, model.Fault(rateField.Key, fmt.Errorf("it is 0 at wear %s, where a unit would run free for ever; make it positive, or give a positive discount_rate", text.Number(s, 4)))
		}
		p.fastest = max(p.fastest, rate)
		for _, old := range []float64{0, s / 2, s} {
			cost := p.repair.At(s, old).CappedMean(p.replacement)
			p.floor, dearest = min(p.floor, 0.9*cost), max(dearest, cost) // the margin covers what the grid misses
		}
	}
	p.free = p.failureRate.At(0) == 0 || dearest == 0 && p.repair.IsConstant()
	if p.step.IsConstant() {
		p.landmarks = p.step.At(0, 0).Landmarks()
	}
	return p, nil
}

func (p *problem) Describe() engine.Description {
	d := engine.Description{
		Criterion: engine.Average, DiscountRate: p.discountRate, Relative: true, Nonnegative: true, To: 1, Kinks: p.breaks, K2: p.floor,
		Scheme: approx.Scheme{Points: numeric.Even(0, 1, 11), Order: 2, Method: approx.Spline},
	}
	if p.discountRate > 0 {
		d.Criterion, d.Alpha = engine.Discounted, math.Max(p.fastest/(p.fastest+p.discountRate), 1e-300)
	}
	return d
}

// monotoneFault returns the condition of section 5.5 that the model breaks, if any.
func (p *problem) monotoneFault() string {
	rises := func(f func(float64) float64) bool { neverFalls, _ := law.Trend(f, wears); return neverFalls }
	levels := numeric.Even(0, 1, 17)
	switch {
	case !rises(p.failureRate.At):
		return "the failure rate falls somewhere"
	case slices.ContainsFunc(levels, func(level float64) bool {
		return !rises(func(s float64) float64 { return p.step.At(s, s).Survival(level - s) })
	}):
		return "a worn unit may end up less worn than a newer one"
	case slices.ContainsFunc(levels, func(level float64) bool {
		dearer := func(s, old float64) float64 { return p.repair.At(s, old).Survival(level * p.replacement) }
		return slices.ContainsFunc(levels, func(other float64) bool {
			return !rises(func(s float64) float64 { return dearer(max(s, other), other) }) || !rises(func(old float64) float64 { return dearer(other, min(old, other)) })
		})
	}):
		return "repairs get cheaper with wear somewhere"
	}
	return ""
}

func (p *problem) Structure() []string {
	if fault := p.monotoneFault(); fault != "" {
		return []string{"The cost need not rise with wear, since " + fault + "."}
	}
	return []string{"Wear never makes failures rarer or repairs cheaper, so the cost never falls with it and the repair limit never rises (section 5.5)."}
}

func (p *problem) Monotone(v engine.Value) error {
	if fault := p.monotoneFault(); fault != "" {
		return errors.New(fault + ", so T(J) need not be monotone")
	}
	h := v.Shape.(*approx.Curve)
	if neverFalls, _ := h.Monotone(); !neverFalls || v.Rate+p.discountRate*h.Eval(0) < 0 {
		return errors.New("the function must be positive and rise with wear, and this one does not; iterate with order 2 or method monotone first")
	}
	return nil
}

func (p *problem) Eliminate(context.Context, engine.Value, float64, float64) (engine.Cut, error) {
	return engine.Cut{}, errors.New("the only choice is to repair or replace, which the repair limit already settles, and there is no delay to shorten")
}

func (p *problem) Restrict(engine.Cut) engine.Problem { return p }
