package proof

import (
	"errors"
	"math"

	"mdptui/internal/num/interval"
)

const (
	// tailShare is the share of a proof's margin that may be lost at the oldest age.
	tailShare = 0.02
	// Ages are tried in steps of nearRatio up to farAge typical lives, and then doubled
	// up to oldestAge typical lives.
	nearRatio = 1.2
	farAge    = 1e3
	oldestAge = 1e60
	// largestSaving, in replacements, is the most that is tried as a bound on u.
	largestSaving = 0x1p60
)

var errEndless = errors.New("what a very old unit costs could not be bounded")

// start returns an age past the given one from which to sweep back, and a bound on u there.
// It is the first at which doubt about u would hardly reach back, by the solver's policy.
func (w *sweep) start(age float64) (oldest, saving float64, err error) {
	margin := rateShare * w.tol * w.rate
	alive, time := 1.0, 0.0 // the discounted chance of still being kept, and its integral
	for oldest = age; oldest < oldestAge*w.Life.Scale; {
		next := w.older(oldest)
		alive *= w.chanceKept(oldest, next)
		time += alive * (next - oldest)
		stuck := next == oldest
		oldest, saving = next, w.mostSaving(next)
		doubt := saving
		if w.side == over { // replacing there gives a bound, even if keeping cannot be priced
			doubt, saving = min(saving, farAge*(w.Replacement+w.rate*oldest)), 0
		}
		if alive*doubt <= tailShare*(w.cycleMargin()+margin*time) || stuck {
			return oldest, saving, nil
		}
	}
	if math.IsInf(saving, 1) {
		return 0, 0, errEndless
	}
	return oldest, saving, nil
}

// older returns the next age to try, which is short of the end of life.
func (w *sweep) older(age float64) float64 {
	next := max(nearRatio*age, w.Life.Scale/64)
	if age > farAge*w.Life.Scale {
		next = 2 * age
	}
	if !math.IsInf(w.Life.End, 1) {
		next = min(next, (age+w.Life.End)/2, w.Life.End*(1-1e-14))
	}
	return max(next, age)
}

// chanceKept estimates the discounted chance that a unit is kept from one age to another.
func (w *sweep) chanceKept(from, to float64) float64 {
	failures := w.Life.Cumulative(to) - w.Life.Cumulative(from)
	if w.RepairCost != nil {
		refused := func(age float64) float64 {
			return w.RepairCost.At(age, age).Survival(max(w.Replacement-w.guess.Eval(age), 0))
		}
		failures *= min(refused(from), refused(to))
	}
	if !(failures > 0) {
		failures = 0
	}
	return math.Exp(-failures - w.DiscountRate*(to-from))
}

// mostSaving bounds u at an age, whatever happens later. It may be +Inf.
// A cost or a hazard that turns negative at some later age counts as 0 there.
func (w *sweep) mostSaving(age float64) float64 {
	most := w.steadySaving(age)
	if !math.IsInf(w.Life.End, 1) { // no cost is negative, which limits how fast u can fall
		fastest := interval.Point(w.Replacement).Scale(w.DiscountRate).Shift(w.rate)
		return min(most, interval.Point(w.Life.End).Shift(-age).Mul(fastest).Hi)
	}
	index := w.Life.TailIndex(age)
	if w.RepairCost == nil && index > 1 && w.DiscountRate == 0 {
		// A u in proportion to the age is a certificate, though the hazard may fall to 0.
		most = min(most, interval.Point(age).Scale(w.rate).Div(interval.Point(index).Shift(-1)).Hi)
	}
	return most
}

// steadySaving returns a constant at which u′ is not negative from an age on, or +Inf.
func (w *sweep) steadySaving(age float64) float64 {
	least := func(values interval.Interval) interval.Interval {
		if !(values.Lo > 0) {
			return interval.Point(0)
		}
		return interval.Point(values.Lo)
	}
	hazard, failure := least(w.Life.HazardTail(age)), least(w.Failure.Tail(age))
	operating := interval.Constant(least(w.Operating.Tail(age)))
	repair := func(saving interval.Series) interval.Series { return saving }
	if w.RepairCost != nil {
		repair = w.RepairCost.Tail(age).CappedMean
	}
	holds := func(saving float64) bool {
		u := interval.Number(saving)
		failures := hazard.Mul(failure.Add(least(repair(u).Value())))
		return w.runningCost(operating, u, w.rate).Value().Add(failures).Lo >= 0
	}
	if holds(0) {
		return 0
	}
	saving := w.Replacement
	if !holds(saving) && !holds(largestSaving*saving) {
		return math.Inf(1)
	}
	for !holds(saving) {
		saving *= 4
	}
	return saving
}
