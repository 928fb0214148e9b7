package numeric

import (
	"math"
	"testing"
)

func TestGMRESSolvesASlowCycle(t *testing.T) {
	// x[i] − 0.999·x[i+1] is 1 at i = 0, and 0 elsewhere on a ring of 40.
	const size, factor = 40, 0.999
	b := make([]float64, size)
	b[0] = 1
	solver := GMRES{Memory: size, Precondition: func([]float64) {}, Multiply: func(image, x []float64) {
		for i := range x {
			image[i] = x[i] - factor*x[(i+1)%size]
		}
	}}
	x, err := solver.Solve(t.Context(), b, 1e-12)
	if want := 1 / (1 - math.Pow(factor, size)); err != nil || math.Abs(x[0]-want) > 1e-9 {
		t.Errorf("got %v, want %v: %v", x[0], want, err)
	}
}
