package numeric

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// Rule is a quadrature rule on [0, 1].
type Rule struct{ Nodes, Weights []float64 }

// Gauss returns the Gauss–Legendre rule with n nodes.
func Gauss(n int) Rule {
	rule := Rule{make([]float64, n), make([]float64, n)}
	quad.Legendre{}.FixedLocations(rule.Nodes, rule.Weights, 0, 1)
	return rule
}

// Apply integrates f over [a, b].
func (r Rule) Apply(f func(float64) float64, a, b float64) float64 {
	sum := 0.0
	for i, node := range r.Nodes {
		sum += r.Weights[i] * f(a+node*(b-a))
	}
	return sum * (b - a)
}

var adaptiveRule = Gauss(6)

// Integrate returns the integral of f over [a, b] to within about tol, or
// 1e-13 of its size. It never evaluates f at a or b, and its work is bounded.
func Integrate(f func(float64) float64, a, b, tol float64) float64 {
	if !(a < b) {
		return 0
	}
	budget := 400
	return bisectIntegral(f, a, b, adaptiveRule.Apply(f, a, b), tol, &budget)
}

func bisectIntegral(f func(float64) float64, a, b, whole, tol float64, budget *int) float64 {
	// The split is off centre, so that a kink cannot hide at a panel's end at two levels running.
	mid := a + 0.46875*(b-a)
	left, right := adaptiveRule.Apply(f, a, mid), adaptiveRule.Apply(f, mid, b)
	*budget--
	if *budget <= 0 || !(math.Abs(left+right-whole) > max(tol, 1e-13*(math.Abs(left)+math.Abs(right)))) {
		return left + right
	}
	// Right first: singular points lie at the left end, and may use up the budget.
	right = bisectIntegral(f, mid, b, right, tol, budget)
	return right + bisectIntegral(f, a, mid, left, tol, budget)
}
