// Package law holds the probability laws of lifetimes, costs and durations.
//
// A Law has numbers for its parameters, a Varying has formulas, and an Enclosure
// has intervals, for proofs. A Lifetime is a Law or a formula for the hazard.
package law

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"mdptui/internal/text"
)

// Law is a law on [0, ∞) with numbers for its parameters.
type Law struct {
	Family Family
	// A and B are the family's Arguments, in order.
	A, B float64
	// Location is added to a Weibull variable. It is 0 for the other families.
	Location float64
}

func fixed(value float64) Law { return Law{Family: Fixed, A: value} }

// Argument returns A, B or Location, for the index 0, 1 or 2.
func (l Law) Argument(index int) float64 { return [...]float64{l.A, l.B, l.Location}[index] }

// Text writes the law as a model file takes it.
func (l Law) Text(digits int) string {
	var values []string
	for i := range l.Family.Arguments() {
		values = append(values, text.Number(l.Argument(i), digits))
	}
	if l.Location != 0 {
		values = append(values, text.Number(l.Location, digits))
	}
	return l.Family.write(values)
}

// Survival returns P(X > x).
func (l Law) Survival(x float64) float64 {
	least, most := l.Support()
	switch {
	case x < least:
		return 1
	case x >= most:
		return 0
	case l.Family == Uniform:
		return (most - x) / (most - least)
	}
	_, cumulative := l.Rates(x)
	return math.Exp(-cumulative)
}

// Density returns the density at x > 0, within the support. A Fixed law has none.
func (l Law) Density(x float64) float64 {
	const underflows = 700 // the survival is then 0, and the hazard may be infinite
	if l.Family == Uniform {
		return 1 / (l.B - l.A)
	}
	if l.Family == Gamma {
		return math.Exp(gammaLogDensity(l.A, x/l.B)) / l.B
	}
	hazard, cumulative := l.Rates(x)
	if cumulative > underflows {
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
		return l.Location, math.Inf(1)
	}
}

// Draw returns a random value.
func (l Law) Draw(random *rand.Rand) float64 {
	switch l.Family {
	case Gamma:
		return distuv.Gamma{Alpha: l.A, Beta: 1 / l.B, Src: random}.Rand()
	case Lognormal:
		return math.Exp(l.A + l.B*random.NormFloat64())
	case Normal:
		for { // the mean is not negative, so at least half of the draws are kept
			x := l.A + l.B*random.NormFloat64()
			if !(x < 0) {
				return x
			}
		}
	default:
		return l.Age(random.ExpFloat64())
	}
}
