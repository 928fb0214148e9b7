package wear

import (
	"math"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
)

// operator is the Bellman operator T for one g and h. A stage runs to the next failure:
//
//	T(h)(s) = (λ·E payoff(s′) − g)/(λ + ρ),  payoff(s′) = E min(r + h(s′), K + h(0)),
//
// where s′ is the wear after it. Both the step's density and the payoff are tabulated as
// polynomials, so that a fixed rule integrates their product. A table is shared by all wears
// unless the model makes it depend on the wear before the failure.
type operator struct {
	*problem
	h        *approx.Curve
	rate     float64 // g
	renewal  float64 // K + h(0): the cost from the moment of a replacement
	accuracy float64 // the error allowed, as a share of a stage's cost
	payoffs  []panel // from full wear down, if they are shared
}

// finestAccuracy is the last that rounding leaves room for.
const finestAccuracy = 1e-13

func (p *problem) Bellman(v engine.Value, accuracy float64) engine.Operator {
	o := p.operator(v)
	o.accuracy = accuracy
	if p.sharesPayoffs() {
		o.payoffs = o.payoffsAfter(0, 1)
	}
	return o
}

// operator returns what is enough for the repair limits, without the tables that T needs.
func (p *problem) operator(v engine.Value) *operator {
	h := v.Shape.(*approx.Curve)
	return &operator{problem: p, h: h, rate: v.Rate, renewal: p.replacement + h.Eval(0)}
}

func (p *problem) sharesPayoffs() bool {
	return p.step.Family() != law.Fixed && !p.repair.Uses(oldWear)
}

func (o *operator) Apply(state []float64) engine.Choice {
	const rounding = 1e-15
	wear := state[0]
	choice := o.choiceWith(wear, o.stepsAt(wear))
	paid := choice.Value + o.rate*choice.Time
	choice.Error = rounding * (math.Abs(paid) + math.Abs(o.rate)*choice.Time)
	choice.Error += o.tolerance(wear) * o.failureRate.At(wear) * choice.Time
	return choice
}

// tolerance is the error allowed in the expected payoff after a wear.
func (o *operator) tolerance(wear float64) float64 {
	return max(o.accuracy, finestAccuracy) / 2 * o.stageCost(wear)
}

// stepsAt returns the table of the step from a wear, or nil if that is not random.
func (o *operator) stepsAt(wear float64) *stepTable {
	const margin = 1e3 // payoffs may differ by many times the cost of a stage
	if o.steps != nil {
		return o.steps
	}
	step := o.step.At(wear, wear)
	if step.Family == law.Fixed {
		return nil
	}
	return tabulateSteps(step, 1-wear, max(o.accuracy/margin, finestSteps))
}

// choiceWith is T at a wear, given the table of its step.
func (o *operator) choiceWith(wear float64, steps *stepTable) engine.Choice {
	var expected float64
	if steps == nil || wear == 1 {
		expected = o.payoff(o.landing(wear), wear)
	} else {
		expected = o.expectedPayoff(wear, steps)
	}
	failures := o.failureRate.At(wear)
	time := 1 / (failures + o.discountRate)
	return engine.Choice{Value: (failures*expected - o.rate) * time, Time: time}
}

// payoff is the cost from just after a failure that took the wear from old to worn.
func (o *operator) payoff(worn, old float64) float64 {
	h := o.h.Eval(worn)
	return h + o.repair.At(worn, old).CappedMean(o.renewal-h)
}

var cellRule = numeric.Gauss(7)

// expectedPayoff integrates over the step. It measures payoffs from that of
// no step, so that it errs in proportion to their change and not to their size.
func (o *operator) expectedPayoff(wear float64, steps *stepTable) float64 {
	payoffs, densities := o.payoffs, steps.panels
	if !o.sharesPayoffs() {
		payoffs = o.payoffsAfter(wear, min(wear+steps.longest(), 1))
	}
	base := o.payoff(wear, wear)
	sum := steps.law.Survival(1-wear) * (o.payoff(1, wear) - base)
	// Both lists go from long steps to short ones. Each turn uses up the panel that ends first.
	for len(payoffs) > 0 && len(densities) > 0 {
		payoff, density := &payoffs[0], &densities[0]
		from, to := max(payoff.from-wear, density.from), min(payoff.to-wear, density.to)
		if from < to {
			for i, node := range cellRule.Nodes {
				step := from + node*(to-from)
				weight := cellRule.Weights[i] * (to - from)
				sum += weight * density.At(step) * (payoff.At(wear+step) - base)
			}
		}
		if payoff.from-wear > density.from {
			payoffs = payoffs[1:]
		} else {
			densities = densities[1:]
		}
	}
	return base + sum
}
