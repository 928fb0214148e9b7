package problems_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mdptui/internal/num/numeric"
	"mdptui/internal/store/loader"
)

// TestMain seeds the property tests. Flags on the command line override it, for a longer search.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1983", "rapid.checks": "30", "rapid.nofailfile": "true", "rapid.shrinktime": "2s"} {
		_ = flag.Set(name, value)
	}
	os.Exit(m.Run())
}

// logUniform draws from a fixed ladder, since rapid's own floats crowd at the ends.
func logUniform(t *rapid.T, label string, low, high float64) float64 {
	rung := rapid.IntRange(0, 100).Draw(t, label) * 37 % 101
	return low * math.Pow(high/low, float64(rung)/100)
}

func set(key string, value float64) string { return fmt.Sprintf("%s=%v", key, value) }

// unit is a Weibull unit with constant costs, whose best age replacement is found here by brute force.
type unit struct{ shape, scale, replacement, failure, rate float64 }

func drawUnit(t *rapid.T, lowShape, highShape, highFailure float64) unit {
	u := unit{shape: logUniform(t, "shape", lowShape, highShape), scale: logUniform(t, "scale", 1e-3, 1e6), replacement: logUniform(t, "K", 1e-3, 1e6)}
	u.failure = u.replacement * logUniform(t, "κ/K", 0.1, highFailure)
	u.rate = rapid.SampledFrom([]float64{0.5, 0, 1e-8, 0.05, 2}).Draw(t, "ρ·scale") / u.scale
	return u
}

func (u unit) settings(more ...string) []string {
	return append([]string{fmt.Sprintf("lifetime=weibull(shape=%v, scale=%v)", u.shape, u.scale),
		set("replacement_cost", u.replacement), set("failure_cost", u.failure), set("discount_rate", u.rate)}, more...)
}

// costAt is the renewal-reward cost of replacing at an age, without the first unit.
func (u unit) costAt(age float64) float64 {
	level := func(x float64) float64 { return math.Pow(x/u.scale, u.shape) }
	var time, failed float64
	for to := age; to > 1e-60*age; to /= 4 {
		time += numeric.Integrate(func(x float64) float64 { return math.Exp(-u.rate*x - level(x)) }, to/4, to, 0)
		failed += numeric.Integrate(func(x float64) float64 { return u.shape * level(x) / x * math.Exp(-u.rate*x-level(x)) }, to/4, to, 1e-30)
	}
	cost := ((u.replacement+u.failure)*failed + u.replacement*math.Exp(-u.rate*age-level(age))) / time
	if u.rate > 0 {
		cost /= u.rate
	}
	return cost
}

func (u unit) best() (age, cost float64) {
	age = u.scale * math.Pow(45, 1/u.shape)
	if cost = u.costAt(age); u.shape <= 1 {
		return math.Inf(1), cost
	}
	f := func(logLevel float64) float64 { return u.costAt(u.scale * math.Exp(logLevel/u.shape)) }
	start := -math.Log(u.failure / u.replacement * (u.shape - 1))
	start = min(max(start, -25), 3)
	at, least := numeric.Minimize(f, -30, math.Log(45), start, f(start), 1e-6)
	return u.scale * math.Exp(at/u.shape), min(least, cost)
}

func (u unit) ageModel(t tester) loader.Document {
	return open(t, "repair", u.settings("repair_cost=none", "operating_cost=0")...)
}

func TestAgeReplacementOnAnyScale(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u := drawUnit(t, 0.3, 50, 1e6)
		doc := u.ageModel(t)
		age, cost := u.best()
		wantInside(t, do(t, doc, "solve"), cost, 1e-10)
		// Where hardly a unit reaches the best age, any late age is as good.
		if got := policyFigure(doc, "replacement_age").Number; math.IsInf(age, 1) || math.Pow(age/u.scale, u.shape)+u.rate*age < 8 {
			wantNear(t, "age", got, age, 1e-3*age)
		}
	})
}

// known draws a model whose true cost is known.
func known(t *rapid.T) (doc loader.Document, truth, slack float64) {
	u := drawUnit(t, 0.7, 6, 100)
	switch kind := rapid.IntRange(0, 4).Draw(t, "kind"); kind {
	case 0:
		_, cost := u.best()
		return u.ageModel(t), cost, 1e-10
	case 1: // no setup cost: m single units
		m := rapid.IntRange(2, 3).Draw(t, "m")
		_, cost := u.best()
		return open(t, "group", u.settings("setup_cost=0", set("units", float64(m)))...), float64(m) * cost, 1e-10
	case 2: // an exponential life is never replaced early
		u.shape = 1
		horizon := u.scale * logUniform(t, "T", 0.1, 10)
		worth := horizon
		if u.rate > 0 {
			worth = -math.Expm1(-u.rate*horizon) / u.rate
		}
		return open(t, "horizon", u.settings("operating_cost=0", "defective=0", set("horizon", horizon))...), u.replacement + (u.replacement+u.failure)*worth/u.scale, 1e-12
	default:
		cases := slices.DeleteFunc(referenceCases(t), func(c referenceCase) bool { return c.Name == "group-4" || c.Name == "group-6-free-parts" })
		c := cases[rapid.IntRange(0, 100).Draw(t, "case")*7%len(cases)]
		return start(t, c.spec(t)), c.Cost, c.Slack
	}
}

