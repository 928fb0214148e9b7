package horizon_test

import (
	"os"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"pgregory.net/rapid"

	"mdptui/problems/internal/horizon"
	"mdptui/problems/internal/modeltest"
)

var kinds = modeltest.Kinds{horizon.Kind}

func TestMain(m *testing.M) {
	modeltest.SeedProperties()
	os.Exit(m.Run())
}

func TestALongHorizonStartsWithTheBestReplacementAge(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u := modeltest.DrawUnit(t, 1.8, 3, 1)
		u.Failure = u.Replacement * modeltest.LogUniform(t, "κ", 2, 8)
		u.Rate = 0.5 / u.Scale
		settings := u.Settings("operating_cost=0", "defective=0", modeltest.Set("horizon", 50*u.Scale))
		solved := kinds.Solve(t, "horizon", settings...)
		age, cost := u.Best()
		solved.WantCost(u.Replacement+cost, 1e-9)
		modeltest.WantNear(t, "the first delay", solved.Figure("first_delay").Number, age, 1e-3*age)
	})
}

func TestBoundsHoldAtTheHorizonUnderAnInfiniteHazard(t *testing.T) {
	solved := kinds.Solve(t, "horizon", "lifetime=gamma(shape=0.1, scale=8)", "horizon=20",
		"replacement_cost=3", "failure_cost=4", "operating_cost=0", "defective=0", "discount_rate=0")
	for _, left := range []float64{0, 1e-9, 1e-7, 3e-7, 1e-5, 1e-3, 5} {
		start, truth := 20-left, 3.0
		for failures := 1.0; failures < 200; failures++ { // add the chance of each in the time left
			truth += 7 * mathext.GammaIncReg(0.1*failures, (20-start)/8)
		}
		solved.WantCostAt([]float64{start}, truth, 0)
	}
}

func TestSimulationAgreesWithTheSolver(t *testing.T) {
	for _, preset := range []string{"horizon", "liner"} {
		t.Run(preset, func(t *testing.T) { kinds.Solve(t, preset).WantSimulated(modeltest.AllRules) })
	}
	for lifetime, settings := range map[string][]string{
		"weibull(shape=0.3, scale=4)": nil,
		"uniform(min=2, max=6)":       nil,
		"hazard(0.05 + 0.5*(t > 3))":  {"operating_cost=2*(t > 1)", "discount_rate=0"},
	} {
		t.Run(lifetime, func(t *testing.T) {
			kinds.Solve(t, "horizon", append(settings, "lifetime="+lifetime)...).WantSimulated(1)
		})
	}
}

func TestBadModelsNameTheFieldAndTheCure(t *testing.T) {
	for setting, words := range map[string]string{
		"failure_cost=1/t":                         "failure_cost: it is not a finite number at age 0;",
		"lifetime=hazard(1 - t/4)":                 "lifetime: the hazard turns negative at age 4;",
		"operating_cost=1 - 2*(abs(t - 7) < 1e-7)": "operating_cost: it turns negative at age 7;",
		"defective=1":                              "defective: 1 is not allowed",
		"horizon=1e12":                             "horizon: it is past the limit",
	} {
		modeltest.WantRefusal(t, kinds.Preset(t, "horizon", setting), words)
	}
}

func TestStepsWithoutMeaningSayWhy(t *testing.T) {
	for steps, words := range map[string]string{
		"mesh 5 to 11":  "end at 10",
		"mesh 1,2,10":   "start at 0",
		"method lsq 30": "mesh points",
		"eliminate":     "too wide",
		"undo":          "no earlier step",
	} {
		kinds.Open(t, "horizon").WantRefusal(steps, words)
	}
}
