package problems_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"mdptui/engine"
	"mdptui/internal/analysis/simulate"
	"mdptui/internal/model"
	"mdptui/internal/store/loader"
)

// The simulation shares none of the solver's integrals, so it checks models that have no closed form.
func TestSimulationAgreesWithTheSolver(t *testing.T) {
	for _, source := range []string{
		"horizon", "repair", "group", "wear", "discrete", "bearing", "truck", "liner",
		"horizon|lifetime=weibull(shape=0.3, scale=4)",
		"horizon|lifetime=hazard(0.05 + 0.5*(t > 3))|operating_cost=2*(t > 1)|discount_rate=0",
		"horizon|lifetime=uniform(min=2, max=6)",
		"repair|discount_rate=0|lifetime=gamma(shape=3, scale=3)|failure_cost=0|operating_cost=0",
		"repair|lifetime=lognormal(mu=2, sigma=0.5)|failure_cost=80|operating_cost=0|repair_cost=0.5*t",
		"repair|lifetime=weibull(shape=50, scale=10)|failure_cost=0|operating_cost=0|repair_cost=0.5",
		"repair|lifetime=uniform(min=2, max=15)|failure_cost=2e7|operating_cost=0",
		"repair|lifetime=gompertz(shape=0.01, rate=0.4)|repair_cost=lognormal(mu=ln(1 + t), sigma=1)|operating_cost=1 + 3*(t > 4)",
		"group|units=2|lifetime=loglogistic(shape=3, scale=10)",
		"group|lifetime=hazard(0.3*exp(-t) + 0.02 + 0.002*t^2)|discount_rate=0",
		"group|lifetime=weibull(shape=0.6, scale=10)|units=4",
		"wear|discount_rate=0|wear_step=0.1|repair_cost=s|failure_rate=1 + 3*(s > 0.45)",
		"wear|wear_step=gamma(shape=0.4, scale=0.2 + s)|repair_cost=exponential(mean=2*(s - s0) + 0.3*s)",
	} {
		t.Run(source, func(t *testing.T) {
			t.Parallel()
			parts := strings.Split(source, "|")
			doc := open(t, parts[0], parts[1:]...)
			s := do(t, doc, "solve")
			contest, err := model.AnswerOf(s).Contest()
			if err != nil {
				t.Fatal(err)
			}
			if contest.Effort /= 4; len(parts) > 1 {
				contest.Rules = contest.Rules[:1]
			}
			results, err := simulate.Compare(context.Background(), contest, 1)
			if err != nil {
				t.Fatal(err)
			}
			wantNear(t, "simulated cost", results[0].Cost, s.Cost(), 4*results[0].Stderr+s.Bounds().Margin())
			if results[0].Stderr > 0.02*s.Cost() && !results[0].Rare {
				t.Errorf("a standard error of %v checks little", results[0].Stderr)
			}
			for _, r := range results[1:] {
				if r.Cost < s.Cost()-4*r.Stderr {
					t.Errorf("%s costs %v ± %v, under the optimum %v", r.Name, r.Cost, r.Stderr, s.Cost())
				}
			}
		})
	}
}

func TestNeverIsSaidInWords(t *testing.T) {
	falling := "lifetime=weibull(shape=0.8, scale=10)"
	for _, doc := range []loader.Document{
		open(t, "horizon", falling), open(t, "group", falling), open(t, "repair", falling, "operating_cost=0"),
		open(t, "repair", "failure_cost=0", "operating_cost=0", "repair_cost=none"),
	} {
		if summary := doc.Model.Policy(context.Background(), do(t, doc, "solve")).Summary; !strings.HasPrefix(summary, model.Never) {
			t.Errorf("%s: %s", doc.Spec.Kind.Name, summary)
		}
	}
}

func TestAUnitThatKeepsImprovingCostsOnlyItsRunningCost(t *testing.T) {
	wantInside(t, do(t, open(t, "repair", "discount_rate=0", "lifetime=weibull(shape=0.7, scale=10)", "operating_cost=3"), "solve"), 3, 1e-12)
	wantInside(t, do(t, open(t, "repair", "repair_cost=0", "failure_cost=0", "operating_cost=0"), "solve"), 0, 0)
}

func TestATinyDiscountRateGivesTheLongRunRateAsQuickly(t *testing.T) {
	for _, name := range []string{"repair", "group", "wear"} {
		tiny, none := do(t, open(t, name, "discount_rate=1e-12"), "solve"), do(t, open(t, name, "discount_rate=0"), "solve")
		if wantInside(t, none, 1e-12*tiny.Cost(), tiny.Tolerance); len(tiny.Iterations) > 2*len(none.Iterations) {
			t.Errorf("%s: %d iterations against %d", name, len(tiny.Iterations), len(none.Iterations))
		}
	}
}

