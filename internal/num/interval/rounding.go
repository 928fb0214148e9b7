package interval

import "math"

// Go cannot change the rounding mode, so each result is rounded to nearest and
// then moved outward by one or two units in its last place. Products are
// wrapped in float64(), which forbids fusing them with a later sum on arm64.
const (
	// ulp is the largest gap between neighbouring floats, relative to their size.
	ulp = 0x1p-52
	// tiny is the size under which a product may have lost digits to underflow.
	tiny = 0x1p-960
	// libraryError is the relative error allowed to a function of package math.
	// Exp, Log and their kin err by about 1 ulp, and Erfc by about 3.
	libraryError = 16 * ulp
)

// down returns a number at or below all that round to x. It keeps the sign, so
// it suits sums, which are exact where they are tiny, and results over tiny.
func down(x float64) float64 {
	switch {
	case x > math.MaxFloat64:
		return math.MaxFloat64 / 2
	case x > 0:
		return float64(x * (1 - ulp))
	}
	return float64(x * (1 + ulp))
}

// up returns a number at or above all that round to x, as down does below.
func up(x float64) float64 { return -down(-x) }

// mulDown returns a number at or below x·y, where 0·∞ is 0.
func mulDown(x, y float64) float64 {
	product := float64(x * y)
	switch {
	case math.Abs(product) > tiny:
		return down(product)
	case x == 0 || y == 0:
		return 0
	}
	return underflowed(product)
}

func mulUp(x, y float64) float64 { return -mulDown(-x, y) }

// divDown returns a number at or below x/y for every y > 0 of the divisor.
func divDown(x float64, divisor Interval) float64 {
	y := divisor.Hi
	if x < 0 {
		y = math.Abs(divisor.Lo) // which may be −0
	}
	quotient := x / y
	switch {
	case math.Abs(quotient) > tiny:
		return down(quotient)
	case x == 0:
		return 0
	}
	return underflowed(quotient)
}

// underflowed returns a number at or below all that round to a tiny result.
func underflowed(result float64) float64 {
	switch {
	case math.IsNaN(result):
		return result
	case math.Signbit(result):
		return -2 * tiny
	}
	return 0
}

// allow widens values that a function of package math gave at both ends.
func allow(lo, hi float64) Interval {
	return Interval{lo, hi}.Mul(Interval{1 - libraryError, 1 + libraryError})
}
