package stage

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/numeric"
	"mdptui/problems/internal/group/fleet"
	"mdptui/problems/internal/group/fleettest"
)

// likeUnits returns a group with C = K = 1, κ = 4 and ρ = 0.1.
func likeUnits(t *testing.T, count int, lifetime string) *fleet.Fleet {
	t.Helper()
	return fleettest.New(t, 1, 0.1,
		fleettest.Units{Count: count, Replacement: 1, Failure: 4, Lifetime: lifetime})
}

// rising returns a function that rises with each age, as h does under wear-out.
func rising(units int) approx.Function {
	scheme := approx.Scheme{Points: numeric.Even(0, 8, 9), Order: 4, Method: approx.Spline}
	var values []float64
	for _, node := range scheme.Nodes(units - 1) {
		sum := 0.0
		for _, age := range node {
			sum += 0.3 * age
		}
		values = append(values, 6*math.Tanh(sum/6))
	}
	return scheme.Fit(units-1, values)
}

// plainPrice tries every set that holds a unit, or any at NoUnit.
func plainPrice(h approx.Function, ages []float64, unit int) float64 {
	least := math.Inf(1)
	for set := Set(1); set < 1<<len(ages); set++ {
		if unit != NoUnit && !set.Has(unit) {
			continue
		}
		left := slices.Clone(ages)
		for i := range left {
			if set.Has(i) {
				left[i] = 0
			}
		}
		least = min(least, float64(set.Size())+h.At(numeric.SortFalling(left)[:len(ages)-1]))
	}
	return least
}

// plainT minimises H over small even steps, by the midpoint rule.
func plainT(group *fleet.Fleet, v engine.Value, state []float64) float64 {
	const step, steps = 0.005, 20_000
	kind := group.Kinds[0]
	at := func(delay float64) (ages []float64, alive float64) {
		exponent := group.DiscountRate * delay
		for _, age := range append(slices.Clone(state), 0) {
			ages = append(ages, age+delay)
			exponent += kind.Life.Cumulative(age+delay) - kind.Life.Cumulative(age)
		}
		return ages, math.Exp(-exponent)
	}
	least, cost := math.Inf(1), 0.0
	for i := range steps {
		ages, alive := at(float64(i) * step)
		least = min(least, cost+alive*(group.Setup+plainPrice(v.Shape, ages, NoUnit)))
		ages, alive = at((float64(i) + 0.5) * step)
		cost -= step * alive * v.Rate
		for unit, age := range ages {
			failure := kind.Failure + group.Setup + plainPrice(v.Shape, ages, unit)
			cost += step * alive * kind.Life.Hazard(age) * failure
		}
	}
	return least
}

func TestApplyAgreesWithPlainSums(t *testing.T) {
	lifetimes := []string{"weibull(shape=2, scale=10)", "hazard(0.05 + 0.4*(t > 4)*(t < 6))"}
	for _, lifetime := range lifetimes {
		for _, state := range [][]float64{{0}, {5}, {0, 0}, {3, 1}, {9, 2}, {4, 4, 1}} {
			group := likeUnits(t, len(state)+1, lifetime)
			v := engine.Value{Shape: rising(group.Size()), Rate: 0.5 * float64(group.Size())}
			got, want := New(group).Bellman(v, 1e-8).Apply(state), plainT(group, v, state)
			if math.Abs(got.Value-want) > 2e-5 {
				t.Errorf("%s at %v: T is %+v, want %v", lifetime, state, got, want)
			}
		}
	}
}

func TestOnlyPlansThatCanBeOptimalAreListed(t *testing.T) {
	for lifetime, want := range map[string]int{
		"weibull(shape=0.5, scale=10)":       4,  // one unit
		"weibull(shape=2, scale=10)":         10, // one unit, and any number of the oldest
		"hazard(0.05 + 0.4*(t > 4)*(t < 6))": 15, // any
	} {
		if got := len(listPlans(likeUnits(t, 4, lifetime))); got != want {
			t.Errorf("%s: %d plans, want %d", lifetime, got, want)
		}
	}
}

func TestAFailureTakesOldUnitsButNoNewOne(t *testing.T) {
	group := likeUnits(t, 4, "weibull(shape=2, scale=10)")
	operator := New(group).Bellman(engine.Value{Shape: rising(4), Rate: 2}, 1e-6)
	if got := operator.Choose([]float64{7, 1, 0.5, 0}, 2); got != 0b0101 {
		t.Errorf("it replaces %04b", got)
	}
	state := []float64{7, 1, 0}
	want := 1 + rising(4).At([]float64{1, 0, 0})
	if got := operator.Exit(state); math.Abs(got-want) > 1e-12 {
		t.Errorf("leaving %v costs %v, want %v", state, got, want)
	}
}

func TestAQuinticIsFittedAndIntegratedExactly(t *testing.T) {
	var values samples
	for j, u := range nodes {
		values[j] = 1 + 6*math.Pow(u, 5)
	}
	q := values.fit()
	if got, want := q.integral(0.5), 0.5+1.0/64; math.Abs(got-want) > 1e-13 {
		t.Errorf("the integral is %v, want %v", got, want)
	}
}

func TestTheTableOfRatesIsAsGoodAsTheLaw(t *testing.T) {
	for _, lifetime := range []string{
		"weibull(shape=0.6, scale=10)", "weibull(shape=30, scale=10)", "gamma(shape=2.5, scale=3)",
		"uniform(min=2, max=9)", "hazard(0.05 + 3*(abs(t - 4.01) < 0.001))",
	} {
		kind := likeUnits(t, 2, lifetime).Kinds[0]
		table := newRateTable(kind)
		for _, age := range numeric.Even(0.01, 50, 5000) {
			hazard, cumulative := table.at(age)
			wantHazard, wantCumulative := kind.Rates(age)
			if math.Abs(hazard-wantHazard) > 1e-11*wantHazard ||
				math.Abs(cumulative-wantCumulative) > 1e-11*wantCumulative {
				t.Fatalf("%s at %v: %v and %v, want %v and %v", lifetime, age, hazard, cumulative,
					wantHazard, wantCumulative)
			}
		}
	}
}

func TestUnlikeAgesSurviveBeingFolded(t *testing.T) {
	brief := fleettest.Units{Count: 1, Failure: 3, Lifetime: "lognormal(mu=-3, sigma=1)"}
	layout := newLayout(fleettest.New(t, 1, 0.1, fleettest.Weibull(2), brief))
	for newUnit, ages := range [][]float64{{0, 4, 0.1}, {30, 0, 2}, {1, 2, 0}} {
		got := make([]float64, len(ages))
		if layout.Unfold(got, layout.Fold(ages)) != newUnit || !floats.EqualApprox(got, ages, 1e-12) {
			t.Errorf("%v came back as %v", ages, got)
		}
	}
}
