package formula

import (
	"math"
	"slices"
	"testing"
)

func TestATrackFindsEveryCrossing(t *testing.T) {
	for source, want := range map[string]struct {
		winds  bool
		places []float64
	}{
		"y*x/2 + (y > 1)":    {false, []float64{1, 3}},
		"y*exp(x - 1)":       {false, []float64{1, 1 + math.Ln2}},
		"(2*x)^0.5 + 1":      {false, []float64{0.5, 4.5}},
		"1e6*(x - 3)^2 + 3":  {true, []float64{2.999, 3.001}},
		"x + 1/(x + 1) + 99": {true, nil},
		"y + floor(x)":       {false, nil},
	} {
		f, err := Compile(source, "x", "y")
		if err != nil {
			t.Fatal(err)
		}
		track := f.Along(0)
		var got []float64
		if track.Moves() {
			got = track.Crossings(nil, []float64{0, 2}, 0, 5, []float64{2, 4})
		}
		near := func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }
		if track.Winds() != want.winds || !slices.EqualFunc(got, want.places, near) {
			t.Errorf("%s: winds %v, and crosses at %v", source, track.Winds(), got)
		}
	}
}

func TestSubstitutionIsSimultaneous(t *testing.T) {
	f, _ := Compile("10*x + y", "x", "y")
	swapped := f.Substitute(map[int]Formula{0: Variable(1), 1: Variable(0)})
	if got := swapped.Eval([]float64{1, 2}); got != 21 {
		t.Errorf("got %v, want 21", got)
	}
	if got := swapped.Along(0).WholeCrossings(nil, []float64{0, 0.05}, 2, 0); !slices.Equal(got, []float64{1.5, 0.5}) {
		t.Errorf("it is whole at %v", got)
	}
}
