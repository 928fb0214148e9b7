// Package law holds the probability laws of lifetimes, costs and durations.
package law

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"mdptui/internal/num/numeric"
)

// Family is a kind of law.
type Family int

// The families. Fixed is a number that is not random.
const (
	Fixed Family = iota
	Weibull
	Exponential
	Gamma
	Lognormal
	LogLogistic
	Gompertz
	Uniform
)

var families = [...]struct {
	name      string
	arguments []string
}{
	Fixed:       {"", []string{"value"}},
	Weibull:     {"weibull", []string{"shape", "scale"}},
	Exponential: {"exponential", []string{"mean"}},
	Gamma:       {"gamma", []string{"shape", "scale"}},
	Lognormal:   {"lognormal", []string{"mu", "sigma"}},
	LogLogistic: {"loglogistic", []string{"shape", "scale"}},
	Gompertz:    {"gompertz", []string{"shape", "rate"}},
	Uniform:     {"uniform", []string{"min", "max"}},
}

func (f Family) String() string { return families[f].name }

// Arguments names the family's parameters, in the order of Law's A and B.
func (f Family) Arguments() []string { return families[f].arguments }

// Law is a law on [0, ∞) with numbers for its parameters.
type Law struct {
	Family Family
	A, B   float64
}

// Argument returns the parameter that has this index in its family's Arguments.
func (l Law) Argument(index int) float64 { return [...]float64{l.A, l.B}[index] }

// Survival returns P(X > x).
func (l Law) Survival(x float64) float64 {
	switch {
	case x < 0:
		return 1
	case l.Family == Fixed || l.Family == Uniform:
		least, most := l.Support()
		if x < least {
			return 1
		} else if x >= most {
			return 0
		}
		return (most - x) / (most - least)
	}
	_, cumulative := l.Rates(x)
	return math.Exp(-cumulative)
}

// Density returns the density at x > 0, within the support. A Fixed law has none.
func (l Law) Density(x float64) float64 {
	if l.Family == Uniform {
		return 1 / (l.B - l.A)
	}
	if l.Family == Gamma {
		return math.Exp(gammaLogDensity(l.A, x/l.B)) / l.B
	}
	hazard, cumulative := l.Rates(x)
	if cumulative > 700 {
		return 0
	}
	return hazard * math.Exp(-cumulative)
}

// Support returns the least and the largest value that X can take.
func (l Law) Support() (least, most float64) {
	switch l.Family {
	case Fixed:
		return l.A, l.A
	case Uniform:
		return l.A, l.B
	default:
		return 0, math.Inf(1)
	}
}

// CappedMean returns E min(X, limit).
func (l Law) CappedMean(limit float64) float64 {
	if limit <= 0 {
		return limit
	}
	a, b := l.A, l.B
	switch l.Family {
	case Fixed:
		return min(a, limit)
	case Exponential:
		return -a * math.Expm1(-limit/a)
	case Uniform:
		over := min(limit, b) - a
		if over <= 0 {
			return limit
		}
		return a + over - over*over/(2*(b-a))
	case Weibull:
		if x := math.Pow(limit/b, a); x > 1e-17 {
			return b * math.Gamma(1+1/a) * lowerGamma(1/a, x)
		}
		return limit
	case Gamma:
		return a*b*lowerGamma(a+1, limit/b) + limit*l.Survival(limit)
	case Lognormal:
		z := (math.Log(limit) - a) / b
		return math.Exp(a+b*b/2)*normalTail(b-z) + limit*normalTail(z)
	case LogLogistic:
		if odds := math.Pow(limit/b, a); a > 1.01 && odds > 1e-12 {
			mean := b * math.Pi / a / math.Sin(math.Pi/a)
			if odds < 1 {
				return mean * mathext.RegIncBeta(1/a, 1-1/a, odds/(1+odds))
			}
			return mean * (1 - mathext.RegIncBeta(1-1/a, 1/a, 1/(1+odds)))
		} else if odds < 100 { // the hypergeometric series ₂F₁(1, 1; 1 + 1/a; F)
			sum, failed := 0.0, odds/(1+odds)
			for n, term := 1.0, 1.0; term > 1e-17*sum; n++ {
				sum, term = sum+term, term*(failed*n/(n+1/a))
			}
			return limit / (1 + odds) * sum
		}
	case Gompertz:
	}
	return l.integrate(l.Survival, limit)
}

