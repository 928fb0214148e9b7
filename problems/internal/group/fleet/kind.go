package fleet

import (
	"math"

	"mdptui/engine"
	"mdptui/internal/model/law"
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
	// Period is about how long a unit stays in place.
	Period float64
	// WearsOut says that the hazard never falls up to Oldest, and NeverWears that it never rises.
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
	k.WearsOut, k.NeverWears = law.Trend(k.Life.Hazard, k.Life.Grid(k.Oldest))
	top := k.hazardTop(planned)
	if !k.WearsOut && top > 1.5*planned {
		k.Oldest, k.WearsOut = top, true
	}
	return nil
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

// hazardTop returns the age up to which the hazard rises, provided that it falls back
// to its level at the planned age only for the rarest units. Otherwise it returns 0.
func (k *Kind) hazardTop(planned float64) (top float64) {
	highest, falling := 0.0, false
	for _, age := range k.Life.Grid(k.Oldest) {
		hazard := k.Life.Hazard(age)
		falling = falling || hazard < highest
		if !falling {
			top, highest = age, hazard
		} else if k.Life.Cumulative(age) < 5 && !(age > planned && hazard > k.Life.Hazard(planned)) {
			return 0
		}
	}
	return top
}

// Rates returns the hazard λ and the cumulative hazard Λ at an age, as the solver takes them.
func (k *Kind) Rates(age float64) (hazard, cumulative float64) {
	if age <= k.Oldest {
		return k.Life.Rates(age)
	}
	hazard, cumulative = k.Life.Rates(k.Oldest)
	return hazard, cumulative + hazard*(age-k.Oldest)
}

// Modelled reports whether Rates gives the true hazard at an age, and for a while after it.
func (k *Kind) Modelled(age float64) bool {
	const rounding = 1e-9
	if age <= k.Oldest {
		return true
	}
	held := k.Life.Hazard(k.Oldest)
	return math.Abs(k.Life.Hazard(age)-held)+math.Abs(k.Life.Hazard(2*age)-held) <= rounding*held
}
