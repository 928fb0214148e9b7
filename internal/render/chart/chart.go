// Package chart describes a picture as data, which the workbench and the export both draw.
package chart

import (
	"math"

	"mdptui/internal/num/numeric"
)

// Role says how a series is drawn.
type Role int

// The roles.
const (
	Main Role = iota
	Second
	Third
	Bound  // an edge of a band; it may run off the picture
	Pinned // an earlier run; dashed
	Dots   // points without a line
)

// Series is a curve. A NaN in Y leaves a gap. X does not fall.
type Series struct {
	Name string
	Role Role
	X, Y []float64
}

// Mark labels a place on the horizontal axis.
type Mark struct {
	X     float64
	Label string
}

// Regions colours a square of states, from 0 to Size on both axes.
type Regions struct {
	Size  float64
	Names []string
	// At returns the index of a point's name.
	At func(x, y float64) int
}

// Table is rows of words under a header.
type Table struct {
	Header []string
	Rows   [][]string
	// Growing says that the last rows matter most.
	Growing bool
}

// Chart is curves, regions or a table. With none of them, Note says why.
type Chart struct {
	Title, XLabel, YLabel string
	// Log makes the vertical axis logarithmic, and WholeX keeps the horizontal one to whole numbers.
	Log, WholeX bool
	// XNames, if set, name the whole numbers of the horizontal axis.
	XNames []string
	// FromZero makes the vertical axis include 0.
	FromZero bool
	Series   []Series
	Marks    []Mark
	Regions  *Regions
	Table    *Table
	Note     string
}

// Sample returns the series of f at the given points.
func Sample(name string, role Role, x []float64, f func(float64) float64) Series {
	y := make([]float64, len(x))
	for i := range x {
		if y[i] = f(x[i]); !numeric.Finite(y[i]) {
			y[i] = math.NaN()
		}
	}
	return Series{name, role, x, y}
}

// Height maps a value to the vertical axis. It is NaN for one that cannot be drawn.
func (c Chart) Height(y float64) float64 {
	if c.Log {
		y = math.Log10(y)
	}
	if !numeric.Finite(y) {
		return math.NaN()
	}
	return y
}

// Extent returns the ranges of X and of Height that the picture should show, never empty ones.
func (c Chart) Extent() (left, right, bottom, top float64, drawable bool) {
	inf := math.Inf(1)
	left, right, bottom, top = inf, -inf, inf, -inf
	lowest, highest := inf, -inf
	for _, s := range c.Series {
		for i, x := range s.X {
			left, right = min(left, x), max(right, x)
			if y := c.Height(s.Y[i]); !math.IsNaN(y) {
				if lowest, highest = min(lowest, y), max(highest, y); s.Role != Bound {
					bottom, top = min(bottom, y), max(top, y)
				}
			}
		}
	}
	if bottom > top {
		return 0, 1, 0, 1, false
	}
	// Wide bounds must not flatten the curve.
	room := max((top-bottom)/2, 0.05*math.Abs(top))
	bottom, top = max(lowest, bottom-room), min(highest, top+room)
	if c.FromZero {
		bottom, top = min(bottom, 0), max(top, 0)
	}
	if c.Log {
		bottom, top = max(math.Floor(bottom), math.Ceil(top)-18), max(math.Ceil(top), math.Floor(bottom)+1)
	} else if size := math.Abs(top); top-bottom <= 1e-11*size {
		if size == 0 {
			size = 10
		}
		bottom, top = bottom-size/10, top+size/10
	}
	if right <= left {
		right = left + 1
	}
	return left, right, bottom, top, true
}

// ValueAt reads a series at x, between its points.
func (s Series) ValueAt(x float64) float64 {
	n := len(s.X)
	if n == 0 || x < s.X[0] || x > s.X[n-1] {
		return math.NaN()
	}
	if x == s.X[n-1] {
		return s.Y[n-1]
	}
	i := numeric.Locate(s.X, x)
	if x == s.X[i] {
		return s.Y[i]
	}
	return s.Y[i] + (s.Y[i+1]-s.Y[i])*(x-s.X[i])/(s.X[i+1]-s.X[i])
}

// Ticks returns at most count round numbers between two ends.
func Ticks(from, to float64, count int, whole bool) []float64 {
	least := (to - from) / float64(max(count-1, 1))
	if whole {
		least = max(least, 1)
	}
	unit := math.Pow(10, math.Floor(math.Log10(least)))
	step := 10 * unit
	for _, factor := range []float64{5, 2, 1} {
		if factor*unit >= least*(1-1e-9) {
			step = factor * unit
		}
	}
	var ticks []float64
	for i := math.Ceil(from/step - 1e-9); i*step <= to+1e-9*step && len(ticks) < count; i++ {
		ticks = append(ticks, i*step+0)
	}
	return ticks
}
