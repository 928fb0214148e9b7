package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"mdptui/internal/model/formula"
	"mdptui/internal/model/law"
	"mdptui/internal/num/interval"
	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

// Requirement is a condition on a field over a range of ages or wears.
type Requirement struct {
	Key string
	// Check says what is wrong at one point, if anything.
	Check func(x float64) error
	// Search finds the first point of a range at which Check fails, by enclosures.
	// Its results are those of formula.Formula.FirstOutside.
	Search func(from, to float64) (at float64, found interval.Answer)
}

var errNotFinite = errors.New("it is not a finite number")

// NotNegative requires a formula to be a number from 0 up.
func NotNegative(f Field, value formula.Formula) Requirement {
	check := func(x float64) error {
		if value.At(x) < 0 {
			return errors.New("it turns negative")
		}
		if !numeric.Finite(value.At(x)) {
			return errNotFinite
		}
		return nil
	}
	return Requirement{f.Key, check, value.FirstInvalid}
}

// ValidLaw requires the arguments of a law to be in their ranges, with every variable at the point.
func ValidLaw(f Field, value *law.Varying) Requirement {
	check := func(x float64) error { return value.Check(x, x) }
	return Requirement{f.Key, check, value.FirstInvalid}
}

// FirstFault returns the first point within the range of a grid at which a
// requirement fails, and the error to show. Without one it returns +Inf and nil.
func FirstFault(grid []float64, coordinate string, requirements ...Requirement) (float64, error) {
	first := math.Inf(1)
	var fault error
	for _, r := range requirements {
		at := r.firstFailure(grid)
		if at < first {
			first, fault = at, r.fault(at, coordinate)
		}
	}
	return first, fault
}

// firstFailure falls back on the points of the grid only where enclosures could not tell.
func (r Requirement) firstFailure(grid []float64) float64 {
	at, found := r.Search(grid[0], grid[len(grid)-1])
	if found != interval.Unknown {
		return at
	}
	fails := func(x float64) bool { return r.Check(x) != nil }
	for _, x := range grid {
		if x > at && fails(x) {
			return numeric.Boundary(fails, at, x)
		}
	}
	return math.Inf(1)
}

func (r Requirement) fault(at float64, coordinate string) error {
	const (
		aside      = 1e-9  // just past the point, a number that turns negative has digits to show
		nearlyZero = 1e-50 // a point that is only the first float64 after 0
	)
	// Check sees nothing of a pole between two floats, or of a number that is merely huge.
	cause := cmp.Or(r.Check(at*(1+aside)), r.Check(at), errNotFinite)
	if at < nearlyZero {
		at = 0
	}
	return Fault(r.Key, fmt.Errorf(
		"%w at %s %s; keep it a finite number from 0 up, as with max(0, ...) or min(1e6, ...)",
		cause, coordinate, text.Number(at, decisionDigits)))
}
