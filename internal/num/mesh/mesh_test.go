package mesh

import (
	"math"
	"slices"
	"testing"

	"mdptui/internal/num/numeric"
)

func TestJumpsAreToldFromSteepSlopes(t *testing.T) {
	action := func(x float64) float64 {
		switch {
		case x > 0.8:
			return math.Inf(1)
		case x > 0.3:
			return 5 + 40*x
		}
		return 1 + 40*x*x
	}
	jumps, err := Jumps(t.Context(), action, numeric.Even(0, 1, 38), 0)
	if err != nil || len(jumps) != 2 || math.Abs(jumps[0]-0.3) > 1e-10 || math.Abs(jumps[1]-0.8) > 1e-10 {
		t.Errorf("found %v, %v", jumps, err)
	}
}

func TestABreakPushesANearPointAside(t *testing.T) {
	mesh, kept := Break([]float64{0, 1, 2, 3}, 3, []float64{1.1, 1.1 + 1e-12, 2.5, 7}, 5)
	if !slices.Equal(mesh, []float64{0, 1.1, 2, 2.5, 3}) || !slices.Equal(kept, []float64{1.1, 2.5}) {
		t.Errorf("the mesh is %v, with the breaks %v", mesh, kept)
	}
}

func TestPointsGoWhereTheErrorIs(t *testing.T) {
	mesh := Equidistribute([]float64{0, 1, 2}, []float64{1}, []float64{16, 1}, 4, 31)
	if at := slices.Index(mesh, 1); len(mesh) != 31 || at != 20 || !slices.IsSorted(mesh) {
		t.Errorf("the break is point %d of %v", at, mesh)
	}
}
