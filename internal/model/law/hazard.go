package law

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// uniformMargin is the share of a uniform law's width, at its end, over which
// its hazard is held finite. That moves the mean by under 1e-12 of the width.
const uniformMargin = 1e-6

// Rates returns the hazard λ(t) and the cumulative hazard Λ(t). Both stay
// accurate where the survival is too small for a float64.
func (l Law) Rates(t float64) (hazard, cumulative float64) {
	a, b := l.A, l.B
	if t <= 0 {
		return l.initialHazard(), 0
	}
	switch l.Family {
	case Weibull:
		if cumulative = t / b; a == 2 {
			return 2 * cumulative / b, cumulative * cumulative
		}
		cumulative = math.Exp(a * math.Log(cumulative))
		return a * cumulative / t, cumulative
	case Gamma:
		hazard, cumulative = gammaRates(a, t/b)
		return hazard / b, cumulative
	case Lognormal:
		hazard, cumulative = normalRates((math.Log(t) - a) / b)
		return hazard / (b * t), cumulative
	case LogLogistic:
		logOdds := a * math.Log(t/b)
		return a / t / (1 + math.Exp(-logOdds)), max(logOdds, 0) + math.Log1p(math.Exp(-math.Abs(logOdds)))
	case Gompertz:
		return a * b * math.Exp(b*t), a * math.Expm1(b*t)
	case Uniform:
		if t < a {
			return 0, 0
		}
		held := min(t, b-uniformMargin*(b-a))
		return 1 / (b - held), -math.Log1p(-(held-a)/(b-a)) + (t-held)/(b-held)
	default:
		return 1 / a, t / a
	}
}

func (l Law) initialHazard() float64 {
	switch l.Family {
	case Exponential:
		return 1 / l.A
	case Gompertz:
		return l.A * l.B
	case Weibull, Gamma, LogLogistic:
		return math.Pow(0, l.A-1) / l.B
	case Uniform:
		if l.A == 0 {
			return 1 / l.B
		}
	case Fixed, Lognormal:
	}
	return 0
}

func gammaLogDensity(shape, x float64) float64 {
	logGamma, _ := math.Lgamma(shape)
	return (shape-1)*math.Log(x) - x - logGamma
}

func gammaRates(shape, x float64) (hazard, cumulative float64) {
	logDensity := gammaLogDensity(shape, x)
	if x < shape+1+2*math.Sqrt(shape) {
		density := math.Exp(logDensity)
		failed := gammaFailed(shape, x, density)
		return density / (1 - failed), -math.Log1p(-failed)
	}
	// Legendre's continued fraction for x·hazard, by Lentz's method.
	term := x + 1 - shape
	fraction, c, d := term, term, 0.0
	for i := 1.0; i < 2000; i++ {
		numerator := -i * (i - shape)
		term += 2
		c, d = term+numerator/c, 1/(term+numerator*d)
		if fraction *= c * d; math.Abs(c*d-1) < 4e-16 {
			break
		}
	}
	return fraction / x, math.Log(fraction/x) - logDensity
}

// gammaFailed is P(X ≤ x). Its series reuses the density, which is most of the work at an ordinary shape.
func gammaFailed(shape, x, density float64) float64 {
	if shape < 0.2 || shape > 50 || x < 1e-100 {
		return mathext.GammaIncReg(shape, x)
	}
	sum := 0.0
	for term, next := x/shape, shape+1; term > 1e-17*sum; next++ {
		sum, term = sum+term, term*(x/next)
	}
	return density * sum
}

func normalTail(z float64) float64 { return math.Erfc(z/math.Sqrt2) / 2 }

func normalRates(z float64) (hazard, cumulative float64) {
	logDensity := -z*z/2 - math.Log(2*math.Pi)/2
	switch {
	case z < 0:
		failed := normalTail(-z)
		return math.Exp(logDensity) / (1 - failed), -math.Log1p(-failed)
	case z < 12:
		tail := normalTail(z)
		return math.Exp(logDensity) / tail, -math.Log(tail)
	}
	hazard = z // Laplace's continued fraction
	for i := 16.0; i > 0; i-- {
		hazard = z + i/hazard
	}
	return hazard, math.Log(hazard) - logDensity
}
