package chart

import "math"

// Height maps a value to the vertical axis. It is NaN for one that cannot be drawn.
func (c Chart) Height(y float64) float64 { return finiteOrGap(c.Vertical().Position(y)) }

// Extent is Frame, as four numbers.
func (c Chart) Extent() (left, right, bottom, top float64, drawable bool) {
	frame, drawable := c.Frame()
	return frame.X.From, frame.X.To, frame.Y.From, frame.Y.To, drawable
}

// Ticks returns at most count round numbers between two ends.
func Ticks(from, to float64, count int, whole bool) (ticks []float64) {
	for _, tick := range (Axis{Whole: whole}).Ticks(Range{from, to}, count-1) {
		ticks = append(ticks, tick.At+math.Copysign(0, 1))
	}
	return ticks
}
