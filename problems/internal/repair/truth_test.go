package repair_test

import (
	"fmt"
	"math"
	"testing"

	"mdptui/problems/internal/modeltest"
)

func wantAge(t *testing.T, solved modeltest.Result, age float64) {
	t.Helper()
	modeltest.WantNear(t, "the age", solved.Figure("replacement_age").Number, age, 1e-4*age)
}

func TestPeriodicReplacementWithMinimalRepairMatchesTheTextbook(t *testing.T) {
	kinds.File(t, "minimal-repair").Do("solve").WantCost(0.04071626, 1e-6)
	const scale = 100
	for _, shape := range []float64{1.05, 1.1, 1.5, 2, 2.2, 3, 8} {
		for _, price := range []float64{0.01, 10, 1000} {
			t.Run(fmt.Sprint(shape, " ", price), func(t *testing.T) {
				solved := kinds.File(t, "minimal-repair", modeltest.Set("lifetime.shape", shape),
					modeltest.Set("replacement_cost", price)).Do("solve")
				age := scale * math.Pow(price/(shape-1), 1/shape)
				solved.WantCost(price*shape/(shape-1)/age, 1e-12)
				wantAge(t, solved, age)
			})
		}
	}
}

func TestAHazardMayEndALife(t *testing.T) {
	for _, lifetime := range []string{"hazard(1/(10 - t))", "uniform(min=0, max=10)"} {
		solved := kinds.File(t, "finite-life-hazard", "lifetime="+lifetime).Do("solve")
		solved.WantCost(0.2+math.Sqrt(3)/10, 1e-11)
		wantAge(t, solved, 10*(math.Sqrt(3)-1))

		free := kinds.File(t, "finite-life-hazard", "lifetime="+lifetime,
			"failure_cost=0", "repair_cost=0").Do("solve")
		free.WantCost(0.1, 1e-12)
		wantAge(t, free, 10)
	}
}

func TestAnOverflowAtExtremeAgesIsNoFreeLunch(t *testing.T) {
	kinds.File(t, "repair-tail-overflow").Do("solve").WantCost(2.58723, 1e-5)
	// Old units fail ever more rarely, but their repairs grow dearer faster. None is ever worth it.
	const life = "lifetime=loglogistic(shape=3, scale=10)"
	want := kinds.File(t, "repair-tail-overflow", life, "repair_cost=none").Do("solve").Cost()
	for _, repair := range []string{"1e3 + t^2", "1e3 + t^3", "exponential(mean=1e12 + t^4)"} {
		run := kinds.File(t, "repair-tail-overflow", life, "repair_cost="+repair)
		run.Do("solve").WantCost(want, 1e-6)
	}
}

// A unit whose running cost is t, and whose failures are free, is best replaced at age √(2K).
func TestFreeFailuresChangeNothing(t *testing.T) {
	for _, lifetime := range []string{
		"gompertz(shape=1, rate=30)", "weibull(shape=5, scale=0.1)", "weibull(shape=0.5, scale=3)",
	} {
		solved := kinds.File(t, "minimal-repair", "lifetime="+lifetime,
			"failure_cost=0", "operating_cost=t", "replacement_cost=50").Do("solve")
		solved.WantCost(10, 1e-12)
		wantAge(t, solved, 10)
	}
}

// A steady hazard and one cost that can be reached make a closed form, as no replacement pays.
func TestAWindowOrASpikeIsSeenHoweverItIsWritten(t *testing.T) {
	const width = 1e-5
	for _, bump := range []string{
		fmt.Sprintf("(abs(t - 7) < %v)/%v", width, 2*width),
		fmt.Sprintf("((t - 7)^2 < %v^2)/%v", width, 2*width),
		fmt.Sprintf("exp(-((t - 7)/%v)^2)/%v", width, width*math.Sqrt(math.Pi)),
	} {
		solved := kinds.File(t, "finite-life-hazard", "lifetime=exponential(mean=10)",
			"failure_cost=0", "replacement_cost=20", "operating_cost="+bump).Do("solve")
		solved.WantCost((20+math.Exp(-0.7))/10, 1e-9)
	}
}

// Without repair no stage starts from an older unit, so the check does not search there.
func TestBoundsHoldAtAgesThatNoStageStartsFrom(t *testing.T) {
	rough := kinds.File(t, "repair-bathtub").Do("mesh 3; order 1; method monotone; iterate 40; bound")
	rough.WantCostAt([]float64{0.784}, 11.6875, 1e-4)
	solved := kinds.File(t, "repair-bathtub").Do("solve")
	for age := 0.0; age < 20; age += 0.05 {
		rough.WantCostAt([]float64{age}, solved.At(age).Value, 1e-6)
	}
}

// The limit falls under the price of a repair only in the last moments before the replacement.
func TestAFixedRepairCostConverges(t *testing.T) {
	solved := kinds.Solve(t, "repair", "discount_rate=0", "replacement_cost=215", "repair_cost=6.64",
		"operating_cost=0", "failure_cost=219 + 11497.5*min(t, 1)",
		"lifetime=hazard(0.165*(t <= 0.2) + 0.616*(t > 0.2))")
	wantAge(t, solved, 0.2)
}

func TestAdviceForAVeryOldUnitWithALongTailComesBack(t *testing.T) {
	solved := kinds.Solve(t, "repair", "lifetime=lognormal(mu=0, sigma=0.5)",
		"discount_rate=0", "operating_cost=0", "repair_cost=none", "failure_cost=1")
	// Its mean remaining life is far longer than a new one's, so it is worth more.
	worth := modeltest.Figure(solved.At(1e6).Figures, "repair_limit").Number
	if !(worth > 1e4) {
		t.Errorf("it is worth %v", worth)
	}
}
