package wear_test

import "testing"

func TestTheMonotoneCheckProvesItsConditionsOrRefuses(t *testing.T) {
	const steps = "mesh 2; iterate 200; bound monotone"
	kinds.Open(t, "wear").Do(steps).WantCost(2.476394675, 1e-9)
	kinds.File(t, "wear-dear-middle").WantRefusal(steps, "repairs get cheaper")
	kinds.File(t, "wear-dear-middle").Do("solve").WantCost(19.39864, 1e-6)
	for setting, words := range map[string]string{
		"failure_rate=1 + s + 2000*exp(-((s - 0.3027)/0.0002)^2)":  "failure rate falls",
		"wear_step=exponential(mean=0.1 + (abs(s - 0.3) < 1e-7))":  "may end up less worn",
		"repair_cost=0.1 + s + 0.5*(abs(s - 0.3) < 1e-7)":          "repairs get cheaper",
		"repair_cost=0.1 + s + 0.01*(abs(s - s0 - 0.3003) < 1e-7)": "could not be shown",
	} {
		run := kinds.Open(t, "wear", setting)
		run.WantRefusal(steps, words)
		run.Do("iterate").WantSentence(words)
	}
}

func TestASpikeOnTheChainIsPaidFor(t *testing.T) {
	run := kinds.Open(t, "wear", "replacement_cost=5", "discount_rate=0.5", "wear_step=0.3027",
		"repair_cost=1 + s", "failure_rate=1 + s + 2000*exp(-((s - 0.3027)/0.0002)^2)")
	run.Do("mesh 257; iterate 100; bound").WantCost(6.935, 2e-4)
	run.Do("solve").WantCost(6.935, 2e-4)
}

func TestTheSummarySaysWhereReplacingEnds(t *testing.T) {
	for repair, words := range map[string]string{
		"0.1 + 9*(s > 0.2)*(s < 0.4)":               "Between wear 0.2 and 0.4, that mostly means",
		"0.1 + 9*(abs(s - 0.3) < 0.1) + 9*(s>=0.8)": "Between wear 0.2 and 0.4 and from wear 0.8 on,",
		"0.1 + 9*(s >= 0.5) + s - s0":               "mostly means replacing after a small step.",
	} {
		kinds.Solve(t, "wear", "repair_cost="+repair).WantSentence(words)
	}
}
