package terminal

import (
	"context"

	"mdptui/internal/render/chart"
)

// NoCursor is the cursor of a graph that has none.
const NoCursor = -1

// Legend is Key in braille.
func (l Look) Legend(c chart.Chart) string { return l.Key(c, Braille) }

// Graph is Plot in braille. The cursor is a share of the horizontal axis.
func (l Look) Graph(c chart.Chart, width, height int, cursor float64) []string {
	if c.Regions != nil {
		c, _ = c.Detailed(context.Background(), max(width, 1), max(2*height, 1))
	}
	p := l.Plot(c, width, height, Braille)
	if cursor < 0 {
		return p.Lines(nil)
	}
	at := chart.Point{X: p.frame.X.At(cursor), Y: p.frame.Y.At(0.5)}
	return p.Lines(&Cursor{at, c.Read(at, p.frame)})
}

// Readout gives the values under a cursor.
func Readout(c chart.Chart, cursor float64) string {
	frame, drawable := c.Frame()
	if !drawable {
		return ""
	}
	x := c.Horizontal().Snap(frame.X.At(cursor), 1e-6*frame.X.Size())
	return c.Read(chart.Point{X: x, Y: frame.Y.At(0.5)}, frame).String()
}
