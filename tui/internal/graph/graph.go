// Package graph is a widget that shows one chart: curves, bars, a map or a table. It zooms and
// pans, has a cursor that reads off values, and follows the mouse. It draws no border.
package graph

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/chart"
	"mdptui/internal/render/terminal"
)

// Model is the widget. It draws when it is changed, so that View costs nothing.
type Model struct {
	look          terminal.Look
	style         terminal.Style
	width, height int

	// chart is what it was given, with the user's zoom.
	chart chart.Chart
	// shown is what is drawn: the chart, or a version of it in more detail.
	shown   chart.Chart
	plot    *terminal.Plot
	details details

	// cursor is nil while it is hidden. pointed says that the mouse put it there in passing.
	cursor  *terminal.Cursor
	pointed bool
	// grip is where a drag started, or nil outside one.
	grip *grip
	// scroll counts the rows by which a table is moved from where it starts.
	scroll int

	view, legend string
}

// New returns a widget with no chart and no size.
func New(look terminal.Look) Model {
	m := Model{look: look, details: newDetails()}
	m.show(m.chart)
	return m
}

// SetChart shows another chart. The zoom, the cursor and the scroll stay if it is a new version
// of the same picture.
func (m *Model) SetChart(c chart.Chart) tea.Cmd {
	same := samePicture(m.chart, c)
	if same {
		c.Zoom = m.chart.Zoom
	} else {
		m.cursor, m.grip, m.scroll = nil, nil, 0
	}
	m.chart = c
	if !same || !m.needsDetail() {
		return m.showAnew()
	}
	return m.requestDetail() // meanwhile the old one stays, so that a live run does not flicker
}

// samePicture reports whether two charts differ only in their data.
func samePicture(a, b chart.Chart) bool {
	if a.Table != nil || b.Table != nil {
		return a.Table != nil && b.Table != nil && a.Title == b.Title
	}
	sameAxes := a.XLabel == b.XLabel && a.YLabel == b.YLabel && a.LogX == b.LogX
	return sameAxes && (a.Regions == nil) == (b.Regions == nil)
}

// SetSize sets the size in cells.
func (m *Model) SetSize(width, height int) tea.Cmd {
	width, height = max(width, 0), max(height, 0)
	if width == m.width && height == m.height {
		return nil
	}
	m.width, m.height = width, height
	m.show(m.shown)
	return m.requestDetail()
}

// SetStyle sets the way in which curves are drawn.
func (m *Model) SetStyle(style terminal.Style) {
	if style != m.style {
		m.style = style
		m.show(m.shown)
	}
}

// Reset drops the chart, and with it the zoom, the cursor and any work in progress.
func (m *Model) Reset() {
	m.chart, m.cursor, m.grip, m.scroll = chart.Chart{}, nil, nil, 0
	m.details.outdate()
	m.show(m.chart)
}

// Update takes an Action, a DetailMsg, or a tea.MouseMsg counted from the widget's top left.
func (m Model) Update(msg tea.Msg) (Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case Action:
		cmd = m.act(msg)
	case tea.MouseMsg:
		cmd = m.followMouse(msg)
	case DetailMsg:
		if m.details.accept(msg) {
			m.show(msg.chart)
		}
	}
	return m, cmd
}

// View returns lines of exactly the widget's size.
func (m Model) View() string { return m.view }

// show draws a version of the chart.
func (m *Model) show(c chart.Chart) {
	m.shown = c
	m.plot = m.look.Plot(c, m.width, m.height, m.style)
	m.legend = ""
	if m.plot.Drawn() {
		m.legend = m.look.Key(c, m.style)
		if m.cursor != nil {
			m.placeCursor(m.cursor.At)
		}
	}
	m.render()
}

func (m *Model) render() {
	if m.chart.Table != nil {
		m.view = strings.Join(m.tableLines(), "\n")
	} else {
		m.view = strings.Join(m.plot.Lines(m.cursor), "\n")
	}
}

// Chart returns the chart with the user's zoom.
func (m Model) Chart() chart.Chart { return m.chart }

// Title returns the chart's title, for the border.
func (m Model) Title() string { return m.chart.Title }

// Note returns a few words to follow the title. It is empty if the view itself holds the note.
func (m Model) Note() string {
	switch {
	case !m.plot.Drawn():
		return ""
	case !m.Zoomed():
		return m.chart.Note
	case m.chart.Note == "":
		return m.zoomNote()
	}
	return m.zoomNote() + ", " + m.chart.Note
}

// Legend returns a painted line that names what is drawn. It may be empty.
func (m Model) Legend() string {
	return m.legend
}
