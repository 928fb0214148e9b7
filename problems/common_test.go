package problems_test

import (
	"errors"
	"runtime"
	"strings"
	"testing"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/problems/internal/modeltest"
)

func TestNeverIsSaidInWords(t *testing.T) {
	const falling = "lifetime=weibull(shape=0.8, scale=10)"
	for _, solved := range []modeltest.Result{
		kinds.Solve(t, "horizon", falling),
		kinds.Solve(t, "group", falling),
		kinds.Solve(t, "repair", falling, "operating_cost=0"),
		kinds.Solve(t, "repair", "failure_cost=0", "operating_cost=0", "repair_cost=none"),
	} {
		if !strings.HasPrefix(solved.Summary(), model.Never) {
			t.Errorf("the summary is %q", solved.Summary())
		}
	}
}

func TestATinyDiscountRateGivesTheLongRunRateAsQuickly(t *testing.T) {
	for _, name := range []string{"repair", "group", "wear"} {
		tiny := kinds.Solve(t, name, "discount_rate=1e-12")
		none := kinds.Solve(t, name, "discount_rate=0")
		none.WantCost(1e-12*tiny.Cost(), tiny.Snapshot.Tolerance)
		needed, usual := len(tiny.Snapshot.Iterations), len(none.Snapshot.Iterations)
		if needed > 2*usual {
			t.Errorf("%s: %d iterations against %d", name, needed, usual)
		}
	}
}

func TestPlainIterationFindsTheLongRunRate(t *testing.T) {
	for name, want := range map[string]float64{"repair": 6.86486749, "group": 1.128395} {
		result := kinds.Open(t, name, "discount_rate=0").Do("order 4; iterate 30; bound")
		result.WantCost(want, 1e-6)
		wantNear(t, name, result.Cost(), want, 1e-4*want)
	}
}

func TestAnUnreachableToleranceEndsWithTheBestBounds(t *testing.T) {
	truths := map[string]float64{"horizon": 25.85109799, "repair": 56.33873449, "wear": 2.476394675}
	for name, truth := range truths {
		result, err := kinds.Open(t, name).Try("solve 1e-16")
		s := result.Snapshot
		saysSo := errors.Is(err, engine.ErrNotConverged) && !s.Converged() && s.Shortfall != ""
		if !saysSo || s.Bounds().Margin() > 1e-8*truth {
			t.Errorf("%s: %v, with bounds %v", name, err, s.Bounds())
		}
		result.WantCost(truth, 1e-9)
	}
}

func TestResultsDoNotDependOnTheNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, name := range []string{"horizon", "group"} {
		solveOn := func(cores int) *engine.Snapshot {
			runtime.GOMAXPROCS(cores)
			return kinds.Open(t, name).Do("iterate 3; solve").Snapshot
		}
		one, many := solveOn(1), solveOn(4)
		if one.Cost() != many.Cost() || *one.Check != *many.Check {
			t.Errorf("%s: %v in %v on one core, %v in %v on several",
				name, one.Cost(), one.Bounds(), many.Cost(), many.Bounds())
		}
	}
}

func TestTheSimulatedTableCostsWhatTheSolverSays(t *testing.T) {
	kinds.Solve(t, "discrete").WantSimulated(modeltest.AllRules)
}

func TestATableHasNoMeshToRefine(t *testing.T) {
	kinds.Open(t, "discrete").WantRefusal("refine", "no mesh")
}

func TestACostOfZeroConvergesUnderATinyDiscount(t *testing.T) {
	spec := kinds.Text(t, `problem = "discrete"
discount_factor = 0.999999
action = [
  {state = "idle", name = "stay", cost = 0, next = {idle = 1}},
  {state = "idle", name = "go", cost = 5, next = {busy = 1}},
  {state = "busy", name = "wait", cost = 1000, duration = 0, next = {busy = 1}},
  {state = "busy", name = "back", cost = 1, next = {idle = 1}},
]`)
	wantNear(t, "the cost", modeltest.Start(t, spec).Do("solve").Cost(), 0, 0)
}
