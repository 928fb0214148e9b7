package approx

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"mdptui/internal/num/numeric"
)

func fit(t *testing.T, s Scheme, dimension int, f func([]float64) float64) Function {
	t.Helper()
	if err := s.Validate(dimension); err != nil {
		t.Fatal(err)
	}
	var values []float64
	for _, node := range s.Nodes(dimension) {
		values = append(values, f(node))
	}
	return s.Fit(dimension, values)
}

// misfit is the largest error at random sorted states of [0, 2].
func misfit(got Function, dimension int, f func([]float64) float64) float64 {
	random, worst := rand.New(rand.NewPCG(1, 1)), 0.0
	for range 2000 {
		x := make([]float64, dimension)
		for j := range x {
			x[j] = 2 * random.Float64()
		}
		slices.Sort(x)
		slices.Reverse(x)
		worst = max(worst, math.Abs(got.At(x)-f(x)))
	}
	return worst
}

var uneven = []float64{0, 0.1, 0.35, 0.5, 0.9, 1, 1.3, 1.4, 1.8, 2}

func TestSplinesReproducePolynomialsOfTheirOrder(t *testing.T) {
	for order := 1; order <= MaxOrder; order++ {
		power := float64(order - 1)
		f := func(x []float64) float64 { return math.Pow(x[0]+1, power) }
		for _, method := range []Method{Spline, LeastSquares, Chebyshev} {
			curve := fit(t, Scheme{Points: uneven, Order: order, Method: method, Pieces: 3}, 1, f).(*Curve)
			slope := power * math.Pow(1.7, power-1)
			if e := misfit(curve, 1, f); e > 1e-9 || math.Abs(curve.Slope(0.7)-slope) > 1e-8 {
				t.Errorf("%s of order %d: error %v, slope %v for %v", method, order, e, curve.Slope(0.7), slope)
			}
		}
	}
}

func TestErrorFallsAtTheRateOfTheOrder(t *testing.T) {
	f := func(x []float64) float64 {
		product := 1.0
		for _, age := range x {
			product *= 1 + math.Exp(-age)
		}
		return product
	}
	for dimension := 1; dimension <= 3; dimension++ {
		for order := 1; order <= MaxOrder; order++ {
			errorWith := func(n int) float64 {
				return misfit(fit(t, Scheme{Points: numeric.Even(0, 2, n), Order: order, Method: Spline}, dimension, f), dimension, f)
			}
			if rate := math.Log2(errorWith(13) / errorWith(25)); rate < float64(order)-0.5 {
				t.Errorf("order %d in %d dimensions converges at rate %.2f", order, dimension, rate)
			}
		}
	}
}

func TestBreaksAndFreeKnotsCatchAKink(t *testing.T) {
	f := func(x []float64) float64 { return math.Abs(x[0] - 0.9) }
	if e := misfit(fit(t, Scheme{Points: uneven, Breaks: []float64{0.9}, Order: 6, Method: Spline}, 1, f), 1, f); e > 1e-12 {
		t.Errorf("broken spline: error %v", e)
	}
	if e := misfit(fit(t, Scheme{Points: numeric.Even(0, 2, 40), Order: 2, Method: LeastSquares, Pieces: 2}, 1, f), 1, f); e > 2e-3 {
		t.Errorf("free knot: error %v", e)
	}
}

func TestMonotoneCubicKeepsTheShapeWhereASplineRings(t *testing.T) {
	step := func(x []float64) float64 { return math.Tanh(30 * (x[0] - 0.95)) }
	for method, want := range map[Method]bool{Monotone: true, Spline: false, Chebyshev: false} {
		curve := fit(t, Scheme{Points: uneven, Order: 4, Method: method}, 1, step).(*Curve)
		if neverFalls, neverRises := curve.Monotone(); neverFalls != want || neverRises {
			t.Errorf("%s: never falls %v, never rises %v", method, neverFalls, neverRises)
		}
	}
}

func TestLinearConeIsBilinearOffTheDiagonalAndAffineOnIt(t *testing.T) {
	cone := fit(t, Scheme{Points: []float64{0, 1, 2}, Order: 2, Method: Spline}, 2, func(x []float64) float64 { return x[0] * x[1] })
	for _, c := range [][3]float64{{1.5, 0.25, 0.375}, {0.5, 0.25, 0.25}, {9, 0.5, 1}, {9, 9, 4}} {
		if got := cone.At(c[:2]); got != c[2] {
			t.Errorf("at %v: %v, want %v", c[:2], got, c[2])
		}
	}
}

func TestConeHoldsItsTrendExactly(t *testing.T) {
	square := Through([]float64{0, 1, 2}, []float64{0, 1, 4})
	f := func(x []float64) (sum float64) {
		for _, age := range x {
			sum += age*age + age
		}
		return sum
	}
	cone := fit(t, Scheme{Points: []float64{0, 0.7, 2}, Order: 2, Method: Spline, Trend: &Curve{[]Piece{square}}}, 7, f)
	if e := misfit(cone.Affine(2, 1), 7, func(x []float64) float64 { return 2*f(x) + 1 }); e > 1e-12 {
		t.Errorf("error %v", e)
	}
}
