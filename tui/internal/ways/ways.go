// Package ways offers things to do in the room that a screen has to spare. A click does one.
package ways

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/list"
	"mdptui/tui/internal/menu"
)

// Model is some words, and under them items in their groups.
type Model struct {
	look  terminal.Look
	words []string
	list  list.Model
	rows  []list.Row
	msgs  []tea.Msg // by row
}

// New returns one that offers nothing yet.
func New(look terminal.Look) Model {
	m := Model{look: look, list: list.New(look)}
	m.list.Hover = true
	return m
}

// Set shows some words and the items that can be used now, in at most a size.
// The first group is cut if it must be. The others are shown whole, or not at all.
func (m *Model) Set(words string, items []menu.Item, width, height int) {
	m.words = nil
	if words != "" {
		m.words = append(m.look.Wrap(words, width-2), "")
	}
	room := max(height-len(m.words), 0)
	var rows []list.Row
	m.msgs = nil
	for _, group := range groups(items) {
		start := len(rows)
		if start > 0 {
			rows = append(rows, list.Row{Heading: true}, list.Row{Heading: true, Words: group[0].Group})
			m.msgs = append(m.msgs, nil, nil)
		}
		for _, item := range group {
			rows = append(rows, list.Row{Name: item.Name, Words: m.wordsOf(item, width)})
			m.msgs = append(m.msgs, item.Msg)
		}
		if len(rows) > room {
			if start == 0 {
				start = room
			}
			rows = rows[:start]
			break
		}
	}
	if !slices.Equal(rows, m.rows) {
		m.rows = rows
		m.list.SetRows(rows)
	}
	m.list.SetSize(width, len(rows))
}

// wordsOf returns an item's Detail if it has one that fits in a width, and otherwise its Title.
func (m *Model) wordsOf(item menu.Item, width int) string {
	const nameRoom = 14
	if item.Detail != "" && m.look.Width(item.Detail) <= width-nameRoom {
		return item.Detail
	}
	return item.Title
}

// groups returns the items that are not off, group by group.
func groups(items []menu.Item) [][]menu.Item {
	var all [][]menu.Item
	for _, item := range items {
		if item.Off != "" {
			continue
		}
		if len(all) == 0 || all[len(all)-1][0].Group != item.Group {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], item)
	}
	return all
}

// Height counts the lines of View.
func (m *Model) Height() int { return len(m.words) + len(m.rows) }

// Update takes the mouse, wherever it is, and returns the Msg of an item that was clicked.
func (m *Model) Update(mouse tea.MouseMsg) tea.Msg {
	mouse.Y -= len(m.words)
	m.list.Choose(list.None) // unless the pointer is on an item
	if m.list.Update(mouse) == nil {
		return nil
	}
	msg := m.msgs[m.list.Cursor()]
	m.list.Choose(list.None)
	return msg
}

// View draws the words and the items.
func (m *Model) View() []string {
	var lines []string
	for _, line := range m.words {
		lines = append(lines, " "+line)
	}
	return append(lines, m.list.View()...)
}