func TestBoundsHoldAfterAnySteps(t *testing.T) {
	menu := []string{"iterate", "iterate 4", "iterate 15", "mesh 2", "mesh 3", "mesh 7", "mesh 12", "refine", "coarsen", "adapt", "order 1", "order 2", "order 3",
		"order 4", "order 6", "method spline", "method monotone", "method lsq 2", "method chebyshev", "eliminate", "undo", "solve 1e-2 limit 3"}
	for range 3 {
		rapid.Check(t, func(t *rapid.T) {
			doc, truth, slack := known(t)
			for _, step := range rapid.SliceOfN(rapid.IntRange(0, 1000), 0, 6).Draw(t, "steps") {
				_ = doc.Run.Do(context.Background(), menu[step*7%len(menu)]) // a step may have no meaning here
			}
			for _, check := range []string{"iterate; bound 1", "bound monotone", "eliminate"} {
				_ = doc.Run.Do(context.Background(), check)
				wantInside(t, doc.Run.Snapshot(), truth, slack)
			}
		})
	}
}

func TestAnswersScaleWithTimeAndMoney(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		kind := rapid.SampledFrom([]string{"repair", "horizon", "wear", "group"}).Draw(t, "kind")
		shape, failure, rate := logUniform(t, "shape", 1.3, 5), logUniform(t, "κ", 1, 30), logUniform(t, "ρ", 0.01, 1)
		solve := func(time, money float64) (cost, age float64) {
			u := unit{shape, 10 * time, 3 * money, failure * money, rate / time}
			running := fmt.Sprintf("operating_cost=%v*(1 + (t > %v) + t/%v)", 0.1*money/time, 4*time, time)
			settings, figure := u.settings(running, fmt.Sprintf("repair_cost=gamma(shape=2, scale=%v)", money/2)), "replacement_age"
			switch kind {
			case "horizon":
				settings, figure = u.settings(running, set("horizon", 12*time)), "first_delay"
			case "group":
				settings, figure = u.settings("units=2", set("setup_cost", 2*money)), "renew_all_age"
			case "wear":
				settings, figure = []string{set("discount_rate", u.rate), set("replacement_cost", u.replacement), fmt.Sprintf("failure_rate=(1 + s)/%v", time),
					fmt.Sprintf("repair_cost=exponential(mean=%v*s)", u.failure)}, "threshold_wear"
				time = 1
			}
			doc := open(t, kind, settings...)
			return do(t, doc, "solve 1e-5").Cost() / money, policyFigure(doc, figure).Number / time
		}
		cost, age := solve(1, 1)
		scaledCost, scaledAge := solve(rapid.SampledFrom([]float64{1e6, 1e-6}).Draw(t, "time"), rapid.SampledFrom([]float64{1e-6, 1e6}).Draw(t, "money"))
		wantNear(t, "cost", scaledCost, cost, 2e-5*cost)
		wantNear(t, "policy", scaledAge, age, 1e-3*age)
	})
}

func TestGroupWithoutSetupCostIsSingleUnits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u, m := drawUnit(t, 0.8, 8, 1e3), float64(rapid.IntRange(2, 6).Draw(t, "m"))
		_, cost := u.best()
		wantInside(t, do(t, open(t, "group", u.settings("setup_cost=0", set("units", m))...), "solve"), m*cost, 1e-10)
	})
}

func TestGroupWithFreePartsIsOneSeriesUnit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u, m := drawUnit(t, 1.2, 8, 1e3), float64(rapid.IntRange(2, 5).Draw(t, "m"))
		doc := open(t, "group", u.settings("replacement_cost=0", set("setup_cost", u.replacement), set("units", m))...)
		u.scale /= math.Pow(m, 1/u.shape)
		_, cost := u.best()
		wantInside(t, do(t, doc, "solve"), cost, 1e-10)
	})
}

func TestExponentialLivesMatchTheirClosedForms(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u := drawUnit(t, 1, 1, 1e6)
		total := func(rate float64) float64 {
			if u.rate > 0 {
				return rate / u.rate
			}
			return rate
		}
		mean := u.replacement * logUniform(t, "repair", 0.01, 10)
		capped := -mean * math.Expm1(-u.replacement/mean)
		doc := open(t, "repair", u.settings("operating_cost=0", fmt.Sprintf("repair_cost=exponential(mean=%v)", mean))...)
		wantInside(t, do(t, doc, "solve"), total((u.failure+capped)/u.scale), 1e-12)
		wantNear(t, "age", policyFigure(doc, "replacement_age").Number, math.Inf(1), 0)
		doc = open(t, "group", u.settings("units=8", set("setup_cost", mean))...)
		wantInside(t, do(t, doc, "solve"), total(8*(u.failure+u.replacement+mean)/u.scale), 1e-12)
		doc = open(t, "wear", set("discount_rate", u.rate), set("replacement_cost", u.replacement), set("failure_rate", 1/u.scale), fmt.Sprintf("repair_cost=exponential(mean=%v)", mean))
		wantInside(t, do(t, doc, "solve"), total(capped/u.scale), 1e-12)
	})
}

func TestLongHorizonStartsWithTheBestReplacementAge(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u := drawUnit(t, 1.8, 3, 1)
		u.failure, u.rate = u.replacement*logUniform(t, "κ", 2, 8), 0.5/u.scale
		doc := open(t, "horizon", u.settings("operating_cost=0", "defective=0", set("horizon", 50*u.scale))...)
		age, cost := u.best()
		wantInside(t, do(t, doc, "solve"), u.replacement+cost, 1e-9)
		wantNear(t, "first delay", policyFigure(doc, "first_delay").Number, age, 1e-3*age)
	})
}
