package panels

import (
	"context"
	"math"
	"testing"

	"mdptui/internal/num/numeric"
)

const allowed = 1e-7

// fitted returns the axis that is fitted to a function from 0 to 10, and whether all of it fits.
func fitted(t *testing.T, f func(float64) float64, maxPanels int) (Axis, bool) {
	t.Helper()
	line := func(x float64) Sample { return Sample{Value: f(x)} }
	fitter := Fitter{Lines: []Line{line}, To: 10, Nodes: 6, Allowed: allowed, MaxPanels: maxPanels}
	edges, complete, err := fitter.Edges(context.Background())
	if err != nil {
		t.Fatal(err)
	}
	return NewAxis(Keep(edges, 0), fitter.Nodes), complete
}

func largestError(a Axis, f func(float64) float64) (largest float64) {
	var s Stencil
	for _, x := range numeric.Even(0, 10, 9973) {
		a.Locate(&s, x)
		value := 0.0
		for i, weight := range s.Weights[:s.Count] {
			value += weight * f(a.Points[s.First+i])
		}
		largest = max(largest, math.Abs(value-f(x)))
	}
	return largest
}

func TestFewPanelsFollowKinksJumpsAndRoots(t *testing.T) {
	for name, c := range map[string]struct {
		f    func(float64) float64
		most int
	}{
		"polynomial": {func(x float64) float64 { return x * x * x }, 1},
		"kink":       {func(x float64) float64 { return math.Abs(x - math.Pi) }, 2},
		"jump":       {func(x float64) float64 { return x + math.Floor(x/7.3) }, 3},
		"wave":       {math.Sin, 32},
		"root":       {math.Sqrt, 100},
	} {
		axis, complete := fitted(t, c.f, 1000)
		if panels := len(axis.Edges) - 1; !complete || panels > c.most {
			t.Errorf("%s: %d panels, want %d at most; complete: %v", name, panels, c.most, complete)
		}
		// The error is measured only between nodes, so its peak may be a little higher.
		if e := largestError(axis, c.f); !(e < 2*allowed) {
			t.Errorf("%s: the error is %v", name, e)
		}
	}
}

func TestTooFewPanelsAreSaidNotToFit(t *testing.T) {
	if _, complete := fitted(t, math.Sin, 4); complete {
		t.Error("four panels count as enough")
	}
}
