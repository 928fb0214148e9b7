package general_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"mdptui/engine"
	"mdptui/problems/internal/modeltest"
)

// fishery has a stock that cannot fall under some least one. Its cost is ever steeper towards an empty sea.
func fishery(least float64) string {
	return fmt.Sprintf(`discount_factor = 0.95
state = [{ name = "x", from = %v, to = 150, start = 50 }]
[[action]]
name = "fish"
control = { name = "catch", from = 0, to = "x - %[1]v" }
let.weather = "uniform(min=0.8, max=1.2)"
let.left = "x - catch"
cost = "-catch"
next.x = "weather*1.8*left/(1 + 0.008*left)"`, least)
}

// fisheryCost is that of always leaving the stock at which one more fish grows as fast as it is discounted.
func fisheryCost() float64 {
	left := (math.Sqrt(0.95*1.8) - 1) / 0.008
	grown := 1.8 * left / (1 + 0.008*left)
	return left - 50 - (grown-left)*0.95/(1-0.95)
}

func TestAFisheryIsSolvedHoweverLowItsStockMayFall(t *testing.T) {
	for _, least := range []float64{1e-3, 0.1, 1} {
		solveWritten(t, fishery(least)).WantCost(fisheryCost(), 1e-12)
	}
}

func TestAFisheryThatCanDieOutGetsItsCost(t *testing.T) {
	modeltest.Long(t)
	// The cost rises too steeply at 0 for narrow bounds, but the estimate must be right.
	r, err := modeltest.Start(t, written(t, fishery(0))).Try("solve")
	if err == nil || !strings.Contains(err.Error(), "too steep near x 0") {
		t.Errorf("the error is %v, want one that names the steep end", err)
	}
	r.WantCost(fisheryCost(), 1e-12)
	if math.Abs(r.Cost()/fisheryCost()-1) > 1e-3 {
		t.Errorf("the cost is %v, want %v", r.Cost(), fisheryCost())
	}
}

func TestARateThatDependsOnTheStartIsNamed(t *testing.T) {
	modeltest.Long(t)
	r, err := modeltest.Start(t, written(t, `state = [{ name = "x", from = 0, to = 1, start = 0.3 }]
action = [{ name = "stay", cost = "1 + x" }]`)).Try("solve")
	r.WantCost(1.3, 0)
	if err == nil || !strings.Contains(err.Error(), "depends on the start") {
		t.Errorf("the error is %v, want one that blames the start", err)
	}
}

func TestALoopThatTakesNoTimeDoesNotTrapTheLongRunRate(t *testing.T) {
	// Renewing a part that is new takes no time. Each part costs the square of its age, and
	// is best renewed after three stages, for (0 + 1 + 4 + 8)/3 a stage.
	solveWritten(t, `state = [
  { name = "a", from = 0, to = 5, integer = true },
  { name = "b", from = 0, to = 5, integer = true },
]
action = [
  { name = "run", cost = "a^2 + b^2", next = { a = "min(a + 1, 5)", b = "min(b + 1, 5)" } },
  { name = "renew a", duration = 0, cost = 8, next.a = 0 },
  { name = "renew b", duration = 0, cost = 8, next.b = 0 },
]`).WantCost(2*13.0/3, 1e-12)
}

func TestASimulationFollowsASlowDiscountFarEnough(t *testing.T) {
	modeltest.Long(t)
	// The start is free and never comes back, so a path that is cut off early would gain by it.
	solveWritten(t, `discount_factor = 0.9999
state = [{ name = "worn", from = 0, to = 1, integer = true }]
action = [{ name = "run", let.noise = "bernoulli(p=0.5)", cost = "100*worn + noise", next.worn = 1 }]`).WantSimulated(0)
}

func TestBoundsAllowForARareShockThatNoPathMeets(t *testing.T) {
	modeltest.Long(t)
	// The shock leads just past a slanted jump, where every mesh is far out.
	r, _ := modeltest.Start(t, written(t, `discount_factor = 0.5
state = [{ name = "a", from = 0, to = 10 }, { name = "b", from = 0, to = 10 }]
[[action]]
name = "run"
let.shock = "bernoulli(p=2e-5)"
cost = "1 + 1e5*(a + 0.9*b > 12)"
next = { a = "6.6*shock", b = "6.03*shock" }`)).Try("solve 0.1")
	r.WantCost(2+1e5*2e-5, 0)
}

func TestAJumpAtTheEndOfARangeIsNotTooSteep(t *testing.T) {
	// With so cheap a breakdown, a worn unit is left to fail. Only a failed one is replaced.
	cold := kinds.Open(t, "general", "breakdown=30").Do("solve 1e-3")
	built, err := kinds.Preset(t, "general", "breakdown=30").Build()
	if err != nil {
		t.Fatal(err)
	}
	warm := engine.WarmRun(built, kinds.Open(t, "general", "breakdown=75").Do("solve 1e-2").Snapshot)
	if err := warm.Do(t.Context(), "solve 1e-3"); err != nil {
		t.Fatal(err)
	}
	modeltest.WantNear(t, "the cost", warm.Snapshot().Cost(), cold.Cost(), 2e-3*cold.Cost())
}
