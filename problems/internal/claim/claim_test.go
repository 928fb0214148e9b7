package claim_test

import (
	"strings"
	"testing"

	"mdptui/internal/model"
	"mdptui/internal/model/law"
	"mdptui/internal/num/interval"
	"mdptui/problems/internal/claim"
)

var unitRange = interval.Span(0, 1)

func parse(t *testing.T, source string) *law.Varying {
	t.Helper()
	v, err := law.Parse(source, "s", "s0")
	if err != nil {
		t.Fatal(err)
	}
	return &v
}

func TestLeastAndGreatestSeeANarrowWindow(t *testing.T) {
	f := parse(t, "2 + s - (abs(s - 0.3) < 1e-7) + 5*exp(-((s - 0.6)/1e-5)^2)").Arguments()[0]
	least, greatest := claim.Least(f.Function(), unitRange), claim.Greatest(f.Function(), unitRange)
	if !(least <= 1.3 && least > 0.9 && greatest >= 7.6 && greatest < 8.5) {
		t.Errorf("it runs from %v to %v, want about 1.3 and 7.6", least, greatest)
	}
}

func TestOnlyLawsThatRiseAreSaidTo(t *testing.T) {
	for source, want := range map[string]bool{
		"1 + s + (s > 0.5)":                   true,
		"1 + s - (abs(s - 0.3) < 1e-7)":       false,
		"exponential(mean=s + s0)":            true,
		"exponential(mean=1 + s - s0)":        false,
		"(2 - (s > 0.5))*(1 + 9*s0)":          false,
		"weibull(shape=2, scale=s)":           true,
		"weibull(shape=1 + s, scale=1)":       false,
		"lognormal(mu=0, sigma=1 + s)":        false,
		"gompertz(shape=1, rate=1 + s)":       false,
		"gompertz(shape=1, rate=1/(1 + s))":   true,
		"uniform(min=s/2, max=1 + min(s, 1))": true,
	} {
		if claim.InEach(unitRange).Law(parse(t, source)) != want {
			t.Errorf("%s: want %v", source, want)
		}
	}
}

func TestAStepMayShrinkIfItsLandingRises(t *testing.T) {
	for source, want := range map[string]bool{"0.5*(1 - s)": true, "0.1 + 0.2*(s < 0.5)": false} {
		if claim.Along(unitRange).Landing(parse(t, source)) != want {
			t.Errorf("%s: want %v", source, want)
		}
	}
}

func TestASearchThatRunsOutIsAWarningOnlyWhereItMatters(t *testing.T) {
	var breaks claim.Breaks
	breaks.Scan([]float64{0, 1e6}, model.OperatingCost, parse(t, "floor(s)").Arguments()...)
	near, far := breaks.Warnings("age", 500), breaks.Warnings("age", 5000)
	if len(near) > 0 || len(far) != 1 || !strings.HasPrefix(far[0], "operating_cost: ") {
		t.Errorf("up to 500: %q; up to 5000: %q", near, far)
	}
}
