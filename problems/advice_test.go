package problems_test

import (
	"strings"
	"testing"

	"mdptui/internal/model"

	"gonum.org/v1/gonum/mathext"
)

func TestBoundsAtARareStateOfAGroupHoldItsCost(t *testing.T) {
	for steps, settings := range map[string][]string{
		"adapt; order 4; iterate 60; bound": {"lifetime=weibull(shape=0.7,scale=1)"},
		"adapt; order 6; iterate 60; bound": {"discount_rate=0.3", "lifetime=gamma(shape=0.5,scale=0.1)", "failure_cost=3", "replacement_cost=20", "setup_cost=0"},
	} {
		solved, steered := open(t, "group", settings...), open(t, "group", settings...)
		exact, rough := do(t, solved, "solve"), do(t, steered, steps)
		for _, typed := range []string{"0.1,0", "0.7,0.7", "1.5,1.5", "10,1", "40,40"} {
			state, err := model.ParseState(solved.Model, typed)
			if err != nil {
				continue
			}
			truth := model.AnswerOf(exact).Adviser()(state).Value
			if band := model.AnswerOf(rough).Band(model.AnswerOf(rough).Adviser()(state)); !(band.Lower <= truth && truth <= band.Upper) {
				t.Errorf("%v at %s: %v misses %v", settings, typed, band, truth)
			}
		}
	}
}

func TestAGroupGivesNoAdviceWhereItIgnoresTheHazard(t *testing.T) {
	for lifetime, refused := range map[string]bool{
		"hazard(0.5 + 10*(t > 100))": true, "hazard(0.5 + max(0, t - 60))": true, "exponential(mean=2)": false, "weibull(shape=2, scale=7)": false,
	} {
		_, err := model.ParseState(open(t, "group", "units=2", "lifetime="+lifetime).Model, "101")
		if got := err != nil && strings.Contains(err.Error(), "no unit gets that old"); got != refused {
			t.Errorf("%s: %v", lifetime, err)
		}
	}
}

func TestBoundsHoldAtTheHorizonUnderAnInfiniteHazard(t *testing.T) {
	doc := open(t, "horizon", "horizon=20", "replacement_cost=3", "failure_cost=4", "operating_cost=0", "defective=0", "discount_rate=0", "lifetime=gamma(shape=0.1, scale=8)")
	s := do(t, doc, "solve")
	for _, left := range []float64{0, 1e-9, 1e-7, 3e-7, 1e-5, 1e-3, 5} {
		start, truth := 20-left, 3.0
		for failures := 1.0; failures < 200; failures++ { // the renewal function's series
			truth += 7 * mathext.GammaIncReg(0.1*failures, (20-start)/8)
		}
		if band := model.AnswerOf(s).Band(model.AnswerOf(s).Adviser()([]float64{start})); !(band.Lower <= truth && truth <= band.Upper) {
			t.Errorf("%v before the end: %v misses %v", left, band, truth)
		}
	}
}

func TestTheSummaryNamesOlderUnitsThatAreKept(t *testing.T) {
	for operating, want := range map[string]bool{"1 + 30*(t > 3)*(t < 5)": true, "1 + 30*(t > 3)": false} {
		doc := open(t, "repair", "discount_rate=0.05", "replacement_cost=10", "lifetime=weibull(shape=2, scale=10)", "operating_cost="+operating)
		summary := doc.Model.Policy(t.Context(), do(t, doc, "solve")).Summary
		if !strings.HasPrefix(summary, "Replace at age 3.") || strings.Contains(summary, "just past age 4.") != want {
			t.Errorf("%s: %s", operating, summary)
		}
	}
}

func TestAUnitAtTheEndOfABoundedLifeIsReplaced(t *testing.T) {
	doc := open(t, "repair", "lifetime=uniform(min=2, max=6)", "operating_cost=0", "failure_cost=0", "repair_cost=none")
	s := do(t, doc, "solve")
	for _, age := range []float64{6, 7} {
		advice := model.AnswerOf(s).Adviser()([]float64{age})
		wantNear(t, "the cost", advice.Value, s.Cost()+20, 1e-9)
		wantNear(t, "the delay", figure(advice.Figures, "delay").Number, 0, 0)
	}
}
