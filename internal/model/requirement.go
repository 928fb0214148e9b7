package model

import (
	"errors"
	"fmt"
	"math"

	"mdptui/internal/model/formula"
	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

// Requirement is a condition on a field over a range of ages or wears.
type Requirement struct {
	Key   string
	Check func(x float64) error
}

// NotNegative requires a formula to be a number from 0 up.
func NotNegative(f Field, value formula.Formula) Requirement {
	return Requirement{f.Key, func(x float64) error {
		switch y := value.At(x); {
		case y < 0:
			return errors.New("it turns negative")
		case !(y < 1e200):
			return errors.New("it is not a finite number")
		}
		return nil
	}}
}

// FirstFault returns the first point within the grid at which a requirement
// fails, and the error to show. Without one it returns +Inf and nil.
func FirstFault(grid []float64, coordinate string, requirements ...Requirement) (float64, error) {
	for i, x := range grid {
		for _, r := range requirements {
			if r.Check(x) == nil {
				continue
			}
			if i > 0 {
				x = numeric.Boundary(func(x float64) bool { return r.Check(x) != nil }, grid[i-1], x)
			}
			cause := r.Check(min(x*(1+1e-9), grid[i]))
			if cause == nil {
				cause = r.Check(x)
			}
			shown := x
			if x < 1e-50 {
				shown = 0
			}
			return x, Fault(r.Key, fmt.Errorf("%w at %s %s; keep it a finite number from 0 up, as with max(0, ...) or min(1e6, ...)", cause, coordinate, text.Number(shown, 4)))
		}
	}
	return math.Inf(1), nil
}