func lowerGamma(shape, x float64) float64 {
	if x > 1e3+10*shape {
		return 1
	}
	return mathext.GammaIncReg(shape, x)
}

// Undiscounted returns 1 − E exp(−ρX), accurate even where it is tiny.
func (l Law) Undiscounted(rate float64) float64 {
	switch l.Family {
	case Fixed:
		return -math.Expm1(-rate * l.A)
	case Exponential:
		return rate * l.A / (1 + rate*l.A)
	case Gamma:
		return -math.Expm1(-l.A * math.Log1p(rate*l.B))
	default:
		return rate * l.integrate(func(x float64) float64 { return l.Survival(x) * math.Exp(-rate*x) }, 45/rate)
	}
}

// integrate returns the integral of f ≤ Survival over [0, limit].
func (l Law) integrate(f func(float64) float64, limit float64) float64 {
	sum, from := 0.0, 0.0
	tol := 1e-15 * min(limit, l.Age(1))
	for _, to := range append(l.Landmarks(), limit) {
		to = min(to, limit)
		for from < to {
			next := to
			if from > 0 {
				next = min(to, 16*from)
			}
			sum, from = sum+numeric.Integrate(f, from, next, tol), next
		}
	}
	return sum
}

// Landmarks returns rising points that cut the law into parts that a
// quadrature rule cannot step over. The last leaves out less than 1e-15.
func (l Law) Landmarks() []float64 {
	if least, most := l.Support(); !math.IsInf(most, 1) {
		return []float64{least, most}
	}
	if spread := math.Sqrt(l.A); l.Family == Gamma { // its quantiles are slow to find
		marks := []float64{l.A - 8*spread, l.A - 3*spread, l.A, l.A + 3*spread + 3, l.A + 9*spread + 36}
		floats.Scale(l.B, marks)
		return slices.DeleteFunc(marks, func(x float64) bool { return x <= 0 })
	}
	middle := l.Age(1)
	marks := []float64{middle, l.Age(4), l.Age(12), l.Age(36)}
	if low := l.Age(0.02); low > middle/4 {
		marks = append([]float64{l.Age(1e-15), l.Age(1e-6), low}, marks...)
	}
	return marks
}

// Age returns the x at which the cumulative hazard reaches the given level.
func (l Law) Age(cumulative float64) float64 {
	a, b := l.A, l.B
	switch l.Family {
	case Weibull:
		return b * math.Pow(cumulative, 1/a)
	case Exponential:
		return a * cumulative
	case LogLogistic:
		return b * math.Pow(math.Expm1(cumulative), 1/a)
	case Gompertz:
		return math.Log1p(cumulative/a) / b
	case Uniform:
		return a - (b-a)*math.Expm1(-cumulative)
	case Gamma:
		return invert(l.Rates, cumulative, a*b)
	case Lognormal:
		return invert(l.Rates, cumulative, math.Exp(a))
	default:
		return a
	}
}

// invert solves Λ(x) = level from a guess. It returns +Inf if Λ stays below it.
func invert(rates func(float64) (float64, float64), level, guess float64) float64 {
	for x, round := guess, 0; round < 12; round++ { // Newton's method on log Λ against log x, which is nearly straight
		hazard, cumulative := rates(x)
		step := math.Log(level/cumulative) * cumulative / (x * hazard)
		if x *= math.Exp(step); math.Abs(step) < 1e-8 {
			return x
		} else if !(x > 1e-250 && x < 1e250) {
			break
		}
	}
	excess := func(x float64) float64 { _, cumulative := rates(x); return cumulative - level }
	low, high := guess, guess
	atLow := excess(guess)
	atHigh := atLow
	for ; atHigh < 0; atHigh = excess(high) {
		if low, atLow, high = high, atHigh, 4*high; high > 1e250 {
			return math.Inf(1)
		}
	}
	for ; atLow > 0; atLow = excess(low) {
		if high, atHigh, low = low, atLow, low/4; low < 1e-250 {
			return 0
		}
	}
	return numeric.Root(excess, low, high, atLow, atHigh, 1e-14*low)
}

// Draw returns a random value.
func (l Law) Draw(random *rand.Rand) float64 {
	switch l.Family {
	case Gamma:
		return distuv.Gamma{Alpha: l.A, Beta: 1 / l.B, Src: random}.Rand()
	case Lognormal:
		return math.Exp(l.A + l.B*random.NormFloat64())
	default:
		return l.Age(random.ExpFloat64())
	}
}
