package horizon_test

import (
	"fmt"
	"math"
	"testing"

	"mdptui/problems/internal/modeltest"
)

func TestUniformLives(t *testing.T) {
	solved := kinds.File(t, "horizon-uniform").Do("solve")
	solved.WantCost(90.8142672, 1e-6)
	modeltest.WantNear(t, "the first delay", solved.Figure("first_delay").Number, 11.84, 0.03)
	kinds.File(t, "horizon-renewals").Do("solve").WantCost(29.7921689, 2e-9)
}

// With lives that are even on [0, 1], a time T up to 1 takes e^T units, and 2 takes e·(e − 1).
func TestBoundedLivesMatchTheirRenewalFunction(t *testing.T) {
	for _, lifetime := range []string{"uniform(min=0, max=1)", "hazard(1/(1 - t))"} {
		for horizon, units := range map[float64]float64{
			0.5: math.Exp(0.5), 1 - 1e-7: math.Exp(1 - 1e-7), 1: math.E, 2: math.E * (math.E - 1),
		} {
			run := kinds.File(t, "horizon-renewals", "lifetime="+lifetime,
				modeltest.Set("horizon", horizon), "replacement_cost=1", "operating_cost=0")
			run.Do("solve 1e-9").WantCost(units, 1e-11)
		}
	}
}

func TestAWindowOrASpikeIsSeenHoweverItIsWritten(t *testing.T) {
	for _, operating := range []string{"2000*(abs(t-7) < 0.005)", "2000*((t-7)^2 < 0.005^2)"} {
		run := kinds.File(t, "horizon-window", "operating_cost="+operating)
		run.Do("solve").WantCost(280.0414, 2e-6)
	}
	// Units that never fail pay the whole area of a spike, unless a second unit is cheaper.
	spike := fmt.Sprintf("operating_cost=%v*exp(-((t - 17)/1e-5)^2)", 1e5/math.Sqrt(math.Pi))
	kinds.File(t, "horizon-window", spike, "discount_rate=0", "lifetime=uniform(min=30, max=40)").
		Do("solve").WantCost(101, 1e-10)
}

// No unit fails before its location, and a failure is so dear that each is replaced just then.
func TestAHazardMayBeInfiniteAfterAFailureFreeAge(t *testing.T) {
	solved := kinds.File(t, "horizon-renewals", "lifetime=weibull(shape=0.7, scale=1, location=6)",
		"replacement_cost=1", "failure_cost=10", "operating_cost=0").Do("solve")
	solved.WantCost(9, 1e-9)
}

func TestReplacingAtAJumpOfTheHazardNeedsFewPoints(t *testing.T) {
	solved := kinds.Solve(t, "horizon", "horizon=4.9", "lifetime=uniform(min=0.2, max=2)",
		"replacement_cost=97", "failure_cost=500 + 3500*exp(-t/0.8)", "defective=0")
	modeltest.WantNear(t, "the first delay", solved.Figure("first_delay").Number, 0.2, 1e-9)
	points := len(solved.Snapshot.Scheme.Points)
	if points > 1000 {
		t.Errorf("%d mesh points", points)
	}
}
