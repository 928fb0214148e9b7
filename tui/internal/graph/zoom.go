package graph

import (
	"math"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

// Zoomed reports whether a part of the chart is shown.
func (m Model) Zoomed() bool { return m.chart.Zoom != chart.Window{} }

// whole returns all that there is to pan over. Curves are zoomed along the horizontal axis
// alone, and their heights follow, so the vertical range is empty unless the chart is a map.
func (m Model) whole() chart.Window {
	if m.chart.Regions != nil {
		return m.chart.Regions.Window()
	}
	return chart.Window{X: m.chart.Whole()}
}

// window returns the part of the whole that is shown.
func (m Model) window() chart.Window {
	whole := m.whole()
	return chart.Window{X: m.chart.Zoom.X.Inside(whole.X), Y: m.chart.Zoom.Y.Inside(whole.Y)}
}

func (m Model) zoomNote() string {
	return "zoom ×" + text.Grouped(m.whole().X.Size()/m.window().X.Size(), 2)
}

// narrowest returns the least width to which the chart can be zoomed.
func (m Model) narrowest() float64 {
	const (
		fewWholeNumbers = 3
		deepest         = 1 << 20 // far past any mesh, and well short of a float's rounding
		rounding        = 1e-9
	)
	whole := m.whole().X
	if m.chart.Horizontal().Whole {
		return fewWholeNumbers
	}
	return max(whole.Size()/deepest, rounding*max(math.Abs(whole.From), math.Abs(whole.To)))
}

func (m Model) zoomedFully() bool { return m.window().X.Size() <= 1.001*m.narrowest() }

// focus returns the cursor's point, or else the middle of the frame.
func (m Model) focus() chart.Point {
	if m.cursor != nil {
		return m.cursor.At
	}
	frame := m.plot.Frame()
	return chart.Point{X: frame.X.At(0.5), Y: frame.Y.At(0.5)}
}

// zoomAbout magnifies the picture by a factor, and keeps a point where it is.
func (m *Model) zoomAbout(at chart.Point, factor float64) tea.Cmd {
	w := m.window()
	factor = min(factor, w.X.Size()/m.narrowest())
	shrunk := func(r chart.Range, about float64) chart.Range {
		return chart.Range{From: about + (r.From-about)/factor, To: about + (r.To-about)/factor}
	}
	return m.zoomTo(chart.Window{X: shrunk(w.X, at.X), Y: shrunk(w.Y, at.Y)})
}

// pan shows a window moved by shares of its size.
func (m *Model) pan(w chart.Window, right, up float64) tea.Cmd {
	moved := func(r chart.Range, share float64) chart.Range {
		return chart.Range{From: r.At(share), To: r.At(1 + share)}
	}
	return m.zoomTo(chart.Window{X: moved(w.X, right), Y: moved(w.Y, up)})
}

// zoomTo shows a window, as far as it lies within the whole.
func (m *Model) zoomTo(w chart.Window) tea.Cmd {
	const nearlyWhole = 0.999 // zooming in and out again may not come back exactly
	whole := m.whole()
	m.chart.Zoom = chart.Window{X: w.X.Inside(whole.X), Y: w.Y.Inside(whole.Y)}
	if m.chart.Zoom.X.Size() > nearlyWhole*whole.X.Size() {
		m.chart.Zoom = chart.Window{}
	}
	return m.showZoom()
}
