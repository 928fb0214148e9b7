package graph

import (
	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/chart"
)

// Action is a message that asks the widget to do something. Its host binds keys to these.
type Action int

// The actions.
const (
	CursorLeft Action = iota
	CursorRight
	FineLeft // moves the cursor by one column
	FineRight
	CursorUp // on a map
	CursorDown
	HideCursor
	ZoomIn // about the cursor, or else the middle
	ZoomOut
	PanLeft
	PanRight
	ResetView // shows the whole chart, without a cursor
	PageUp    // in a table
	PageDown
)

// Why says why an action would do nothing now. It is empty if the action is on.
func (m Model) Why(a Action) string {
	switch {
	case a == PageUp || a == PageDown:
		return m.whyNoScroll()
	case m.chart.Table != nil:
		return "this is a table"
	case !m.plot.Drawn():
		return "there is no graph here yet"
	case (a == CursorUp || a == CursorDown) && m.chart.Regions == nil:
		return "only a map's cursor moves up and down"
	case a == HideCursor && m.cursor == nil:
		return "no cursor is shown"
	case a == ZoomIn && m.zoomedFully():
		return "the graph is zoomed in as far as it goes"
	case a == ResetView && m.cursor != nil:
		return ""
	case (a == ZoomOut || a == PanLeft || a == PanRight || a == ResetView) && !m.Zoomed():
		return "the whole graph is shown"
	}
	return ""
}

func (m *Model) act(a Action) tea.Cmd {
	const (
		keyZoom     = 2    // how much a key magnifies
		panShare    = 0.25 // of the frame
		coarseSteps = 25   // at most, across the frame
	)
	if m.Why(a) != "" {
		return nil
	}
	columns, _ := m.plot.Cells()
	switch a {
	case CursorLeft, CursorRight:
		return m.stepCursor(sign(a == CursorRight), 0, coarseSteps)
	case FineLeft, FineRight:
		return m.stepCursor(sign(a == FineRight), 0, 2*columns)
	case CursorUp, CursorDown:
		return m.stepCursor(0, sign(a == CursorUp), coarseSteps)
	case ZoomIn:
		return m.zoomAbout(m.focus(), keyZoom)
	case ZoomOut:
		return m.zoomAbout(m.focus(), 1.0/keyZoom)
	case PanLeft, PanRight:
		return m.pan(m.window(), sign(a == PanRight)*panShare, 0)
	case PageUp, PageDown:
		m.scrollBy(int(sign(a == PageDown)) * max(m.tableRoom()-1, 1))
	case ResetView:
		m.cursor = nil
		return m.zoomTo(chart.Window{})
	case HideCursor:
		m.cursor = nil
		m.render()
	}
	return nil
}

func sign(positive bool) float64 {
	if positive {
		return 1
	}
	return -1
}
