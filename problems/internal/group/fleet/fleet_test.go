package fleet_test

import (
	"math"
	"testing"

	"mdptui/problems/internal/group/fleet"
	"mdptui/problems/internal/group/fleettest"
)

func surveyed(t *testing.T, lifetime string) *fleet.Kind {
	units := fleettest.Units{Count: 2, Replacement: 1, Failure: 4, Lifetime: lifetime}
	return fleettest.New(t, 1, 0.1, units).Kinds[0]
}

func TestTheSurveyKnowsHowTheHazardMoves(t *testing.T) {
	for lifetime, want := range map[string][2]bool{
		"weibull(shape=2, scale=10)":                {true, false},
		"weibull(shape=0.5, scale=10)":              {false, true},
		"exponential(mean=3)":                       {true, true},
		"lognormal(mu=2, sigma=0.3)":                {false, false},
		"hazard(0.1*t - 0.3*(abs(t - 7) < 0.0001))": {false, false},
	} {
		kind := surveyed(t, lifetime)
		if got := [2]bool{kind.WearsOut, kind.NeverWears}; got != want {
			t.Errorf("%s: it wears out, and never wears: %v", lifetime, got)
		}
	}
}

func TestAgeStopsMatteringWhereTheHazardSettles(t *testing.T) {
	if got := surveyed(t, "hazard(0.05 + 0.2*(t > 4)*(t < 6))").Settled; math.Abs(got-6) > 1e-9 {
		t.Errorf("a window settles at %v", got)
	}
	if kind := surveyed(t, "hazard(0.05*t + 0.2*(t > 4))"); kind.Settled != kind.Oldest {
		t.Errorf("a slope settles at %v", kind.Settled)
	}
}

func TestTheTailIsInDoubtOnlyWhereItCouldMatter(t *testing.T) {
	rising, ending := surveyed(t, "weibull(shape=2, scale=10)"), surveyed(t, "hazard(0.5*(t < 40))")
	if doubt := rising.Tail(0.1).Doubt(100, false, 1, 1); doubt != 0 {
		t.Errorf("a worn unit that is replaced is in doubt by %v", doubt)
	}
	tail := ending.Tail(0.1)
	young, old := tail.Doubt(1, true, 1, 1), tail.Doubt(ending.Oldest, false, 1, 1)
	if young > 1e-6 || old < 1 || tail.Covers(45) {
		t.Errorf("the doubt is %v when young, and %v when old", young, old)
	}
}
