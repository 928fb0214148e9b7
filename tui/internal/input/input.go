// Package input is a line of text to type in. It adds to the text input of
// bubbles a selection, which typing replaces, and wrapping over several lines.
package input

import (
	"slices"
	"unicode/utf8"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
)

// Model is the text, its cursor and its selection.
type Model struct {
	look     terminal.Look
	text     textinput.Model
	selected span // empty if nothing is selected
}

// span is the runes from one index up to another.
type span struct{ from, to int }

func (s span) holds(index int) bool { return index >= s.from && index < s.to }

// New returns an input that holds a text, with the cursor at its end.
func New(look terminal.Look, value string) Model {
	m := Model{look: look, text: textinput.New()}
	m.text.Cursor.SetMode(cursor.CursorStatic) // a blinking one would never let the screen rest
	m.text.KeyMap.Paste.SetEnabled(false)      // the terminal pastes, also over SSH
	m.text.Focus()
	m.SetValue(value)
	return m
}

// Value returns the text.
func (m *Model) Value() string { return m.text.Value() }

// SetValue replaces the text, and puts the cursor at its end.
func (m *Model) SetValue(value string) {
	m.text.SetValue(value)
	m.text.CursorEnd()
	m.selected = span{}
}

// Select selects the text between two of its bytes.
func (m *Model) Select(from, to int) {
	value := m.Value()
	m.selected = span{utf8.RuneCountInString(value[:from]), utf8.RuneCountInString(value[:to])}
	m.text.SetCursor(m.selected.to)
}

// SelectAll selects the whole text.
func (m *Model) SelectAll() { m.Select(0, len(m.Value())) }

// HasSelection reports whether typing would replace some text.
func (m *Model) HasSelection() bool { return m.selected.from < m.selected.to }

// Update takes a key.
func (m *Model) Update(key tea.KeyMsg) {
	if m.HasSelection() && m.useSelection(key) {
		return
	}
	m.text, _ = m.text.Update(key)
}

// useSelection ends the selection as a key asks, and reports whether that is all that the key does.
func (m *Model) useSelection(key tea.KeyMsg) bool {
	selected := m.selected
	m.selected = span{}
	switch key.Type {
	case tea.KeyRunes, tea.KeySpace:
		m.remove(selected)
	case tea.KeyBackspace, tea.KeyCtrlH, tea.KeyDelete:
		m.remove(selected)
		return true
	case tea.KeyLeft:
		m.text.SetCursor(selected.from)
		return true
	case tea.KeyRight:
		return true
	}
	return false
}

func (m *Model) remove(part span) {
	m.text.SetValue(string(slices.Delete([]rune(m.Value()), part.from, part.to)))
	m.text.SetCursor(part.from)
}
