// Package list is rows to choose from, with the arrows or the mouse. Unlike the
// list of bubbles it scrolls by the line, has headings, and knows the mouse.
package list

import (
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/pane"
)

// wheelRows is how far a notch of the wheel scrolls.
const wheelRows = 3

// None is the cursor of a list in which no row is chosen.
const None = -1

// Row is a line of a list.
type Row struct {
	// Name stands in a column of its own, before Words. Both are plain, and safe to show.
	Name, Words string
	// Heading makes Words the title of the rows below. Such a row cannot be chosen.
	Heading bool
	// Dim draws a row that cannot be used now.
	Dim bool
}

// Clicked says that the row under the cursor was clicked.
type Clicked struct{}

// Model is the rows, the cursor, and the part that is in sight.
type Model struct {
	look          terminal.Look
	rows          []Row
	nameWidth     int
	cursor, top   int
	width, height int
	// Hover has the cursor follow the pointer, and not only its clicks.
	Hover bool
}

// New returns an empty list.
func New(look terminal.Look) Model { return Model{look: look, cursor: None} }

// SetRows replaces the rows, and chooses none.
func (m *Model) SetRows(rows []Row) {
	m.rows, m.cursor, m.top, m.nameWidth = rows, None, 0, 0
	for _, row := range rows {
		m.nameWidth = max(m.nameWidth, m.look.Width(row.Name))
	}
}

// SetSize sets the room for View.
func (m *Model) SetSize(width, height int) {
	if width != m.width || height != m.height {
		m.width, m.height = width, height
		m.reveal()
	}
}

// Len counts the rows.
func (m *Model) Len() int { return len(m.rows) }

// Cursor returns the index of the chosen row, or None.
func (m *Model) Cursor() int { return m.cursor }

// Choose puts the cursor on a row, or on None.
func (m *Model) Choose(index int) {
	m.cursor = index
	m.reveal()
}

// Move moves the cursor by some rows, past headings, and no further than an end.
func (m *Model) Move(by int) {
	step := 1
	if by < 0 {
		step, by = -1, -by
	}
	for i := m.cursor + step; i >= 0 && i < len(m.rows) && by > 0; i += step {
		if !m.rows[i].Heading {
			m.cursor = i
			by--
		}
	}
	m.reveal()
}

// reveal scrolls to the cursor, and to any heading just above it.
func (m *Model) reveal() {
	to := max(m.cursor, 0)
	from := to
	if from > 0 && m.rows[from-1].Heading {
		from--
	}
	m.top = pane.Scroll(m.top, from, to, len(m.rows), m.height)
}

// Update takes the mouse: the wheel scrolls, and a click chooses.
func (m *Model) Update(mouse tea.MouseMsg) tea.Msg {
	m.top = max(min(m.top+wheelRows*pane.Wheel(mouse), len(m.rows)-m.height), 0)
	index := m.top + mouse.Y
	inside := pane.Rect{Width: m.width, Height: m.height}.Holds(mouse)
	if !inside || index >= len(m.rows) || m.rows[index].Heading {
		return nil
	}
	if pane.IsClick(mouse) {
		m.cursor = index
		return Clicked{}
	}
	if m.Hover {
		m.cursor = index
	}
	return nil
}

// Position says which rows are in sight. It is empty if all are.
func (m *Model) Position() string {
	if len(m.rows) <= m.height {
		return ""
	}
	return fmt.Sprintf("%d–%d of %d", m.top+1, m.top+m.height, len(m.rows))
}

// View draws the rows in sight.
func (m *Model) View() []string {
	var lines []string
	for i := m.top; i < min(m.top+m.height, len(m.rows)); i++ {
		lines = append(lines, m.line(m.rows[i], i == m.cursor))
	}
	return lines
}

func (m *Model) line(row Row, chosen bool) string {
	if row.Heading {
		return " " + m.look.Paint(terminal.Strong, row.Words)
	}
	name := row.Name
	if row.Words != "" {
		name = m.look.Fit(name, min(m.nameWidth, m.width/2)) + "  "
	}
	switch {
	case chosen:
		return m.look.Paint(terminal.Selected, m.look.Fit("▸ "+name+row.Words, m.width))
	case row.Dim:
		return "  " + m.look.Paint(terminal.Quiet, name+row.Words)
	}
	return "  " + m.look.Paint(terminal.Accent, name) + row.Words
}
