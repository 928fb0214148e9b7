package repair_test

import (
	"math"
	"strings"
	"testing"

	"mdptui/problems/internal/modeltest"
)

func TestTheSummaryNamesOlderUnitsThatAreKept(t *testing.T) {
	for operating, want := range map[string]bool{
		"1 + 30*(t > 3)*(t < 5)": true,
		"1 + 30*(t > 3)":         false,
	} {
		summary := kinds.Solve(t, "repair",
			"discount_rate=0.05", "replacement_cost=10", "operating_cost="+operating).Summary()
		keepsOlder := strings.Contains(summary, "just past age 4.")
		if !strings.HasPrefix(summary, "Replace at age 3.") || keepsOlder != want {
			t.Errorf("%s: %s", operating, summary)
		}
	}
}

func TestAUnitAtTheEndOfABoundedLifeIsReplaced(t *testing.T) {
	solved := kinds.Solve(t, "repair",
		"lifetime=uniform(min=2, max=6)", "operating_cost=0", "failure_cost=0", "repair_cost=none")
	for _, age := range []float64{6, 7} {
		advice := solved.At(age)
		modeltest.WantNear(t, "the cost", advice.Value, solved.Cost()+20, 1e-9)
		modeltest.WantNear(t, "the delay", modeltest.Figure(advice.Figures, "delay").Number, 0, 0)
	}
}

// With no repair and no planned replacement, an old unit's worth follows from its mean remaining life.
func TestAdviceHoldsAtAgesThatTheMeshDoesNotNeed(t *testing.T) {
	solved := kinds.Solve(t, "repair", "lifetime=gamma(shape=2, scale=1)",
		"discount_rate=0", "repair_cost=none", "operating_cost=0", "failure_cost=1")
	const rate = 21.0 / 2
	for _, age := range []float64{3, 30, 300} {
		want := rate*(age+2)/(age+1) - 1
		got := modeltest.Figure(solved.At(age).Figures, "repair_limit").Number
		modeltest.WantNear(t, "the worth", got, want, 1e-5*math.Abs(want))
	}
}
