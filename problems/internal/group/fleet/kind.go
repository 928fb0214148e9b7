package fleet

import (
	"cmp"
	"math"
	"slices"

	"mdptui/engine"
	"mdptui/internal/model/law"
	"mdptui/internal/num/interval"
	"mdptui/problems/internal/repair"
)

// Kind is a number of identical units.
type Kind struct {
	// Name is empty in a group that is not written as a table.
	Name  string
	Count int
	// Replacement is the cost K of each unit put in, and Failure the cost κ of a
	// failure, on top of the intervention that follows. Both are 0 or more.
	Replacement, Failure float64
	Life                 *law.Lifetime

	// The rest is set by Survey.

	// Alone is the problem of one unit that pays the whole setup cost by itself.
	Alone engine.Problem
	// Oldest is an age that no unit reaches. Rates holds the hazard as it is there.
	Oldest float64
	// Settled is the age from which that hazard is constant, so that a unit's age no longer
	// matters. It is Oldest, unless the true hazard is constant before then.
	Settled float64
	// Period is about how long a unit stays in place.
	Period float64
	// WearsOut says that the hazard is proved never to fall up to
	// Oldest, and NeverWears never to rise.
	WearsOut, NeverWears bool
}

// Survey solves one unit roughly on its own, to find the ages that matter and
// how the hazard moves over them. It fails if the hazard is not valid there.
func (k *Kind) Survey(setup, discountRate float64) error {
	alone, planned, err := repair.AgeReplacement(k.Life, setup+k.Replacement, k.Failure, discountRate)
	if err != nil {
		return err
	}
	k.Alone = alone
	k.Period = min(planned, k.Life.Scale)
	k.Oldest = k.firstUnreached(alone.Describe().To, discountRate)
	k.WearsOut, k.NeverWears = k.trend(0, k.Oldest)
	k.Settled = k.firstSettled()
	return nil
}

func (k *Kind) firstSettled() float64 {
	const past = 1 + 1e-9 // takes an age to the far side of a jump
	count, _ := slices.BinarySearch(k.Life.Breaks, k.Oldest/past)
	if count == 0 {
		return k.Oldest
	}
	last := k.Life.Breaks[count-1]
	neverFalls, neverRises := k.trend(past*last, k.Oldest)
	if neverFalls && neverRises && last > 0 {
		return last
	}
	return k.Oldest
}

// firstUnreached returns the first age, up to a limit, that is too unlikely to count.
func (k *Kind) firstUnreached(limit, discountRate float64) float64 {
	const (
		rare      = 18 // the exponent of a chance far below any tolerance that a group reaches
		outlasted = 3  // a cumulative hazard that few units survive, whatever the discount
	)
	for _, age := range k.Life.Grid(limit) {
		cumulative := k.Life.Cumulative(age)
		lingering := math.Log1p(age / k.Life.Scale) // a rare old age may last long
		if cumulative > outlasted && cumulative+discountRate*age > rare+lingering {
			return age
		}
	}
	return limit
}

// Rates returns the hazard λ and the cumulative hazard Λ at an age, as the solver takes them.
func (k *Kind) Rates(age float64) (hazard, cumulative float64) {
	if age <= k.Oldest {
		return k.Life.Rates(age)
	}
	hazard, cumulative = k.Life.Rates(k.Oldest)
	return hazard, cumulative + hazard*(age-k.Oldest)
}

// trend reports whether the hazard is proved never to fall between two ages, and never to rise.
func (k *Kind) trend(from, to float64) (neverFalls, neverRises bool) {
	notFalling, notRising := k.Life.Trend(from, to)
	return notFalling == interval.Yes, notRising == interval.Yes
}

// FreeVisitAge returns the best age to replace a unit if planned visits cost nothing, or +Inf.
func (k *Kind) FreeVisitAge(setup, discountRate float64) float64 {
	if k.Replacement == 0 && !k.NeverWears {
		return 0
	}
	replacement := cmp.Or(k.Replacement, setup) // any will do for a unit that never wears
	_, age, err := repair.AgeReplacement(k.Life, replacement, k.Failure+setup, discountRate)
	if err != nil {
		return math.Inf(1)
	}
	return age
}
