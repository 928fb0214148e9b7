package law

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"mdptui/internal/model/formula"
	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

// Lifetime is the law of the age at failure: a named law or a hazard formula.
type Lifetime struct {
	law   Law
	table *hazardTable // set for hazard(FORMULA)
	// Scale is a typical life: the age that 63% of the units that fail do not reach.
	Scale float64
	// Breaks are the ages at which the hazard jumps or kinks.
	Breaks []float64
}

// ParseLifetime reads a named law with constant arguments, or hazard(FORMULA).
func ParseLifetime(source string) (*Lifetime, error) {
	name, inside, isCall := splitCall(source)
	if name == "hazard" && strings.HasSuffix(inside, ")") {
		hazard, err := formula.Compile(strings.TrimSuffix(inside, ")"), "t")
		if err != nil {
			return nil, err
		}
		return tabulateHazard(hazard)
	}
	if _, known := Named(name); !known {
		if isCall && name != "hazard" {
			return nil, fmt.Errorf("unknown law %s; %s", text.Quote(name), text.Suggest(name, append(Names(), "hazard")))
		}
		return nil, fmt.Errorf("%s is not a law; write one such as weibull(shape=2, scale=10) or hazard(0.1*t)", text.Quote(source))
	}
	v, err := Parse(source)
	if err == nil {
		err = v.Check(0, 0)
	}
	if err != nil {
		return nil, err
	}
	l := &Lifetime{law: v.At(0, 0)}
	if l.law.Family == Fixed {
		return nil, errors.New("this law has no spread; make its arguments positive, and max larger than min")
	}
	if l.Scale = l.law.Age(1); !(l.Scale > 1e-30 && l.Scale < 1e30) {
		return nil, errors.New("the typical life is outside the limits of 1e-30 and 1e30; use another time unit")
	}
	if a, b := l.law.A, l.law.B; l.law.Family == Uniform {
		l.Breaks = slices.DeleteFunc([]float64{a, b - uniformMargin*(b-a)}, func(t float64) bool { return t == 0 })
	}
	return l, nil
}

// Rates returns the hazard λ(t) and the cumulative hazard Λ(t).
func (l *Lifetime) Rates(t float64) (hazard, cumulative float64) {
	if l.table != nil {
		return l.table.hazard.At(t), l.table.cumulative(t)
	}
	return l.law.Rates(t)
}

// Hazard returns λ(t).
func (l *Lifetime) Hazard(t float64) float64 {
	if l.table != nil {
		return l.table.hazard.At(t)
	}
	hazard, _ := l.law.Rates(t)
	return hazard
}

// Cumulative returns Λ(t).
func (l *Lifetime) Cumulative(t float64) float64 {
	_, cumulative := l.Rates(t)
	return cumulative
}

// Age returns the age at which Λ reaches a level, or +Inf if it never does.
func (l *Lifetime) Age(cumulative float64) float64 {
	if l.table != nil {
		return l.table.age(cumulative)
	}
	return l.law.Age(cumulative)
}

// Ended reports whether an age is at or past the end of a bounded life.
func (l *Lifetime) Ended(age float64) bool {
	return l.law.Family == Uniform && age >= l.Breaks[len(l.Breaks)-1]
}

// Draw returns a random life.
func (l *Lifetime) Draw(random *rand.Rand) float64 {
	if l.table != nil {
		return l.table.age(random.ExpFloat64())
	}
	return l.law.Draw(random)
}

// Check reports the first age up to the given one at which the hazard is not valid.
func (l *Lifetime) Check(upTo float64) error {
	if l.table != nil && l.table.fault != nil && l.table.end() < upTo {
		return l.table.fault
	}
	return nil
}

// Grid returns ages from 0 to limit, close enough on every scale to reveal
// where a function of the hazard and the costs changes sign.
func (l *Lifetime) Grid(limit float64) []float64 {
	ages := numeric.Even(0, min(4*l.Scale, limit), 97)
	for t := min(l.Scale, limit) * 0x1p-40; t < limit; {
		ages = append(ages, t)
		if t > min(l.Scale, limit)*1e-5 && t < l.Scale*1e4 {
			t *= 1.125
		} else {
			t *= 2
		}
	}
	if low, high := l.Age(1e-3), l.Age(20); high < 4*low {
		ages = append(ages, numeric.Even(low, high, 48)...)
	}
	return numeric.Merge(0, limit, ages, Around(l.Breaks))
}

// Around returns a point just before and one just after each break.
func Around(breaks []float64) []float64 {
	var sides []float64
	for _, at := range breaks {
		sides = append(sides, at*(1-1e-12), at*(1+1e-12))
	}
	return sides
}

// Trend reports whether f never falls and whether it never rises over the grid.
func Trend(f func(float64) float64, grid []float64) (neverFalls, neverRises bool) {
	neverFalls, neverRises = true, true
	highest, lowest := math.Inf(-1), math.Inf(1)
	for _, t := range grid {
		value := f(t)
		if math.IsNaN(value) {
			continue
		}
		noise := 1e-10 * min(math.Abs(value), math.MaxFloat64)
		neverFalls = neverFalls && value >= highest-noise
		neverRises = neverRises && value <= lowest+noise
		highest, lowest = max(highest, value), min(lowest, value)
	}
	return neverFalls, neverRises
}

// DescribeHazard says in a sentence how the hazard moves over the grid.
func (l *Lifetime) DescribeHazard(grid []float64) string {
	switch neverFalls, neverRises := Trend(l.Hazard, grid); {
	case neverFalls && neverRises:
		return "The hazard is constant: units do not age."
	case neverFalls:
		return "The hazard is increasing: units wear out."
	case neverRises:
		return "The hazard is decreasing: old units are safer than new ones."
	}
	return "The hazard is not monotone: it both rises and falls."
}
