package crew

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"mdptui/problems/internal/group/fleet"
	"mdptui/problems/internal/group/fleettest"
	"mdptui/problems/internal/group/share"
	"mdptui/problems/internal/modeltest"
)

func simulator(t *testing.T, group *fleet.Fleet) *Simulator {
	t.Helper()
	bound, err := share.Solve(t.Context(), group)
	if err != nil {
		t.Fatal(err)
	}
	s, err := NewSimulator(t.Context(), group, bound)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// The control is made for a good rule. It must leave the mean of any other as it is.
func TestRulesWithKnownCostsArePricedWithoutBias(t *testing.T) {
	const units, lives = 10, 100_000
	for _, discountRate := range []float64{0, 1e-4, 0.1} {
		s := simulator(t, fleettest.New(t, 1, discountRate, fleettest.Weibull(units)))
		// With no early replacement the units are independent, and
		// renewed together they are one unit.
		apart := modeltest.Unit{Shape: 2, Scale: 10, Replacement: 4, Rate: discountRate}
		together := modeltest.Unit{Shape: 2, Scale: 10 / math.Sqrt(units), Replacement: 13,
			Rate: discountRate}
		_, apartCost := apart.Best()
		_, togetherCost := together.Best()
		for want, rule := range map[float64]Rule{
			units * apartCost / apart.Total(1): RunToFailure(1),
			togetherCost / together.Total(1):   {Join: []float64{0}, Due: []float64{math.Inf(1)}},
		} {
			price := s.Price(t.Context(), rule, Trial{Lives: lives, Seed: FirstSeed})
			modeltest.WantNear(t, "the rate", price.Rate, want, 4*price.Stderr)
			if price.Stderr > 0.01*want {
				t.Errorf("a standard error of %v checks little", price.Stderr)
			}
		}
	}
}

func TestAnUpperBoundMissesAboutAsOftenAsItSays(t *testing.T) {
	const trials, risk = 100, 0.2
	s := simulator(t, fleettest.New(t, 1, 0.1, fleettest.Weibull(10)))
	rule := Rule{Join: []float64{5.7}, Due: []float64{20}}
	truth := s.Price(t.Context(), rule, Trial{Lives: 1_000_000, Seed: FirstSeed}).Rate
	misses := 0.0
	for seed := range uint64(trials) {
		if s.Price(t.Context(), rule,
			Trial{Lives: 5000, Seed: FirstSeed + 1 + seed}).Upper(risk) < truth {
			misses++
		}
	}
	modeltest.WantNear(t, "the share of misses", misses/trials, risk, 0.12)
}

func TestTuningMendsAPoorRule(t *testing.T) {
	s := simulator(t, fleettest.New(t, 1, 0.1, fleettest.Weibull(20)))
	tuned := s.Tune(t.Context(), Rule{Join: []float64{3.5}, Due: []float64{math.Inf(1)}}, 0.12, 25_000)
	modeltest.WantNear(t, "the age to join", tuned.Join[0], 6.1, 0.15)
}

func TestAVisitReplacesWhatTheRuleSays(t *testing.T) {
	group := fleettest.New(t, 1, 0, fleettest.Weibull(40), fleettest.Weibull(30))
	rule := Rule{Join: []float64{3, 5}, Due: []float64{3.1, math.Inf(1)}}
	service := NewService(group, rule, nil, rand.New(rand.NewPCG(1, 2)))
	for range 1000 {
		called := false
		for _, r := range service.Visit(service.Next()) {
			due := r.Age >= rule.Due[r.Kind]-1e-9
			called = called || r.Failed || due
			if !r.Failed && r.Age < rule.Join[r.Kind] || r.Age > rule.Due[r.Kind]+1e-9 {
				t.Fatalf("it replaced %+v", r)
			}
		}
		for _, u := range service.units {
			if age := service.Now - u.born; !called || age >= min(u.life, rule.Join[u.kind]) {
				t.Fatalf("a visit that was called (%v) left a unit aged %v", called, age)
			}
		}
	}
}

func TestAgesAreRoundedShortOfAJump(t *testing.T) {
	for age, want := range map[float64]float64{3.999999999996: 4, 4.12389: 4.123, 12345.6: 12340,
		0: 0} {
		if got := roundDown(age); got != want {
			t.Errorf("%v becomes %v, want %v", age, got, want)
		}
	}
}

func TestLivesOfVeryDifferentLengthsAreRefused(t *testing.T) {
	brief := fleettest.Units{Count: 5, Replacement: 1, Failure: 2,
		Lifetime: "weibull(shape=2, scale=1e-6)"}
	group := fleettest.New(t, 1, 0.1, fleettest.Weibull(5), brief)
	bound, err := share.Solve(t.Context(), group)
	if err == nil {
		_, err = NewSimulator(t.Context(), group, bound)
	}
	if !errors.Is(err, errUneven) {
		t.Errorf("got %v", err)
	}
}

// Failures are so rare here that a new group stays in step for thousands of periods.
// This rule never brings a unit back, and in the long run costs 2.6% over the lower bound or more.
func TestARuleThatDriftsOutOfStepIsNotFlattered(t *testing.T) {
	units := fleettest.Units{Count: 40, Replacement: 1, Failure: 2000,
		Lifetime: "weibull(shape=3, scale=10)"}
	s := simulator(t, fleettest.New(t, 0.3, 0, units))
	trial := Trial{Lives: 100_000, Seed: FirstSeed}
	drifting := s.Price(t.Context(), Rule{Join: []float64{0.5864}, Due: []float64{0.6259}}, trial)
	chosen := s.Price(t.Context(), s.First(t.Context(), 25_000), trial)
	if drifting.Upper(1e-3) < 1.026*s.bound.Rate || chosen.Rate > 1.01*s.bound.Rate {
		t.Errorf("over a bound of %v, it costs %v, and the chosen rule %v", s.bound.Rate, drifting,
			chosen)
	}
}
