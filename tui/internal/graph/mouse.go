package graph

import (
	"math"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/chart"
)

const (
	wheelZoom = math.Sqrt2 // two notches double the size
	wheelRows = 3
	wheelPan  = 0.1 // of the frame
)

// grip is the cell at which a drag started, and the window that was shown then.
type grip struct {
	x, y   int
	window chart.Window
}

// followMouse points at the graph, zooms it with the wheel and pans it with a drag.
// A cursor that the mouse brought leaves with it, unless it was placed by a click.
func (m *Model) followMouse(msg tea.MouseMsg) tea.Cmd {
	if m.chart.Table != nil {
		m.scrollWithWheel(msg.Button)
		return nil
	}
	if !m.plot.Drawn() {
		return nil
	}
	dragging := msg.Action == tea.MouseActionMotion && msg.Button == tea.MouseButtonLeft
	if dragging && m.grip != nil && m.Zoomed() {
		return m.drag(msg.X, msg.Y)
	}
	m.grip = nil
	at, inside := m.plot.Locate(msg.X, msg.Y)
	switch {
	case !inside:
		if m.pointed && m.cursor != nil {
			m.cursor = nil
			m.render()
		}
	case tea.MouseEvent(msg).IsWheel():
		return m.turnWheel(msg.Button, at)
	case msg.Action == tea.MouseActionMotion:
		m.pointed = !dragging
		m.pointAt(at)
	case msg.Action == tea.MouseActionPress && msg.Button == tea.MouseButtonLeft:
		m.grip, m.pointed = &grip{msg.X, msg.Y, m.window()}, false
		m.pointAt(at)
	}
	return nil
}

// pointAt puts the cursor on a round value in the cell of a point.
func (m *Model) pointAt(at chart.Point) {
	frame := m.plot.Frame()
	columns, rows := m.plot.Cells()
	at.X = m.chart.Horizontal().Snap(at.X, frame.X.Size()/float64(columns))
	at.Y = m.chart.Vertical().Snap(at.Y, frame.Y.Size()/float64(rows))
	m.placeCursor(at)
	m.render()
}

func (m *Model) drag(x, y int) tea.Cmd {
	columns, rows := m.plot.Cells()
	right := float64(m.grip.x-x) / float64(columns-1)
	up := float64(y-m.grip.y) / float64(rows-1)
	return m.pan(m.grip.window, right, up)
}

func (m *Model) turnWheel(button tea.MouseButton, at chart.Point) tea.Cmd {
	switch {
	case button == tea.MouseButtonWheelUp && !m.zoomedFully():
		return m.zoomAbout(at, wheelZoom)
	case !m.Zoomed() || button == tea.MouseButtonWheelUp:
		return nil
	case button == tea.MouseButtonWheelDown:
		return m.zoomAbout(at, 1/wheelZoom)
	}
	return m.pan(m.window(), wheelPan*sign(button == tea.MouseButtonWheelRight), 0)
}

func (m *Model) scrollWithWheel(button tea.MouseButton) {
	if button == tea.MouseButtonWheelUp || button == tea.MouseButtonWheelDown {
		m.scrollBy(wheelRows * int(sign(button == tea.MouseButtonWheelDown)))
	}
}
