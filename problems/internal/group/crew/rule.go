// Package crew is a policy that a crew can follow in a group of any size. Each
// kind of unit has an age from which it goes along with others, and an age at
// which it calls a visit by itself. The package finds good ages, and prices
// them by simulation, which bounds the optimal cost from above.
package crew

import (
	"math"
	"slices"
	"strconv"
)

// Rule says when a working unit is replaced. A failed one always is, at once.
type Rule struct {
	// Join is the age from which a unit is replaced at any visit, and Due the age at
	// which it calls one. They have an entry for each kind, and +Inf means never.
	Join, Due []float64
	// Every, if above 0, also renews all units at each multiple of that time.
	Every float64
}

// RunToFailure returns the rule that replaces no working unit, for some number of kinds.
func RunToFailure(kinds int) Rule {
	never := slices.Repeat([]float64{math.Inf(1)}, kinds)
	return Rule{Join: never, Due: slices.Clone(never)}
}

// Equal reports whether two rules have the same ages.
func (r Rule) Equal(other Rule) bool {
	return slices.Equal(r.Join, other.Join) && slices.Equal(r.Due, other.Due) && r.Every == other.Every
}

// Scaled returns the rule with all ages to join and all due ages multiplied by two factors.
func (r Rule) Scaled(join, due float64) Rule {
	scaled := r.clone()
	for k := range scaled.Join {
		scaled.Due[k] *= due
		scaled.Join[k] = min(scaled.Join[k]*join, scaled.Due[k])
	}
	return scaled
}

func (r Rule) clone() Rule { return Rule{slices.Clone(r.Join), slices.Clone(r.Due), r.Every} }

// rounded returns the rule as it is put in words, so that what is priced is what a crew is told.
func (r Rule) rounded() Rule {
	short := r.Scaled(1, 1)
	for k := range short.Join {
		short.Join[k], short.Due[k] = roundDown(short.Join[k]), roundDown(short.Due[k])
	}
	return short
}

// roundDown keeps four digits. It goes down, so that an age stays short of a jump in the hazard.
func roundDown(age float64) float64 {
	const digits, rounding = 4, 1e-9
	if age == 0 || math.IsInf(age, 1) {
		return age
	}
	step := math.Pow(10, math.Floor(math.Log10(age*(1+rounding)))+1-digits)
	lower := math.Floor(age*(1+rounding)/step) * step
	exact, _ := strconv.ParseFloat(strconv.FormatFloat(lower, 'g', digits, 64), 64)
	return exact
}
