// Package chart describes a picture as data, which the workbench and the export both draw.
//
// A value is a number as the user knows it, and its position is where it falls on an axis.
// The two differ only on a Scale that is not Linear.
package chart

// Chart is curves, regions or a table. With none of them, Note says why.
type Chart struct {
	Title, XLabel, YLabel string
	// Note qualifies the picture in a few words. A table's may be whole sentences.
	Note string

	// Log makes the vertical axis logarithmic, and LogX the horizontal one.
	Log, LogX bool
	// Probability makes the vertical axis that of a Weibull plot. Its values are shares failed.
	Probability bool
	// WholeX keeps the horizontal axis to whole numbers, such as iterations.
	WholeX bool
	// XNames and YNames, if set, name the whole numbers of an axis, from 0.
	XNames, YNames []string
	// FromZero makes the vertical axis include 0.
	FromZero bool
	// Zoom is the part to show. An empty range stands for all that there is on its axis.
	Zoom Window

	// Series are drawn over the Bands. Of two that are alike, the first is on top.
	Series []Series
	Bands  []Band
	Marks  []Mark
	// Mesh holds rising values to tick along the horizontal axis.
	Mesh    []float64
	Regions *Regions
	Table   *Table
}

// Mark labels a value on the horizontal axis.
type Mark struct {
	X     float64
	Label string
}

// Table is rows of words under a header.
type Table struct {
	Header []string
	Rows   [][]string
	// Growing says that the last rows matter most.
	Growing bool
}

// Horizontal returns the horizontal axis.
func (c Chart) Horizontal() Axis {
	axis := Axis{Whole: c.WholeX || c.XNames != nil, Names: c.XNames}
	if c.LogX {
		axis.Scale = Logarithmic
	}
	return axis
}

// Vertical returns the vertical axis.
func (c Chart) Vertical() Axis {
	axis := Axis{Whole: c.YNames != nil, Names: c.YNames}
	switch {
	case c.Probability:
		axis.Scale = Weibull
	case c.Log:
		axis.Scale, axis.Terse = Logarithmic, true
	}
	return axis
}
