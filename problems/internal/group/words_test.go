package group_test

import (
	"math"
	"strings"
	"testing"

	"mdptui/internal/model"
	"mdptui/problems/internal/modeltest"
)

func solveSample(t *testing.T, name string, settings ...string) modeltest.Result {
	t.Helper()
	return modeltest.Start(t, sample(t, name, settings...)).Do("solve")
}

func wantReplaced(t *testing.T, result modeltest.Result, typed string, want float64) {
	t.Helper()
	advice := result.At(stateOf(t, result, typed)...)
	if got := modeltest.Figure(advice.Figures, "replace").Number; got != want {
		t.Errorf("at %s it replaces %v more, want %v: %s", typed, got, want, advice.Sentence)
	}
}

func TestAUnitPastAHumpIsWorthKeeping(t *testing.T) {
	hump := solveSample(t, "hump")
	hump.WantCostAt([]float64{10}, 17.04, 3e-3)
	wantReplaced(t, hump, "10", 0)
	wantReplaced(t, hump, "5", 1)
	hump.WantSentence("between ages 1.12 and 8.9")
}

// A unit that outlives this hump is rare, but never fails again, so it saves about half the cost.
func TestBoundsAtARareAgeAllowForWhatLiesPastIt(t *testing.T) {
	for _, end := range []string{"16", "30"} {
		lifetime := "lifetime=hazard(0.1*t*(t < " + end + "))"
		hump := solveSample(t, "hump", lifetime)
		alone := kinds.Solve(t, "repair", lifetime, "discount_rate=0.1", "replacement_cost=2",
			"failure_cost=4", "operating_cost=0", "repair_cost=none")
		state, err := model.ParseState(hump.Model, end)
		if err == nil {
			hump.WantCostAt(state, alone.Cost(), 1e-6)
		} else if !strings.Contains(err.Error(), "no unit gets that old") {
			t.Error(err)
		}
	}
}

func TestNoInterventionIsPlannedUnderALongTail(t *testing.T) {
	longTail := solveSample(t, "long-tail")
	modeltest.WantNear(t, "the first delay", longTail.Figure("first_delay").Number, math.Inf(1), 0)
	longTail.WantSentence(model.Never)
	// Each unit runs to failure: three times the cost of a failure, over the mean life.
	longTail.WantCost(3*7/math.Exp(2+1.5*1.5/2), 1e-5)
}

// An early replacement saves nothing then. Far out, rounding alone
// makes dips in the cost of a delay.
func TestNoInterventionIsPlannedIfFailuresCostNothing(t *testing.T) {
	for _, shape := range []string{"2", "3.3", "4.49", "9"} {
		free := kinds.Solve(t, "group", "units=2", "failure_cost=0", "setup_cost=3.35",
			"replacement_cost=0.727", "discount_rate=0.102", "lifetime=weibull(shape="+shape+", scale=4.5)")
		free.WantSentence("From new, plan no intervention")
	}
}

func TestTheSummaryGivesEveryRangeOfAges(t *testing.T) {
	lognormal := solveSample(t, "lognormal")
	lognormal.WantSentence("between ages 1.564 and 13.3")
	wantReplaced(t, lognormal, "13", 1)
	wantReplaced(t, lognormal, "15", 0)

	bathtub := solveSample(t, "bathtub")
	bathtub.WantSentence("at age 5.45")
	wantReplaced(t, bathtub, "2", 0)
	wantReplaced(t, bathtub, "6", 1)

	freeParts := kinds.Solve(t, "group", "replacement_cost=0")
	freeParts.WantSentence("Renew all 3 units at every intervention")
}

// Samples of the hazard would step over this dip, and take the units for ones that only wear out.
func TestANarrowDipInTheHazardIsNotTakenForWearOut(t *testing.T) {
	dip := kinds.Open(t, "group", "units=2",
		"lifetime=hazard(0.02*t*(1 - exp(-1e6*(t - 7.03)^2)))").Do("iterate")
	dip.WantSentence("Any set of units may be the best")
	if said := strings.Join(dip.Structure(), " "); strings.Contains(said, "increasing") {
		t.Error(said)
	}
}

// A run of the first release may have a mesh that ends before the hump, and
// bounds that looked no further.
func TestAdviceIsWidenedWhereTheCheckMissedAResidual(t *testing.T) {
	short := *modeltest.Start(t, sample(t, "hump")).Do("mesh 12 to 3; iterate 60").Snapshot
	short.Check = solveSample(t, "hump").Snapshot.Check
	answer := model.AnswerOf(&short)
	band := answer.Band(answer.Adviser()([]float64{10}))
	if !modeltest.Holds(band, 17.04, 3e-3) {
		t.Errorf("the bounds %v miss 17.04", band)
	}
}

// A grid solver keeps the seal from about age 5.6, when little of the hump is left.
func TestAUnitIsNotKeptWhereTheFitPlungesTooSoon(t *testing.T) {
	pair := solveSample(t, "unlike", "discount_rate=0.259", "setup_cost=1.15",
		"unit.seal.replacement_cost=0.344", "unit.seal.failure_cost=12",
		"unit.seal.lifetime=hazard(0.27*t*(t < 6) + 0.00854*(t >= 6))",
		"unit.bearing.replacement_cost=2.38", "unit.bearing.failure_cost=7.08",
		"unit.bearing.lifetime=exponential(mean=6.16)")
	wantReplaced(t, pair, "5.5,0", 1)
	wantReplaced(t, pair, "5.7,0", 0)
	pair.WantSentence("between ages 0.132 and 5.")
}
