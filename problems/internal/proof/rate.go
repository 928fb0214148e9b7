package proof

import (
	"math"

	"mdptui/engine"
	"mdptui/internal/num/interval"
	"mdptui/internal/num/numeric"
)

// side says which bound on the optimal cost a certificate proves.
type side float64

const (
	under side = -1
	over  side = 1
)

// of returns the end of an enclosure that is safe for this side.
func (s side) of(values interval.Interval) float64 {
	if s == under {
		return values.Lo
	}
	return values.Hi
}

// levelFunc bounds, from one side, the least that a new unit can cost until it is
// replaced, with the replacement, less a given cost rate for all that time. The optimal
// rate is the one that makes this 0, so its sign tells on which side of that a rate lies.
type levelFunc func(rate float64, s side) float64

// rateShare is the share of the tolerance by which a trial rate lies from the guess.
const rateShare = 0.25

// guessRate returns the cost rate that the solver's function gives, or else a rough one.
func guessRate(v engine.Value, discountRate, rough float64) float64 {
	rate := v.Rate + discountRate*v.Shape.At([]float64{0})
	if rate > 0 {
		return rate
	}
	return rough
}

// bracketRate proves bounds on the optimal cost rate, close on both sides of a guess.
// If the guess is wrong, they move to the truth.
func bracketRate(level levelFunc, guess, tol float64) interval.Interval {
	margin := rateShare * tol
	trial := interval.Span(guess*(1-margin), guess*(1+margin))
	rates := interval.Span(
		provedRate(level, under, trial.Lo, margin),
		provedRate(level, over, trial.Hi, margin),
	)
	switch {
	case rates.Lo < trial.Lo && rates.Lo > 0:
		rates.Hi = min(rates.Hi, provedRate(level, over, rates.Lo*(1+2*margin), margin))
	case rates.Hi > trial.Hi && rates.IsBounded():
		rates.Lo = max(rates.Lo, provedRate(level, under, rates.Hi*(1-2*margin), margin))
	}
	return rates
}

// provedRate returns a bound on the optimal rate: the trial rate if that can be
// proved, and otherwise about the nearest one that can.
func provedRate(level levelFunc, s side, trial, margin float64) float64 {
	const stride, farthest = 16, 1e6 // of the steps outward, as shares of the trial rate
	proved := s.of(interval.From(0))
	// room is not negative where a rate is proved.
	room := func(rate float64) float64 {
		room := -float64(s) * level(rate, s)
		if room >= 0 && math.Abs(rate-trial) < math.Abs(proved-trial) {
			proved = rate
		}
		if math.IsNaN(room) {
			return math.Inf(-1)
		}
		return room
	}
	failed, atFailed := trial, room(trial)
	for step := 2 * margin; atFailed < 0 && step < farthest; step *= stride {
		rate := trial * math.Pow(1+step, float64(s))
		atRate := room(rate)
		if atRate >= 0 {
			// The search is for its trials, the nearest of which room keeps.
			atFailed = max(atFailed, -math.MaxFloat64/4)
			numeric.Root(room, failed, rate, atFailed, atRate, margin*min(rate, failed)/2)
		}
		failed, atFailed = rate, atRate
	}
	return proved
}

// costOf turns bounds on a cost rate into bounds on the cost: the rate itself if there
// is no discount, and otherwise its present value.
func costOf(rates interval.Interval, discountRate float64) engine.Interval {
	if discountRate > 0 {
		rates = rates.Over(discountRate)
	}
	return boundsOf(rates)
}

// boundsOf returns an enclosure of a cost, which is never negative, as the engine takes it.
func boundsOf(cost interval.Interval) engine.Interval {
	if cost.IsEmpty() {
		cost = interval.Entire()
	}
	return engine.Interval{Lower: max(cost.Lo, 0), Upper: cost.Hi}
}

func enclosureOf(cost engine.Interval) interval.Interval {
	return interval.Span(cost.Lower, cost.Upper)
}

// costFrom bounds the discounted cost from some state, given bounds on that of a
// new unit, and the state's level at a cost rate.
func costFrom(level levelFunc, cost engine.Interval, discountRate float64) engine.Interval {
	rates := enclosureOf(cost).Scale(discountRate)
	levels := interval.Span(level(rates.Lo, under), level(rates.Hi, over))
	bound := func(s side) float64 {
		return s.of(interval.Point(s.of(rates)).Over(discountRate).Shift(s.of(levels)))
	}
	return boundsOf(interval.Span(bound(under), bound(over)))
}
