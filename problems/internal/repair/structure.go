package repair

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

// theoremFault returns the condition of theorem 7.1 that the model breaks, if any.
func (p *problem) theoremFault() string {
	// falls returns the last age of the grid up to which f falls, or 0.
	falls := func(f func(c condition) float64) float64 {
		for i := len(p.near.ages) - 1; i > 0; i-- {
			if before, now := f(p.near.conditions[i-1]), f(p.near.conditions[i]); now < before-1e-10*math.Abs(before) {
				return p.near.ages[i]
			}
		}
		return 0
	}
	if falls(func(c condition) float64 { return c.hazard }) > 0 {
		return "the hazard falls somewhere"
	}
	for _, limit := range numeric.Even(0, p.replacement, 9) {
		if falls(func(c condition) float64 { return c.hazard * c.repair.Survival(limit) }) > 0 {
			return "costly repairs grow rarer with age somewhere"
		}
	}
	switch age := falls(func(c condition) float64 {
		return c.costRate + c.hazard*(c.repair.CappedMean(p.replacement)-p.replacement)
	}); age {
	case 0:
		return ""
	case p.near.end():
		return "the cost rate of equation 7.22 falls with age"
	default:
		return "the cost rate of equation 7.22 dips before age " + text.Number(age, 2)
	}
}

func (p *problem) Structure() []string {
	verdict := "Theorem 7.1 applies: the cost rises with age, and the policy has one threshold."
	if fault := p.theoremFault(); fault != "" && p.risesToOneAge() {
		verdict = "The conclusion of theorem 7.1 holds, one replacement age, although " + fault + "."
	} else if fault != "" {
		verdict = "Theorem 7.1 does not apply, since " + fault + ", so every local minimum of H is compared."
	}
	return []string{p.life.DescribeHazard(p.near.ages), verdict}
}

// risesToOneAge reports whether the optimal J rises all the way to a replacement age.
func (p *problem) risesToOneAge() bool {
	if p.tail != nil || p.ageless {
		return false
	}
	nodes := p.shoot(p.near, p.rate, roughly).nodes
	return nodes[0].replaced && slices.IsSortedFunc(nodes, func(older, younger node) int { return cmp.Compare(younger.h, older.h) })
}

// Monotone verifies that T(J) rises with age: by theorem 7.1, or else from the sign of its derivative.
func (p *problem) Monotone(v engine.Value) error {
	if neverFalls, _ := law.Trend(p.life.Hazard, p.near.ages); !neverFalls || p.tail != nil {
		return errors.New("the hazard falls somewhere, so T(J) need not be monotone")
	}
	if neverFalls, _ := v.Shape.(*approx.Curve).Monotone(); !neverFalls {
		return errors.New("the function must rise with age, and this one does not; iterate with order 2 or method monotone first")
	}
	o := p.operator(v)
	for _, age := range numeric.Merge(0, o.Span(), p.near.ages, numeric.Subdivide(o.edges, 4)) {
		c, result := o.held(age), o.outcomeAt(age)
		pace := p.discountRate + c.hazard
		if slope := pace*(result.value-o.renewal) - o.excessIn(&c, age); result.until > age && slope < -1e-9*(pace*p.replacement+c.costRate) {
			return errors.New("T(J) falls with age somewhere, as theorem 7.1 does not hold for this model")
		}
	}
	return nil
}
