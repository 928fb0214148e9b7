package wear_test

import (
	"fmt"
	"math"
	"os"
	"testing"

	"pgregory.net/rapid"

	"mdptui/problems/internal/modeltest"
	"mdptui/problems/internal/wear"
)

var kinds = modeltest.Kinds{wear.Kind}

func TestMain(m *testing.M) {
	modeltest.SeedProperties()
	os.Exit(m.Run())
}

func TestWearThatChangesNothingMatchesItsClosedForm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u := modeltest.DrawUnit(t, 1, 1, 1e6)
		mean := u.Replacement * modeltest.LogUniform(t, "repair", 0.01, 10)
		solved := kinds.Solve(t, "wear",
			modeltest.Set("discount_rate", u.Rate),
			modeltest.Set("replacement_cost", u.Replacement),
			modeltest.Set("failure_rate", 1/u.Scale),
			fmt.Sprintf("repair_cost=exponential(mean=%v)", mean))
		paid := -mean * math.Expm1(-u.Replacement/mean) // the lesser of a repair and a new unit
		solved.WantCost(u.Total(paid/u.Scale), 1e-12)
	})
}

// A fully worn unit stays so, whatever the law of the step.
func TestFullWearIsTheSameUnderEveryStep(t *testing.T) {
	want := kinds.Open(t, "wear").Do("mesh 5; iterate").At(1).Value
	for _, step := range []string{
		"0.3",
		"lognormal(mu=-2, sigma=1)",
		"weibull(shape=2, scale=0.2)",
		"gamma(shape=0.5, scale=0.3)",
		"loglogistic(shape=3, scale=0.1)",
		"gompertz(shape=0.1, rate=10)",
		"uniform(min=0.1, max=0.4)",
	} {
		run := kinds.Open(t, "wear", "wear_step="+step)
		modeltest.WantNear(t, step, run.Do("mesh 5; iterate").At(1).Value, want, 1e-12)
		solved := kinds.Solve(t, "wear", "wear_step="+step)
		run.Do("mesh 21; iterate 300; bound").WantCost(solved.Cost(), 1e-6)
	}
}

// Repairs are free up to a wear of 0.63, and past it the unit is replaced.
func TestFreeRepairsUpToALimit(t *testing.T) {
	const free = "repair_cost=1e6*(s > 0.63)"
	// Steps that are even on [0, 1] take e^x failures to pass a wear x.
	even := kinds.File(t, "wear-tie", free, "wear_step=uniform(min=0, max=1)")
	even.Do("solve").WantCost(100/math.Exp(0.63), 1e-12)
	// Exponential ones take one more than a Poisson number, and each is discounted by 2/3.
	discounted := kinds.File(t, "wear-tie", free, "wear_step=exponential(mean=0.21)", "discount_rate=0.5")
	cycle := 2.0 / 3 * math.Exp(-1)
	discounted.Do("solve").WantCost(100*cycle/(1-cycle), 1e-12)
	kinds.File(t, "wear-tie", free, "wear_step=uniform(min=0.05, max=0.3)").Do("solve").WantSimulated(1)
}

// Only a new unit fails, or one past a wear of 0.2, which is replaced at once.
func TestAFormulaMayJumpAsSoonAsAUnitIsWorn(t *testing.T) {
	solved := kinds.File(t, "wear-tie", "wear_step=weibull(shape=1.5, scale=0.2)", "discount_rate=0.3",
		"failure_rate=(s == 0) + (s > 0.2)", "repair_cost=1e6*(s > 0.2)").Do("solve")
	cycle := math.Exp(-1) / 1.3
	solved.WantCost(100*cycle/(1-cycle), 1e-12)
}

func TestJumpsThatDifferByOneBitAreAsOne(t *testing.T) {
	solve := func(test string) modeltest.Result {
		return kinds.Solve(t, "wear", "wear_step=lognormal(mu=ln(0.16*(1 + (s < 0.4))), sigma=0.387)",
			"failure_rate=5 + 7*(s >= 0.85)", "repair_cost=0.13 + 0.3*"+test, "discount_rate=1.5")
	}
	solve("(s > 0.85)").WantCost(solve("(s >= 0.85)").Cost(), 1e-6)
}

func TestRepairsThatArePaidByTheWearAddedConverge(t *testing.T) {
	kinds.Solve(t, "wear", "discount_rate=0.147", "replacement_cost=500", "repair_cost=368*(s - s0)",
		"failure_rate=2 + 380*s^2", "wear_step=gompertz(shape=0.04, rate=13)")
}

func TestACostOfZeroConverges(t *testing.T) {
	for _, setting := range []string{"repair_cost=0", "failure_rate=s"} {
		modeltest.WantNear(t, setting, kinds.Solve(t, "wear", setting).Cost(), 0, 0)
	}
}

func TestSimulationAgreesWithTheSolver(t *testing.T) {
	kinds.Solve(t, "wear").WantSimulated(modeltest.AllRules)
	kinds.Solve(t, "wear", "wear_step=0.1", "repair_cost=s",
		"discount_rate=0", "failure_rate=1 + 3*(s > 0.45)").WantSimulated(1)
	kinds.Solve(t, "wear", "wear_step=gamma(shape=0.4, scale=0.2 + s)",
		"repair_cost=exponential(mean=2*(s - s0) + 0.3*s)").WantSimulated(1)
}

func TestBadModelsNameTheFieldAndTheCure(t *testing.T) {
	for _, c := range []struct{ key, value, words string }{
		{"failure_rate", "1 - 2*s", "it turns negative at wear 0.5;"},
		{"failure_rate", "1 - 2*(abs(s - 0.3) < 1e-7)", "it turns negative at wear 0.3;"},
		{"wear_step", "0.1/(s - 0.3)^2", "it is not a finite number at wear 0.3;"},
		{"repair_cost", "0.5 + s0 - s", "it is negative (-0.5) at wear 1, after wear 0;"},
		{"repair_cost", "1 - 2*(abs(s - s0 - 0.3) < 1e-3)", "it is negative (-1) at wear"},
	} {
		modeltest.WantRefusal(t, kinds.Preset(t, "wear", c.key+"="+c.value), c.key+": "+c.words)
	}
}

func TestNoActionCanBeEliminated(t *testing.T) {
	kinds.Open(t, "wear").WantRefusal("iterate; eliminate", "repair limit")
}
