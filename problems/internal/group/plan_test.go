package group_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/problems/internal/modeltest"
)

func wantBetween(t *testing.T, name string, got, least, most float64) {
	t.Helper()
	if !(least <= got && got <= most) {
		t.Errorf("%s is %v, want %v to %v", name, got, least, most)
	}
}

// The limits on the optimal cost come from other solvers.
func TestLargeGroupsGetNarrowBounds(t *testing.T) {
	for _, c := range []struct {
		preset, units, steps string
		least, most          float64 // of the optimal cost
	}{
		{"group", "20", "solve 3e-3", 59.13, 59.42},
		{"group", "100", "solve 3e-3", 295.64, 296.8},
		{"farm", "", "solve 5e-3", 1447, 1476},
	} {
		s := kinds.Open(t, c.preset, "units="+c.units).Do(c.steps).Snapshot
		wantBetween(t, "the lower bound", s.Bounds().Lower, c.least, s.Cost())
		wantBetween(t, "the upper bound", s.Bounds().Upper, s.Cost(), c.most)
		if s.Plan.Confidence != 0.999 || !strings.Contains(s.Plan.Way, "simulating") {
			t.Errorf("by %s, with a confidence of %v", s.Plan.Way, s.Plan.Confidence)
		}
	}
}

// firstPlan returns the first plan that solve would accept, even for a model that has a mesh.
func firstPlan(t *testing.T, m model.Model) *engine.Plan {
	t.Helper()
	var last *engine.Plan
	for last == nil || last.Early {
		plan, err := m.(engine.Planner).Plan(t.Context(), last, 1e-2)
		if err != nil {
			t.Fatal(err)
		}
		last = &plan
	}
	return last
}

func TestTheTwoWaysAgree(t *testing.T) {
	for _, spec := range []model.Spec{
		kinds.Preset(t, "group", "units=5"),
		kinds.Preset(t, "group", "discount_rate=0"),
		kinds.Preset(t, "gearboxes", "units=3"),
		sample(t, "hazard-window"),
		sample(t, "unlike"),
	} {
		exact := modeltest.Start(t, spec).Do("solve")
		plan := firstPlan(t, exact.Model)
		wantBetween(t, "the exact cost", exact.Cost(), plan.Bounds.Lower, plan.Bounds.Upper)
		wantBetween(t, "the plan's relative margin", plan.Bounds.Margin()/plan.Cost, 0, 1e-2)
	}
}

func TestTheRuleCostsWhatAPlainSimulationFinds(t *testing.T) {
	kinds.Solve(t, "farm").WantSimulated(1)
	kinds.Solve(t, "group", "units=12", "discount_rate=0").WantSimulated(1)
}

func TestSolveChoosesTheWay(t *testing.T) {
	for units, wantPlan := range map[string]bool{"3": false, "7": true, "9": true} {
		s := kinds.Solve(t, "group", "units="+units).Snapshot
		if (s.Plan != nil) != wantPlan {
			t.Errorf("%s units: the plan is %+v", units, s.Plan)
		}
	}
	// Seven units still have a mesh, for those who steer.
	steered := kinds.Open(t, "group", "units=7").Do("solve; mesh 3; iterate")
	if steered.Snapshot.Plan != nil {
		t.Error("the plan outlived an iteration")
	}
	kinds.Open(t, "group", "units=9").WantRefusal("iterate", "needs a mesh")
}

func TestAGapThatSimulationCannotCloseIsNamed(t *testing.T) {
	result, err := kinds.Open(t, "group", "units=10").Try("solve 1e-5")
	if !errors.Is(err, engine.ErrNotConverged) ||
		!strings.Contains(err.Error(), "ask for a tolerance of 0.001") {
		t.Errorf("%v, with the bounds %v", err, result.Snapshot.Bounds())
	}
}

func TestAdviceFollowsTheRule(t *testing.T) {
	many := kinds.Solve(t, "group", "units=20")
	wantReplaced(t, many, "3x7,5x2", 3)
	// With the old units replaced, the group is as good as new.
	many.WantCostAt(stateOf(t, many, "4x9"), many.Cost()+4, 0)
	band := many.Band(many.At(stateOf(t, many, "19x5")...))
	wantBetween(t, "the relative margin", band.Margin()/band.Lower, 0, 3e-3)

	farm := kinds.Solve(t, "farm")
	wantReplaced(t, farm, "blade=12,11,3; gearbox=2, bearing=10x6", 12)
	join := farm.Figure("join_ages").List
	if len(join) != 4 || farm.Figure("renew_all_age").Number != slices.Max(join) {
		t.Errorf("the ages to join are %v", join)
	}
}

func TestIndependentUnitsAreExactAtAnySize(t *testing.T) {
	u := modeltest.Unit{Shape: 2, Scale: 10, Replacement: 1, Failure: 2, Rate: 0.1}
	age, cost := u.Best()
	many := kinds.Solve(t, "group", "units=1000", "setup_cost=0")
	many.WantCost(1000*cost, 1e-10)
	many.WantCostAt(stateOf(t, many, "2x20"), 1000*cost+2, 1e-10)
	modeltest.WantNear(t, "the age", many.Figure("first_delay").Number, age, 1e-3)
	if many.Snapshot.Plan.Confidence != 0 {
		t.Error("it is labelled as simulated")
	}
	ageless := kinds.Solve(t, "group", "units=500", "lifetime=exponential(mean=4)")
	ageless.WantCost(500*(1+1+2)/4/0.1, 1e-12)
	ageless.WantSentence(model.Never)
}

// A saved run may hold any numbers as its rule.
func TestAPlanOfAnotherGroupIsNotFollowed(t *testing.T) {
	s := *kinds.Solve(t, "group", "units=20").Snapshot
	for _, rule := range [][]float64{nil, {1, 5}, {1, 5, 0}, {1, math.NaN(), 5}} {
		s.Plan = &engine.Plan{Rule: rule}
		answer := model.AnswerOf(&s)
		_, err := answer.Contest()
		if summary := answer.Policy(t.Context()).Summary; err == nil ||
			!strings.Contains(summary, "No rule") {
			t.Errorf("%v: %s, and %v", rule, summary, err)
		}
	}
}
