package text

import (
	"math"
	"math/big"
	"slices"
	"strconv"
)

// The intervals that this file writes hold the ones that it is given. It rounds in exact
// fractions, taking each float for the shortest decimal that reads back as it.

const (
	// AllDigits is the most significant digits that a result is ever worth.
	AllDigits = 12
	// marginDigits is the most that a margin of error is worth.
	marginDigits = 2
)

// Estimate writes "value ± margin" for people, so that it holds the interval from lower to
// upper. The value gets the digits that the margin supports, up to a most, and the margin is
// rounded up, to no finer a decimal place.
func Estimate(value, lower, upper float64, mostDigits int) string {
	const roughDigits = 6 // for a value that may be anything
	margin := max(value-lower, upper-value)
	if math.IsInf(margin, 0) || math.IsNaN(margin) {
		return Grouped(value, min(mostDigits, roughDigits)) + " ± ∞"
	}
	if margin <= 0 {
		return Group(Exact(value))
	}
	marginPlace := magnitude(margin) - (marginDigits - 1)
	place := lastPlace(value, marginPlace, mostDigits)
	marginPlace = max(marginPlace, place)
	shown := roundTo(fraction(value), place, nearest)
	below, above := new(big.Rat).Sub(shown, fraction(lower)), new(big.Rat).Sub(fraction(upper), shown)
	reach := slices.MaxFunc([]*big.Rat{below, above}, (*big.Rat).Cmp)
	return writeTo(shown, place) + " ± " + writeTo(roundTo(reach, marginPlace, upward), marginPlace)
}

// lastPlace returns the power of ten of a value's last digit: that of its margin, as long as
// this leaves it as many digits as the margin, and no more than a most.
func lastPlace(value float64, marginPlace, mostDigits int) int {
	const negligible = 9 // places under the margin, where a value is only rounding about 0
	if value == 0 || magnitude(value) < marginPlace-negligible {
		return marginPlace
	}
	briefest := magnitude(value) - (mostDigits - 1)
	if math.Abs(value) < mostPlain { // its whole part takes the same room as zeros would
		briefest = min(briefest, 0)
	}
	return max(min(marginPlace, magnitude(value)-(marginDigits-1)), briefest)
}

// Digits is how many significant digits of value are worth showing, given its margin of error.
func Digits(value, margin float64) int {
	const fewest = 3
	if value == 0 || !(margin > 0) {
		return AllDigits
	}
	return int(min(max(math.Ceil(math.Log10(math.Abs(value)/margin))+1, fewest), AllDigits))
}

// Outward writes a bound as Number does, but rounded up or down so that it stays one.
func Outward(x float64, digits int, up bool) string {
	if x == 0 || math.IsInf(x, 0) || math.IsNaN(x) {
		return Number(x, digits)
	}
	direction := downward
	if up {
		direction = upward
	}
	rounded, _ := roundTo(fraction(x), magnitude(x)-(digits-1), direction).Float64()
	return Number(rounded, digits)
}

type rounding int

const (
	downward rounding = iota
	nearest
	upward
)

func fraction(x float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return exact
}

// roundTo rounds x to a multiple of ten to a power.
func roundTo(x *big.Rat, power int, direction rounding) *big.Rat {
	unit, _ := new(big.Rat).SetString("1e" + strconv.Itoa(power))
	units := new(big.Rat).Quo(x, unit)
	if direction == nearest {
		units.Add(units, big.NewRat(1, 2))
	}
	whole := new(big.Int).Div(units.Num(), units.Denom()) // rounds down
	if direction == upward && !units.IsInt() {
		whole.Add(whole, big.NewInt(1))
	}
	return units.Mul(new(big.Rat).SetInt(whole), unit)
}

// writeTo writes a multiple of ten to a power, with its zeros down to that place.
func writeTo(x *big.Rat, power int) string {
	const mostDecimals = 6 // more zeros than this after the point are hard to count
	value, _ := x.Float64()
	size := math.Abs(value)
	switch {
	case size == 0:
		return "0"
	case math.IsInf(size, 0):
		return Number(value, 1)
	case size >= mostPlain || size < leastPlain && -power > mostDecimals:
		return Scientific(value, magnitude(value)-power+1)
	}
	return Group(x.FloatString(max(-power, 0)))
}
