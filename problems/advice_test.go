package problems_test

import (
	"strings"
	"testing"

	"mdptui/internal/views"
)

func TestBoundsAtARareStateOfAGroupHoldItsCost(t *testing.T) {
	for steps, settings := range map[string][]string{
		"adapt; order 4; iterate 60; bound": {"lifetime=weibull(shape=0.7,scale=1)"},
		"adapt; order 6; iterate 60; bound": {"discount_rate=0.3", "lifetime=gamma(shape=0.5,scale=0.1)", "failure_cost=3", "replacement_cost=20", "setup_cost=0"},
	} {
		solved, steered := open(t, "group", settings...), open(t, "group", settings...)
		exact, rough := do(t, solved, "solve"), do(t, steered, steps)
		for _, typed := range []string{"0.1,0", "0.7,0.7", "1.5,1.5", "10,1", "40,40"} {
			state, err := solved.Model.ParseState(typed)
			if err != nil {
				continue
			}
			truth := solved.Model.Adviser(exact)(state).Value
			if band := views.Band(rough, steered.Model.Adviser(rough)(state)); !(band.Lower <= truth && truth <= band.Upper) {
				t.Errorf("%v at %s: %v misses %v", settings, typed, band, truth)
			}
		}
	}
}

func TestAGroupGivesNoAdviceWhereItIgnoresTheHazard(t *testing.T) {
	for lifetime, refused := range map[string]bool{
		"hazard(0.5 + 10*(t > 100))": true, "hazard(0.5 + max(0, t - 60))": true, "exponential(mean=2)": false, "weibull(shape=2, scale=7)": false,
	} {
		_, err := open(t, "group", "units=2", "lifetime="+lifetime).Model.ParseState("101")
		if got := err != nil && strings.Contains(err.Error(), "no unit gets that old"); got != refused {
			t.Errorf("%s: %v", lifetime, err)
		}
	}
}

// A fully worn unit stays so, whatever the law of the step.
func TestFullWearIsTheSameUnderEveryStep(t *testing.T) {
	want := do(t, open(t, "wear"), "mesh 5; iterate").At([]float64{1})
	for _, step := range []string{"0.3", "lognormal(mu=-2, sigma=1)", "weibull(shape=2, scale=0.2)", "gamma(shape=0.5, scale=0.3)",
		"loglogistic(shape=3, scale=0.1)", "gompertz(shape=0.1, rate=10)", "uniform(min=0.1, max=0.4)"} {
		doc := open(t, "wear", "wear_step="+step)
		wantNear(t, step, do(t, doc, "mesh 5; iterate").At([]float64{1}), want, 1e-12)
		solved := do(t, open(t, "wear", "wear_step="+step), "solve")
		wantInside(t, do(t, doc, "mesh 21; iterate 300; bound"), solved.Cost(), 1e-6)
	}
}

func TestCostsFarBelowThatOfAStageConverge(t *testing.T) {
	for _, setting := range []string{"repair_cost=0", "failure_rate=s"} {
		wantNear(t, setting, do(t, open(t, "wear", setting), "solve").Cost(), 0, 0)
	}
	// Hardly a unit wears out in time to count, so the group costs as much as its units run to failure.
	for _, lifetime := range []string{"weibull(shape=2, scale=7)", "gamma(shape=9, scale=1)"} {
		group := do(t, open(t, "group", "units=2", "discount_rate=3", "setup_cost=1", "replacement_cost=1", "failure_cost=1", "lifetime="+lifetime), "solve")
		single := do(t, open(t, "repair", "discount_rate=3", "replacement_cost=2", "failure_cost=1", "operating_cost=0", "repair_cost=none", "lifetime="+lifetime), "solve")
		wantInside(t, group, 2*single.Cost(), 1e-6)
	}
}
