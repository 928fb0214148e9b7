package repair

import (
	"errors"
	"fmt"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/law"
	"mdptui/internal/numeric"
)

// theoremFault returns the condition of theorem 7.1 that the model breaks, if any.
func (p *problem) theoremFault() string {
	rising := func(f func(c condition) float64) bool {
		neverFalls, _ := law.Trend(func(age float64) float64 { return f(p.conditionAt(age)) }, p.near.ages)
		return neverFalls
	}
	if !rising(func(c condition) float64 { return c.hazard }) {
		return "the hazard falls somewhere"
	}
	for _, limit := range numeric.Even(0, p.replacement, 9) {
		if !rising(func(c condition) float64 { return c.hazard * c.repair.Survival(limit) }) {
			return "costly repairs grow rarer with age somewhere"
		}
	}
	if !rising(func(c condition) float64 {
		return c.costRate + c.hazard*(c.repair.CappedMean(p.replacement)-p.replacement)
	}) {
		return "c + λ(κ + E min(r,K) − K) falls somewhere"
	}
	return ""
}

func (p *problem) Structure() []string {
	verdict := "Theorem 7.1 applies: J rises with age, and one replacement age is optimal."
	if fault := p.theoremFault(); fault != "" {
		verdict = fmt.Sprintf("Theorem 7.1 does not apply, since %s. Every local minimum of H is compared.", fault)
	}
	return []string{p.life.DescribeHazard(p.near.ages), verdict}
}

// Monotone verifies that T(J) rises with age: by theorem 7.1, or else from the sign of its derivative.
func (p *problem) Monotone(v engine.Value) error {
	if neverFalls, _ := law.Trend(p.life.Hazard, p.near.ages); !neverFalls || p.tail != nil {
		return errors.New("the hazard falls somewhere, so T(J) need not be monotone")
	}
	if neverFalls, _ := v.Shape.(*approx.Curve).Monotone(); !neverFalls {
		return errors.New("J must rise with age, and this one does not; iterate with order 2 or method monotone first")
	}
	o := p.Bellman(v, 0).(*operator)
	for _, age := range numeric.Merge(0, o.Span(), p.near.ages, numeric.Subdivide(o.edges, 4)) {
		c, result := o.held(age), o.outcomeAt(age)
		pace := p.discountRate + c.hazard
		if slope := pace*(result.value-o.renewal) - o.gainIn(&c, age); result.until > age && slope < -1e-9*(pace*p.replacement+c.costRate) {
			return errors.New("T(J) falls with age somewhere, as theorem 7.1 does not hold for this model")
		}
	}
	return nil
}
