package approx

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"mdptui/internal/num/numeric"
)

func fitBox(t *testing.T, s Scheme, modes int, f func([]float64) float64) *Box {
	t.Helper()
	if err := s.ValidateBox(modes); err != nil {
		t.Fatal(err)
	}
	var values []float64
	for _, node := range s.BoxNodes(modes) {
		values = append(values, f(node))
	}
	return s.FitBox(modes, values)
}

// boxMisfit is the largest error at random states of a scheme's box.
func boxMisfit(got Function, s Scheme, modes int, f func([]float64) float64) (worst float64) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		var x []float64
		for _, axis := range s.Axes() {
			from, to := axis.Points[0], axis.Points[len(axis.Points)-1]
			x = append(x, from+(to-from)*random.Float64())
		}
		if modes > 0 {
			x = append(x, float64(random.IntN(modes)))
		}
		worst = max(worst, math.Abs(got.At(x)-f(x)))
	}
	return worst
}

var unlikeAxes = []Axis{{Points: uneven}, {Points: numeric.Even(-3, 1, 7)}, {Points: numeric.Even(5, 6, 8)}}

func TestABoxReproducesPolynomialsOfItsOrderInEachMode(t *testing.T) {
	for order := 1; order <= MaxOrder; order++ {
		for dimension := 1; dimension <= len(unlikeAxes); dimension++ {
			f := func(x []float64) float64 {
				product := 1 + x[dimension]
				for j, coordinate := range x[:dimension] {
					product *= math.Pow(coordinate/4+float64(j)/10, float64(order-1))
				}
				return product
			}
			s := Scheme{Order: order, Method: Spline}.WithAxes(unlikeAxes[:dimension])
			box := fitBox(t, s, 3, f)
			if e := boxMisfit(box, s, 3, f); e > 1e-11 {
				t.Errorf("order %d on %d coordinates: error %v", order, dimension, e)
			}
			scaled := func(x []float64) float64 { return 2*f(x) - 5 }
			if e := boxMisfit(box.Affine(2, -5), s, 3, scaled); e > 1e-10 {
				t.Errorf("order %d on %d coordinates: error %v once scaled", order, dimension, e)
			}
		}
	}
}

func TestABoxFollowsAKinkAtABreakAndIsConstantOutside(t *testing.T) {
	f := func(x []float64) float64 { return x[0] * x[0] * math.Abs(x[1]+1) }
	axes := []Axis{{Points: uneven}, {Points: numeric.Even(-3, 1, 9), Breaks: []float64{-1}}}
	s := Scheme{Order: 4, Method: Spline}.WithAxes(axes)
	box := fitBox(t, s, 0, f)
	if e := boxMisfit(box, s, 0, f); e > 1e-12 {
		t.Errorf("error %v", e)
	}
	if got := box.At([]float64{9, -7}); math.Abs(got-8) > 1e-12 {
		t.Errorf("outside it is %v, want the corner's 8", got)
	}
}

func TestABadBoxIsRefused(t *testing.T) {
	wide := Axis{Points: numeric.Even(0, 1, 2000)}
	for want, s := range map[string]Scheme{
		"must rise":    {Points: uneven, Order: 2, Method: Spline, Others: []Axis{{Points: []float64{1, 0}}}},
		"one variable": {Points: uneven, Order: 4, Method: Monotone, Others: []Axis{wide}},
		"limit":        {Points: wide.Points, Order: 2, Method: Spline, Others: []Axis{wide}},
	} {
		if err := s.ValidateBox(0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a mention of %q", err, want)
		}
	}
}

func TestAConeSortsItsAgesAndRemembersThat(t *testing.T) {
	sum := func(x []float64) float64 { return 10*x[0] + x[1] }
	cone := fit(t, Scheme{Points: uneven, Order: 2, Method: Spline}, 2, sum).(*Cone)
	sorted := cone.At([]float64{0.8, 0.2})
	if cone.AskedUnsorted() {
		t.Error("sorted ages count as unsorted")
	}
	if got := cone.At([]float64{0.2, 0.8}); got != sorted || !cone.AskedUnsorted() {
		t.Errorf("unsorted ages give %v, want %v", got, sorted)
	}
}
