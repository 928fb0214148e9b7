package prompt

import (
	"strings"

	"github.com/charmbracelet/bubbles/key"

	"mdptui/internal/render/terminal"
	"mdptui/internal/text"
	"mdptui/tui/internal/keyline"
	"mdptui/tui/internal/pane"
)

const (
	// Height counts the lines that the prompt covers without its list: the line and its advice.
	Height = 4
	// listShare keeps the list to this part of the screen, so that the graphs stay in sight.
	listShare = 3
	// leastRows is the height that the list may have in any window.
	leastRows = 9
)

// Place returns where the prompt goes: at the foot of some room, with its list above it.
func (m *Model) Place(room pane.Rect) pane.Rect {
	rows := min(m.list.Len(), max(room.Height/listShare, leastRows))
	m.list.SetSize(room.Width-2, rows)
	m.area = room.Foot(Height)
	if rows > 0 {
		m.area = room.Foot(Height + rows + 2)
	}
	return m.area
}

// View draws the list, the line, and advice or a fault.
func (m *Model) View() string {
	look, width := m.look, m.area.Width
	var lines []string
	rows := m.list.View()
	if len(rows) > 0 {
		box := pane.Box{
			Title: "Choose", Note: "with ↓, tab or a click", Active: true,
			Legend: look.Paint(terminal.Quiet, m.list.Position()), Height: len(rows), Lines: rows,
		}
		lines = append(lines, pane.Stack(look, width, "", box))
	}
	lines = append(lines, look.Paint(terminal.Heading, " : ")+m.line.View(width-4))
	words, ink := m.advice()
	lines = append(lines, pane.Indent(pane.Paragraph(look, ink, words, width-2, Height-1))...)
	return strings.Join(lines, "\n")
}

func (m *Model) advice() (string, terminal.Ink) {
	if m.fault != nil {
		return text.Safe(m.fault.Error()), terminal.Bad
	}
	if command, known := lastClause(m.line.Value()).command(m.commands); known {
		return command.Usage + ": " + command.Help, terminal.Quiet
	}
	return "Type a command, or steps with ; between them.", terminal.Quiet
}

// ShortHelp lists the prompt's keys.
func (m *Model) ShortHelp() []key.Binding {
	return []key.Binding{
		keyline.Hint("enter", "do it"), keyline.Hint("tab", "complete"), keyline.Hint("↓", "list"),
		keyline.Hint("↑", "history"), keyline.Hint("esc", "cancel"),
	}
}
