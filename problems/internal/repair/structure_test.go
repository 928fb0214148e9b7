package repair_test

import "testing"

func TestTheMonotoneCheckProvesItsConditionsOrRefuses(t *testing.T) {
	const steps = "iterate 20; bound monotone"
	kinds.Open(t, "repair").Do(steps).WantCost(56.33873449, 1e-9)
	kinds.Open(t, "bearing").Do(steps).WantCost(kinds.Solve(t, "bearing").Cost(), 1e-6)
	for setting, words := range map[string]string{
		"lifetime=lognormal(mu=2, sigma=0.5)":                "hazard falls",
		"lifetime=hazard(0.02*t + (abs(t - 3.1) < 1e-7))":    "hazard falls",
		"operating_cost=1 + t + 99*(abs(t - 3.1) < 1e-7)":    "cannot be shown to rise",
		"operating_cost=1 + t + 99*exp(-((t - 3.1)/1e-6)^2)": "cannot be shown to rise",
		"operating_cost=1 + t - 9*(abs(t - 9.1) < 1e-5)":     "cannot be shown to rise",
	} {
		kinds.Open(t, "repair", setting).WantRefusal(steps, words)
	}
}

func TestTheoremIsSaidToApplyOnlyWhereItIsProved(t *testing.T) {
	const applies, dear = "Theorem 7.1 applies", "failure_cost=30"
	kinds.Solve(t, "bearing").WantSentence(applies)
	kinds.Solve(t, "repair", dear).WantSentence(applies)
	kinds.Solve(t, "repair", "operating_cost=2*t").WantSentence(applies)
	kinds.Solve(t, "repair").WantSentence("dips before age 0.29")
	for setting, words := range map[string]string{
		"operating_cost=t + (abs(t - 3.1) < 1e-7)":      "dips before age 3.2",
		"repair_cost=2 + (abs(t - 3.1) < 1e-7)":         "does not apply",
		"repair_cost=lognormal(mu=0, sigma=1 + t/1000)": "could not be proved",
	} {
		kinds.Solve(t, "repair", dear, setting).WantSentence(words)
	}
}
