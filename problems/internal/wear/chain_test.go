package wear_test

import (
	"math"
	"testing"

	"mdptui/problems/internal/modeltest"
)

// In this model a cheap repair costs 1 and a new unit 100, and failures come at the rate 1.
// After n cheap repairs the unit is replaced, so the cost rate is (n + 100)/(n + 1).
func TestStepsAddUpAsTheyDoOnPaper(t *testing.T) {
	for _, c := range []struct {
		step, dear string
		cheap      float64
	}{
		{"0.1", "(s > 0.3)", 3},
		{"0.1", "(s >= 0.3)", 2},
		{"0.1", "(s >= 0.8)", 7},
		{"0.1", "(s >= 1)", 9},
		{"0.1", "(3*s > 0.9)", 3},
		{"0.1", "(s0 > 0.3)", 4},
		{"0.1", "((s - s0 > 0.1) + (s > 0.7))", 7},
		{"0.1", "(floor(10*s) >= 8)", 7},
		{"1/3", "(s > 2/3)", 2},
		{"0.01", "(s > 0.57)", 57},
		{"0.0001", "(s > 0.3)", 3000},
	} {
		run := kinds.File(t, "wear-tie", "wear_step="+c.step, "repair_cost=1 + 1000*"+c.dear)
		solved := run.Do("solve")
		want := (c.cheap + 100) / (c.cheap + 1)
		solved.WantCost(want, 1e-14)
		modeltest.WantNear(t, c.dear, solved.Cost(), want, 1e-9*want)
	}
}

func TestAdviceAndSummaryAgreeAtATie(t *testing.T) {
	solved := kinds.File(t, "wear-tie").Do("solve")
	solved.WantSentence("Past wear 0.3, that mostly means replacing.")
	// A unit is worth the cheap repairs that it has left, less the one replacement's share.
	for wear, cheapLeft := range map[float64]float64{0.1: 2, 0.2: 1, 0.21: 0, 0.3: 0} {
		limit := modeltest.Figure(solved.At(wear).Figures, "repair_limit").Number
		modeltest.WantNear(t, "the limit", limit, 25.75+24.75*cheapLeft, 1e-6)
	}
}

func TestAStepThatDependsOnTheWearIsAChain(t *testing.T) {
	run := kinds.File(t, "wear-fixed-step-jump")
	run.Do("solve").WantCost(23.4466747, 1e-7)
	checked := run.Do("bound")
	checked.WantCost(23.4466747, 1e-7)
	if !checked.Snapshot.Converged() {
		t.Errorf("the check alone gives %v", checked.Snapshot.Bounds())
	}
	// These steps never reach full wear, but a unit that is always repaired comes ever closer.
	closing := kinds.File(t, "wear-tie", "wear_step=0.1*(0.5 - s)*(s < 0.5)", "repair_cost=1 + s")
	closing.Do("solve").WantCost(1.5, 1e-12)
}

func TestAStepThatHardlyVariesActsAsAFixedOne(t *testing.T) {
	settings := []string{"discount_rate=0.1", "repair_cost=1 + 30*(abs(s - 0.73) < 2e-4)"}
	fixed := kinds.File(t, "wear-tie", append(settings, "wear_step=0.146")...).Do("solve")
	for _, step := range []string{
		"uniform(min=0.146, max=0.146)",
		"uniform(min=0.14599, max=0.14601)",
		"lognormal(mu=ln(0.146), sigma=1e-5)",
		"uniform(min=0.146, max=0.146 + 3e-5*s)",
	} {
		run := kinds.File(t, "wear-tie", append(settings, "wear_step="+step)...)
		run.Do("solve").WantCost(fixed.Cost(), 1e-9)
	}
}

// Past half wear a unit is stuck, and costs 2 at each failure where a newer one costs 1.
func TestAStepMayVanishAtSomeWear(t *testing.T) {
	solved := kinds.File(t, "wear-tie", "discount_rate=0.5",
		"wear_step=exponential(mean=0.25*(s < 0.5))", "repair_cost=1 + (s >= 0.5)").Do("solve")
	// The cheap failures are a Poisson number with mean 2, and each is discounted by 2/3.
	solved.WantCost(2+2*math.Exp(-2.0/3), 1e-12)
}

func TestAStepOfZeroLeavesANewUnitNew(t *testing.T) {
	for repair, rate := range map[string]float64{
		"2 + s": 2, "2 - s": 2, "2": 2, "200": 100, "0": 0,
		"exponential(mean=50*(1 - s/2))": -50 * math.Expm1(-2),
	} {
		for _, step := range []string{"0", "0.1*s", "exponential(mean=0.2*s)"} {
			settings := []string{"wear_step=" + step, "repair_cost=" + repair}
			solved := kinds.File(t, "wear-tie", settings...).Do("solve")
			solved.WantCost(rate, 1e-12)
			solved.WantSentence("100 at no wear")
			discounted := kinds.File(t, "wear-tie", append(settings, "discount_rate=0.5")...)
			discounted.Do("solve").WantCost(2*rate, 1e-12)
		}
	}
}

func TestAWornUnitThatIsCheaperForEverHasNoLimit(t *testing.T) {
	solved := kinds.File(t, "wear-tie", "wear_step=0", "repair_cost=2 - s").Do("solve")
	solved.WantSentence("unlimited at full wear")
	limit := modeltest.Figure(solved.At(0.5).Figures, "repair_limit").Number
	modeltest.WantNear(t, "the limit", limit, math.Inf(1), 0)
}
