package crew

import (
	"context"
	"math"
	"math/rand/v2"

	"mdptui/internal/num/parallel"
	"mdptui/problems/internal/group/share"
)

// run draws independent samples of a rule's cost. Their paths are as long as the
// trial affords, and as the discount makes worthwhile.
func (s *Simulator) run(ctx context.Context, rule Rule, trial Trial, leastPaths int) []tally {
	// A path ends some periods after the discount has fallen by this exponent.
	const discounted, periodsAfter = 9, 4
	affordable := float64(trial.Lives) / float64(leastPaths) / s.turnover
	length := min(max(affordable, leastPeriods*s.period), mostPeriods*s.period)
	length = min(length, discounted/s.group.DiscountRate+periodsAfter*s.period)
	lives := length*s.turnover + float64(s.group.Size())
	tallies := make([]tally, max(int(float64(trial.Lives)/lives), leastPaths))
	_ = parallel.Each(ctx, len(tallies), func(i int) { // the caller asks ctx whether it was stopped
		random := rand.New(rand.NewPCG(scatter(trial.Seed), scatter(uint64(i))))
		tallies[i] = s.sample(ctx, rule, trial.Ages, length, random)
	})
	return tallies
}

// sample follows the group from some ages for about a length of time. The time after that is
// charged the steady cost of the rule, which is measured on a path that starts from scattered ages.
//
// A new group may keep in step for thousands of periods, and so flatter a rule that cannot
// bring it back into step. One that starts out of step errs on the side of a higher cost.
func (s *Simulator) sample(
	ctx context.Context, rule Rule, ages []float64, length float64, random *rand.Rand,
) (seen tally) {
	const (
		settling = 0.3  // the share of a path that is left to settle
		faint    = 1e-3 // a discount at which the path's own last stretch will do for the rest of time
	)
	// Random ends cancel any cycle in the cost.
	settled := length * settling * (0.5 + random.Float64())
	end := settled + length*(1-settling)*(0.8+0.4*random.Float64())
	discountRate := s.group.DiscountRate
	seen.rate = s.separate
	rest := math.Exp(-discountRate * end)
	if discountRate > 0 {
		start := s.newPath(NewService(s.group, rule, ages, random), &seen)
		early := start.excessUntil(ctx, settled)
		all := start.excessUntil(ctx, end)
		if math.Exp(-discountRate*length) < faint {
			seen.rate += discountRate*early + (all-early)/share.Worth(discountRate, end-settled)
			return seen
		}
		seen.rate += discountRate * all
	}
	steady := s.newPath(NewService(s.group, rule, s.scatteredAges(random), random), &seen)
	seen.rate += rest * steady.steadyExcess(ctx, settled, end)
	return seen
}

// scatteredAges returns an age for each unit, anywhere within its stay.
func (s *Simulator) scatteredAges(random *rand.Rand) (ages []float64) {
	for k, kind := range s.group.Kinds {
		for range kind.Count {
			ages = append(ages, random.Float64()*s.stay(k))
		}
	}
	return ages
}

// scatter spreads small numbers over all bits, by the golden ratio.
func scatter(x uint64) uint64 { return (x + 1) * 0x9e3779b97f4a7c15 }
