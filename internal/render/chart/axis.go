package chart

import (
	"math"
	"slices"

	"mdptui/internal/text"
)

// Scale maps values to positions.
type Scale int

// The scales.
const (
	Linear      Scale = iota
	Logarithmic       // the position is log₁₀ of the value
	Weibull           // the position is ln(−ln(1 − share)), on which a Weibull law is straight
)

// Position returns where a value falls. It is infinite for one past an end of the scale.
func (s Scale) Position(value float64) float64 {
	switch s {
	case Logarithmic:
		return math.Log10(max(value, 0))
	case Weibull:
		return math.Log(-math.Log1p(-Range{0, 1}.Clamp(value)))
	}
	const vast = 1e300 // past this, the distance between two values may overflow
	if math.Abs(value) > vast {
		return math.Copysign(math.Inf(1), value)
	}
	return value
}

// Value is the inverse of Position.
func (s Scale) Value(position float64) float64 {
	switch s {
	case Logarithmic:
		return math.Pow(10, position)
	case Weibull:
		return -math.Expm1(-math.Exp(position))
	default:
		return position
	}
}

// Axis is a scale and the way in which it is labelled.
type Axis struct {
	Scale
	// Whole keeps ticks to whole numbers, and Names, if set, name those from 0.
	Whole bool
	Names []string
	// Terse writes powers of ten with an exponent sooner, as suits the sizes of errors.
	Terse bool
}

// Tick is a label at a position.
type Tick struct {
	At    float64
	Label string
}

// tickDigits hides the rounding of a multiple of a step, and still tells the ticks of the
// narrowest window apart.
const tickDigits = 14

// RoundStep returns the least of 1, 2 and 5 times a power of ten that is not under a size.
func RoundStep(size float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(size)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*unit >= size*(1-slack) {
			return factor * unit
		}
	}
	return 10 * unit
}

// Ticks returns round values within a range of positions, in order, and no closer than the
// range divided into so many parts.
func (a Axis) Ticks(r Range, parts int) []Tick {
	const fewDecades = 4 // under this, there may be room for ticks between the powers of ten
	least := r.Size() / float64(max(parts, 1))
	switch {
	case a.Scale == Weibull:
		return a.spaced(r, least, roundShares)
	case a.Scale == Logarithmic && r.Size() < fewDecades:
		return a.spaced(r, least, roundInDecades(r))
	case a.Scale == Logarithmic || a.Whole:
		return a.Multiples(r, RoundStep(max(least, 1)))
	}
	return a.Multiples(r, RoundStep(least))
}

// Multiples returns a tick at each position in a range that is a multiple of a step.
// So 0 has one whenever it is in range.
func (a Axis) Multiples(r Range, step float64) []Tick {
	first, last := math.Ceil(r.From/step-slack), math.Floor(r.To/step+slack)
	var ticks []Tick
	for i := 0.0; i <= last-first; i++ {
		at := (first + i) * step
		label := a.tickLabel(a.Value(at), r)
		if label != "" {
			ticks = append(ticks, Tick{at, label})
		}
	}
	return ticks
}

// roundShares are the ticks of a Weibull plot, the most wanted first.
var roundShares = []float64{
	0.1, 0.5, 0.9, 0.01, 0.99, 1e-3, 1e-4, 1e-5, 1e-6, 0.05, 0.2, 0.02, 0.999, 0.3, 0.7,
	5e-3, 2e-3, 5e-4, 2e-4,
}

// roundInDecades returns round values in the decades of a range, the roundest first.
func roundInDecades(r Range) (values []float64) {
	for _, factor := range []float64{1, 5, 2, 3} {
		for power := math.Floor(r.From); power <= r.To+slack; power++ {
			values = append(values, factor*math.Pow(10, power))
		}
	}
	return values
}

// spaced takes each of some values that is in range and far enough from those taken before.
// If that gives too few to read by, it takes evenly spaced values instead.
func (a Axis) spaced(r Range, least float64, values []float64) []Tick {
	const fewest, evenParts = 3, 5
	ticks := a.keepApart(r, least, values)
	if len(ticks) < fewest {
		var even []float64
		for _, tick := range (Axis{}).Ticks(Range{a.Value(r.From), a.Value(r.To)}, evenParts) {
			even = append(even, tick.At)
		}
		finer := a.keepApart(r, least, even)
		if len(finer) > len(ticks) {
			ticks = finer
		}
	}
	slices.SortFunc(ticks, func(a, b Tick) int { return int(math.Copysign(1, a.At-b.At)) })
	return ticks
}

func (a Axis) keepApart(r Range, least float64, values []float64) (ticks []Tick) {
	for _, value := range values {
		at := a.Position(value)
		crowds := func(t Tick) bool { return math.Abs(t.At-at) < least }
		if r.Contains(at) && !slices.ContainsFunc(ticks, crowds) {
			ticks = append(ticks, Tick{at, a.tickLabel(value, r)})
		}
	}
	return ticks
}

// tickLabel writes a value in the notation that suits the whole range.
func (a Axis) tickLabel(value float64, r Range) string {
	tiny, huge := 1e-3, 1e7 // past these, zeros take more room than an exponent
	if a.Terse {
		huge = 100
	}
	size := max(math.Abs(r.From), math.Abs(r.To))
	if a.Scale == Logarithmic {
		size = value * (1 - slack)
	}
	if a.Scale != Weibull && a.Names == nil && (size < tiny || size > huge) {
		return text.Scientific(value, tickDigits)
	}
	return a.Write(value, tickDigits)
}

// Write gives a value as the axis shows it: by name, in per cent, or to so many digits.
// It is empty for a value that should have a name and has none.
func (a Axis) Write(value float64, digits int) string {
	switch {
	case a.Names != nil:
		index := int(math.Round(value))
		if index < 0 || index >= len(a.Names) {
			return ""
		}
		return text.Safe(a.Names[index])
	case a.Scale == Weibull:
		return text.Grouped(100*value, digits) + "%"
	}
	return text.Grouped(value, digits)
}

// Snap returns the roundest position that is within about half a distance of another.
func (a Axis) Snap(position, distance float64) float64 {
	if a.Whole {
		return math.Round(position)
	}
	step := RoundStep(math.Abs(a.Value(position+distance)-a.Value(position)) / 2.5)
	snapped := a.Position(math.Round(a.Value(position)/step) * step)
	if math.Abs(snapped-position) <= distance {
		return snapped
	}
	return position
}
