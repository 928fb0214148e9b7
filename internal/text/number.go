package text

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Number writes x to the given significant digits, without an exponent unless
// it is very large or small.
func Number(x float64, digits int) string {
	size := math.Abs(x)
	switch {
	case math.IsNaN(x):
		return "-"
	case math.IsInf(x, 0):
		return strings.TrimPrefix(strconv.FormatFloat(x, 'g', -1, 64)[:1], "+") + "∞"
	case x == 0:
		return "0"
	case size < 1e-4 || size >= 1e9:
		return shortExponent(strconv.FormatFloat(x, 'e', digits-1, 64))
	}
	s := strconv.FormatFloat(x, 'f', max(digits-1-int(math.Floor(math.Log10(size))), 0), 64)
	if strings.Contains(s, ".") {
		s = strings.TrimRight(strings.TrimRight(s, "0"), ".")
	}
	return s
}

func shortExponent(s string) string {
	mantissa, exponent, _ := strings.Cut(s, "e")
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimRight(strings.TrimRight(mantissa, "0"), ".")
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "e" + strconv.Itoa(power)
}

// Exact writes x so that it reads back unchanged.
func Exact(x float64) string {
	if size := math.Abs(x); x == 0 || size >= 1e-4 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Estimate writes value ± margin, with the digits that the margin supports.
// The margin is rounded up, so the printed interval holds the true one.
func Estimate(value, margin float64) string {
	if margin == 0 {
		return Number(value, 12)
	}
	if math.IsInf(margin, 0) || math.IsNaN(margin) {
		return Number(value, 6) + " ± ∞"
	}
	shown := Number(value, Digits(value, margin))
	rounded, _ := strconv.ParseFloat(shown, 64)
	return shown + " ± " + Outward(margin+math.Abs(rounded-value), 2, true)
}

// Digits is how many significant digits of value are worth showing, given its margin of error.
func Digits(value, margin float64) int {
	if value == 0 || !(margin > 0) {
		return 12
	}
	return int(min(max(math.Ceil(math.Log10(math.Abs(value)/margin))+1, 3), 12))
}

// Outward writes a bound, rounded up or down so that it stays one.
func Outward(x float64, digits int, up bool) string {
	if size := math.Abs(x); size < 1e-290 || size > 1e290 || math.IsNaN(x) {
		return Number(x, digits)
	}
	unit := math.Pow(10, math.Floor(math.Log10(math.Abs(x)))-float64(digits-1))
	if up {
		return Number(math.Ceil(x/unit)*unit, digits)
	}
	return Number(math.Floor(x/unit)*unit, digits)
}

// ParseNumber reads a finite number as a person types it.
func ParseNumber(s string) (float64, error) {
	s = strings.TrimSpace(PlainSymbols(s))
	x, err := strconv.ParseFloat(s, 64)
	switch {
	case err == nil && !math.IsNaN(x) && !math.IsInf(x, 0):
		return x, nil
	case strings.Contains(s, ","):
		return 0, fmt.Errorf("%s is not a number; write decimals with a point, and no thousands separator", Quote(s))
	case strings.HasSuffix(s, "%"):
		return 0, fmt.Errorf("%s is not a number; write 5%% as 0.05", Quote(s))
	}
	return 0, fmt.Errorf("%s is not a number; write one such as 2.5 or 1e-4", Quote(s))
}

// Cell makes users' text safe in a CSV cell: a spreadsheet will not run it as a formula.
func Cell(s string) string {
	s = Safe(s)
	if _, err := strconv.ParseFloat(s, 64); err != nil && strings.IndexAny(strings.TrimSpace(s), "=+-@") == 0 {
		return "'" + s
	}
	return s
}

// NumberCell writes a number for a CSV cell, which stays empty if there is none.
func NumberCell(x float64) string {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return ""
	}
	return Exact(x)
}