func TestAnUnreachableToleranceEndsWithTheBestBounds(t *testing.T) {
	for name, truth := range map[string]float64{"horizon": horizonCost, "repair": 56.33873449, "wear": 2.476394675} {
		doc := open(t, name)
		err := doc.Run.Do(context.Background(), "solve 1e-16")
		s := doc.Run.Snapshot()
		if !errors.Is(err, engine.ErrNotConverged) || s.Converged() || s.Shortfall == "" || s.Bounds().Margin() > 1e-8*truth {
			t.Errorf("%s: %v, with bounds %v", name, err, s.Bounds())
		}
		wantInside(t, s, truth, 1e-9)
	}
}

func TestAdviceHoldsAtAgesThatTheMeshDoesNotNeed(t *testing.T) {
	// With no repair and no wear-out, an old unit's worth follows from its mean remaining life.
	doc := open(t, "repair", "discount_rate=0", "repair_cost=none", "operating_cost=0", "lifetime=gamma(shape=2, scale=1)", "failure_cost=1")
	s := do(t, doc, "solve")
	for _, age := range []float64{3, 30, 300} {
		want := 21.0/2*(age+2)/(age+1) - 1
		wantNear(t, "worth", figure(model.AnswerOf(s).Adviser()([]float64{age}).Figures, "repair_limit").Number, want, 1e-5*math.Abs(want))
	}
}

func TestBadModelsNameTheFieldAndTheCure(t *testing.T) {
	for _, c := range [][]string{
		{"operating_cost: it turns negative at age 5;", "repair", "operating_cost=5 - t"},
		{"failure_cost: it is not a finite number at age 0;", "horizon", "failure_cost=1/t"},
		{"lifetime: the hazard turns negative at age 4;", "horizon", "lifetime=hazard(1 - t/4)"},
		{"repair_cost: mean is negative", "repair", "repair_cost=exponential(mean=3 - t)"},
		{"repair_cost: unknown law", "repair", "repair_cost=exponentail(mean=3)"},
		{"at wear 0.5;", "wear", "failure_rate=1 - 2*s"},
		{"units: 9 is not allowed", "group", "units=9"},
		{"both 0", "group", "setup_cost=0", "replacement_cost=0"},
		{"defective: 1 is not allowed", "horizon", "defective=1"},
		{"discount_rate: -0.1 is not allowed", "repair", "discount_rate=-0.1"},
		{"5% as 0.05", "repair", "discount_rate=5%"},
		{"horizon: it is past the limit", "horizon", "horizon=1e12"},
		{"give a positive discount_rate", "repair", "discount_rate=0", "repair_cost=none", "operating_cost=0", "lifetime=loglogistic(shape=0.9, scale=1)"},
	} {
		spec, err := loader.Preset(c[1])
		for i := 2; err == nil && i < len(c); i++ {
			spec, err = spec.Set(c[i])
		}
		if err == nil {
			_, err = spec.Build()
		}
		if err == nil || !strings.Contains(err.Error(), c[0]) {
			t.Errorf("%v: got %v, want a mention of %q", c[1:], err, c[0])
		}
	}
}

// A small setup cost gives J kinks that only the bracket gets past. A far finer run must land well inside it.
func TestBracketHoldsTheCostOfAKinkedGroup(t *testing.T) {
	for _, source := range []string{
		"lifetime=weibull(shape=3.09, scale=10)|discount_rate=0.0953|failure_cost=2.62|setup_cost=0.395",
		"lifetime=weibull(shape=5.56, scale=10)|discount_rate=0.0389|failure_cost=12.9|setup_cost=0.276",
		"lifetime=lognormal(mu=2, sigma=0.295)|discount_rate=0|failure_cost=3.12|setup_cost=0.267",
	} {
		doc := open(t, "group", strings.Split(source, "|")...)
		s := do(t, doc, "solve")
		if s.Bounds().Margin() > s.Check.StageCount.Margin()/3 {
			t.Errorf("%s: the bracket played no part", source)
		}
		finer := do(t, doc, "mesh 45; iterate 40").Cost()
		if !(s.Cost()-finer < (s.Cost()-s.Bounds().Lower)/2 && finer-s.Cost() < (s.Bounds().Upper-s.Cost())/2) {
			t.Errorf("%s: %v in %v, and %v on a finer mesh", source, s.Cost(), s.Bounds(), finer)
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

func TestACostOfZeroConvergesUnderATinyDiscount(t *testing.T) {
	doc := start(t, parse(t, []byte(`problem = "discrete"
discount_factor = 0.999999
action = [
  {state = "idle", name = "stay", cost = 0, next = {idle = 1}},
  {state = "idle", name = "go", cost = 5, next = {busy = 1}},
  {state = "busy", name = "wait", cost = 1000, duration = 0, next = {busy = 1}},
  {state = "busy", name = "back", cost = 1, next = {idle = 1}},
]`)))
	wantNear(t, "the cost", do(t, doc, "solve").Cost(), 0, 0)
}
