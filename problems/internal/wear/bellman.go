package wear

import (
	"math"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
)

// operator is T(J)(s) = (λ·E min(r + h(s′), K + h(0)) − g)/(λ + ρ).
type operator struct {
	*problem
	h                       *approx.Curve
	rate, renewal, accuracy float64 // g, K + h(0), and the error allowed as a share of a stage's cost
}

func (p *problem) Bellman(v engine.Value, accuracy float64) engine.Operator {
	h := v.Shape.(*approx.Curve)
	return &operator{p, h, v.Rate, p.replacement + h.Eval(0), accuracy}
}

func (o *operator) Apply(state []float64) engine.Choice {
	wear := state[0]
	rate := o.failureRate.At(wear)
	tol := max(o.accuracy, 1e-13) / 20 * o.stageCost(wear)
	time := 1 / (rate + o.discountRate)
	paid := rate * o.afterFailure(wear, tol)
	return engine.Choice{Value: (paid - o.rate) * time, Time: time, Error: (10*tol*rate + 1e-15*(math.Abs(paid)+math.Abs(o.rate))) * time}
}

// stageCost is roughly what the next failure costs.
func (p *problem) stageCost(wear float64) float64 {
	step, cost := p.step.At(wear, wear), 0.0
	for _, worn := range []float64{wear, min(wear+step.CappedMean(1), 1)} {
		cost += p.repair.At(worn, wear).CappedMean(p.replacement) / 2
	}
	return max(cost, 1e-6*p.replacement)
}

// afterFailure is the expected cost from just before a failure at this wear.
func (o *operator) afterFailure(wear, tol float64) float64 {
	settle := func(worn float64) float64 {
		h := o.h.Eval(worn)
		return h + o.repair.At(worn, wear).CappedMean(o.renewal-h)
	}
	step := o.step.At(wear, wear)
	if step.Family == law.Fixed || wear == 1 {
		least, _ := step.Support()
		return settle(min(wear+least, 1))
	}
	marks := o.landmarks
	if marks == nil {
		marks = step.Landmarks()
	}
	// Working from the value at no step tames a density that is infinite at 0.
	base := settle(wear)
	excess := func(x float64) float64 { return step.Density(x) * (settle(wear+x) - base) }
	sum := step.Survival(1-wear) * (settle(1) - base)
	from, _ := step.Support()
	end := min(marks[len(marks)-1], 1-wear)
	piece, breaks := o.h.Find(wear), o.breaks
	for from < end {
		for marks[0] <= from {
			marks = marks[1:]
		}
		for len(breaks) > 0 && breaks[0]-wear <= from {
			breaks = breaks[1:]
		}
		for piece < len(o.h.Pieces) && o.h.Pieces[piece].To-wear <= from {
			piece++
		}
		to := min(marks[0], end)
		if len(breaks) > 0 {
			to = min(to, breaks[0]-wear)
		}
		if piece < len(o.h.Pieces) {
			to = min(to, o.h.Pieces[piece].To-wear)
		}
		if from == 0 && step.Family != law.Exponential && step.Family != law.Uniform {
			// x = to·w³ smooths a density that starts as a power of x.
			sum += numeric.Integrate(func(w float64) float64 { return 3 * to * w * w * excess(to*w*w*w) }, 0, 1, tol)
		} else {
			sum += numeric.Integrate(excess, from, to, tol)
		}
		from = to
	}
	return base + sum
}
