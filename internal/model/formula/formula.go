// Package formula compiles the arithmetic of model files into closures.
package formula

import (
	"math"
	"slices"

	"mdptui/internal/num/numeric"
)

// Limits on what Compile accepts.
const (
	MaxLength = 20000
	MaxDepth  = 200
)

// eval computes a formula from its first and second variable.
type eval func(x, y float64) float64

// Formula is a function of up to two variables.
type Formula struct {
	root     term
	switches []eval // each starts or stops being positive where the formula may jump or kink
}

// Constant returns the formula that is c everywhere.
func Constant(c float64) Formula { return Formula{root: constant(c)} }

// At evaluates a formula in one variable.
func (f Formula) At(x float64) float64 { return f.root.eval(x, x) }

// At2 evaluates a formula in two variables.
func (f Formula) At2(x, y float64) float64 { return f.root.eval(x, y) }

// IsConstant reports whether the formula uses no variable.
func (f Formula) IsConstant() bool { return f.root.fixed }

// Breaks returns the points within the sorted grid where the formula may jump
// or kink: where a comparison, min, max or abs changes branch. Each is the first
// float64 on the new branch.
func (f Formula) Breaks(grid []float64) []float64 {
	var breaks []float64
	for _, side := range f.switches {
		positive := func(x float64) bool { return side(x, x) > 0 }
		was := positive(grid[0])
		for i := 1; i < len(grid); i++ {
			if positive(grid[i]) != was {
				was = !was
				breaks = append(breaks, numeric.Boundary(func(x float64) bool { return positive(x) == was }, grid[i-1], grid[i]))
			}
		}
	}
	slices.Sort(breaks)
	breaks = slices.DeleteFunc(breaks, func(x float64) bool { return x < 1e-40*grid[len(grid)-1] && x < 1e-44 })
	return slices.CompactFunc(breaks, func(a, b float64) bool { return math.Abs(a-b) <= 1e-13*b })
}
