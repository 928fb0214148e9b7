package fleet

import "math"

// Tail is how a kind's true hazard goes on past its Oldest age, where the solver holds it.
type Tail struct {
	kind         *Kind
	discountRate float64
	// neverFalls and neverRises hold of the hazard from there, for as long as a unit may last.
	neverFalls, neverRises bool
	// life bounds the expected discounted life that is left there, held or not.
	life float64
}

// Tail looks past the kind's Oldest age.
func (k *Kind) Tail(discountRate float64) Tail {
	const (
		gone     = 25   // the exponent of a discounted chance that no longer counts
		farthest = 1e12 // times the oldest age
		ratio    = 1.1  // of one age to the one before
	)
	held, level := k.Life.Rates(k.Oldest)
	t := Tail{kind: k, discountRate: discountRate}
	age, exponent := k.Oldest, 0.0
	for exponent < gone && age < farthest*k.Oldest {
		t.life += math.Exp(-exponent) * (ratio - 1) * age
		age *= ratio
		exponent = k.Life.Cumulative(age) - level + discountRate*(age-k.Oldest)
	}
	t.life = max(t.life, 1/(held+discountRate))
	t.neverFalls, t.neverRises = k.trend(k.Oldest, age)
	return t
}

// Covers reports whether there is anything to say of a unit of some age: it is within
// the ages that are modelled, or past them its hazard is known to be no lower.
func (t Tail) Covers(age float64) bool {
	if age <= t.kind.Oldest {
		return true
	}
	neverFalls, neverRises := t.kind.trend(t.kind.Oldest, 2*age)
	return neverFalls && t.neverFalls && (neverRises || !t.kind.NeverWears)
}

// Doubt bounds the error that holding the hazard makes in the cost from a unit of
// some age, which the policy keeps or not. The group costs a given rate in all.
func (t Tail) Doubt(age float64, kept bool, setup, rate float64) float64 {
	kind := t.kind
	if t.neverFalls && !kept { // a higher hazard is one more reason to replace it
		return 0
	}
	neverFalls, neverRises := t.neverFalls, t.neverRises
	if age > kind.Oldest {
		neverFalls, neverRises = kind.trend(kind.Oldest, 2*age)
	}
	if neverFalls && neverRises && t.neverRises {
		return 0
	}
	exponent := kind.Life.Cumulative(kind.Oldest) - kind.Life.Cumulative(min(age, kind.Oldest))
	exponent += t.discountRate * max(kind.Oldest-age, 0)
	// If the unit gets there, the worst is a failure at once, and the
	// best a life that costs nothing.
	stake := kind.Failure + setup + kind.Replacement + rate*t.life
	return math.Exp(-exponent) * stake
}
