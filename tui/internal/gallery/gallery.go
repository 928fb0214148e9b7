// Package gallery shows several charts, each in a box, and gives the keys and the mouse
// to the right one.
package gallery

import (
	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/chart"
	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/graph"
	"mdptui/tui/internal/pane"
	"mdptui/tui/internal/scene"
)

// Model is the charts, and which of them has the user's attention.
type Model struct {
	look    terminal.Look
	style   terminal.Style
	frames  []frame
	columns []int // as in a scene.Sheet
	// alone is the number of the chart that fills the gallery, from 1, or else 0.
	alone int
	// focus is the index of the chart that takes the keys: the first, or the last that was clicked.
	focus int

	stacks   []stack // as Arrange left them
	commands []tea.Cmd
}

// frame is a chart in its box.
type frame struct {
	graph graph.Model
	// inside is what the border leaves, and spill the lines of that which the legend takes.
	inside pane.Rect
	spill  int
}

// plot returns where the graph itself is.
func (f *frame) plot() pane.Rect {
	area := f.inside
	area.Y, area.Height = area.Y+f.spill, area.Height-f.spill
	return area
}

// New returns an empty gallery.
func New(look terminal.Look) Model { return Model{look: look} }

// SetSheet shows other charts.
// Each keeps its zoom and its cursor if it is a new version of the last.
func (m *Model) SetSheet(sheet scene.Sheet) {
	for len(m.frames) < len(sheet.Charts) {
		added := frame{graph: graph.New(m.look)}
		added.graph.SetStyle(m.style)
		m.frames = append(m.frames, added)
	}
	m.frames, m.columns, m.stacks = m.frames[:len(sheet.Charts)], sheet.Columns, nil
	for i, c := range sheet.Charts {
		m.start(m.frames[i].graph.SetChart(c))
	}
}

// Reset drops the charts with their zooms and cursors, for another view.
func (m *Model) Reset() {
	for i := range m.frames {
		m.frames[i].graph.Reset()
	}
	m.frames, m.stacks, m.focus = nil, nil, 0
}

// SetStyle sets the way in which curves are drawn.
func (m *Model) SetStyle(style terminal.Style) {
	m.style = style
	for i := range m.frames {
		m.frames[i].graph.SetStyle(style)
	}
}

func (m *Model) start(command tea.Cmd) {
	if command != nil {
		m.commands = append(m.commands, command)
	}
}

// FollowUp returns the work that the graphs have asked for since it was last called.
func (m *Model) FollowUp() tea.Cmd {
	commands := m.commands
	m.commands = nil
	return tea.Batch(commands...)
}

// Charts returns every chart, with the user's zoom.
func (m *Model) Charts() []chart.Chart {
	charts := make([]chart.Chart, len(m.frames))
	for i := range m.frames {
		charts[i] = m.frames[i].graph.Chart()
	}
	return charts
}

// Alone returns the number of the chart that fills the gallery, from 1, or else 0.
func (m *Model) Alone() int { return min(m.alone, len(m.frames)) }

// SetAlone has the chart of a number fill the gallery, or with 0 shows them together.
func (m *Model) SetAlone(number int) { m.alone = number }

// NextAlone has each chart fill the gallery in turn, and then shows them together again.
func (m *Model) NextAlone() { m.alone = (m.Alone() + 1) % (max(len(m.frames), 1) + 1) }

// inSight returns the indices of the charts that are drawn.
func (m *Model) inSight() []int {
	var indices []int
	for _, s := range m.stacks {
		indices = append(indices, s.frames...)
	}
	return indices
}

// target returns the index of the chart that an action is for: the one in focus
// if it can be done there, and otherwise the first in sight where it can.
func (m *Model) target(action graph.Action) int {
	if m.Alone() > 0 {
		return m.Alone() - 1
	}
	target := min(m.focus, len(m.frames)-1)
	for _, i := range m.inSight() {
		if m.frames[target].graph.Why(action) != "" && m.frames[i].graph.Why(action) == "" {
			target = i
		}
	}
	return target
}

// Why says why an action would do nothing now. It is empty if the action is on.
func (m *Model) Why(action graph.Action) string {
	if len(m.frames) == 0 {
		return "there is no graph here yet"
	}
	return m.frames[m.target(action)].graph.Why(action)
}

// Update takes a graph.Action, a graph.DetailMsg, or the mouse at a place on the screen.
func (m *Model) Update(msg tea.Msg) {
	switch msg := msg.(type) {
	case graph.Action:
		if len(m.frames) > 0 {
			m.pass(m.target(msg), msg)
		}
	case graph.DetailMsg:
		for i := range m.frames {
			m.pass(i, msg)
		}
	case tea.MouseMsg:
		m.point(msg)
	}
}

func (m *Model) pass(index int, msg tea.Msg) {
	var command tea.Cmd
	m.frames[index].graph, command = m.frames[index].graph.Update(msg)
	m.start(command)
}

// point gives the mouse to the graphs.
// A click on a title has its chart fill the gallery, or ends that.
func (m *Model) point(mouse tea.MouseMsg) {
	for _, i := range m.inSight() {
		f := &m.frames[i]
		title := pane.Rect{X: f.inside.X, Y: f.inside.Y - 1,
			Width: m.look.Width(f.graph.Title()) + 2, Height: 1}
		switch {
		case title.Holds(mouse) && pane.IsClick(mouse) && m.Alone() > 0:
			m.alone = 0
		case title.Holds(mouse) && pane.IsClick(mouse):
			m.alone = i + 1
		case f.plot().Holds(mouse) && mouse.Action == tea.MouseActionPress:
			m.focus = i
			m.pass(i, f.plot().Local(mouse))
		case mouse.Action != tea.MouseActionPress: // so that a graph knows when the pointer has left it
			m.pass(i, f.plot().Local(mouse))
		}
	}
}

// Scroll moves a table that fills the gallery down for 1, and up for −1, as a notch of
// the wheel does.
func (m *Model) Scroll(by int) {
	if m.Alone() == 0 || m.frames[m.Alone()-1].graph.Chart().Table == nil {
		return
	}
	wheel := tea.MouseMsg{Button: tea.MouseButtonWheelDown}
	if by < 0 {
		wheel.Button = tea.MouseButtonWheelUp
	}
	m.pass(m.Alone()-1, wheel)
}
