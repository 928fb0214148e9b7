package approx_test

import (
	"fmt"
	"math"

	"mdptui/approx"
)

// A cubic spline rings around a kink, unless it may break there.
func ExampleScheme_Fit() {
	f := func(x float64) float64 { return math.Abs(x - 2) }
	scheme := approx.Scheme{Points: []float64{0, 1, 2, 3, 4}, Order: 4, Method: approx.Spline}
	var values []float64
	for _, node := range scheme.Nodes(1) {
		values = append(values, f(node[0]))
	}
	fmt.Printf("smooth: %.3f\n", scheme.Fit(1, values).At([]float64{1.5}))

	scheme.Breaks = []float64{2}
	fmt.Printf("broken: %.3f\n", scheme.Fit(1, values).At([]float64{1.5}))
	// Output:
	// smooth: 0.312
	// broken: 0.500
}

func ExampleScheme_FitBox() {
	// Two unlike coordinates, and a mode that doubles the value.
	f := func(x []float64) float64 { return (10*x[0] + x[1]) * (1 + x[2]) }
	const modes = 2
	scheme := approx.Scheme{Order: 2, Method: approx.Spline}.WithAxes([]approx.Axis{
		{Points: []float64{0, 0.5, 1}},
		{Points: []float64{0, 100}},
	})
	var values []float64
	for _, node := range scheme.BoxNodes(modes) {
		values = append(values, f(node))
	}
	box := scheme.FitBox(modes, values)
	fmt.Printf("%.1f %.1f\n", box.At([]float64{0.2, 30, 0}), box.At([]float64{0.2, 30, 1}))
	// Output: 32.0 64.0
}
