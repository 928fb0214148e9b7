// Package question asks for a yes, in a box over the screen.
package question

import (
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/keyline"
	"mdptui/tui/internal/pane"
)

const (
	widest    = 64
	mostLines = 6
)

// Answer is one of the two ways to answer.
type Answer struct {
	// Does names it in the hints.
	Does string
	// Msg is what the question sends, in an event.Closed.
	Msg tea.Msg
}

// Model is a question. Only y says yes: any other key says no.
type Model struct {
	look         terminal.Look
	title, words string
	yes, no      Answer
	buttons      keyline.Model
	area         pane.Rect
}

// New returns a question.
func New(look terminal.Look, title, words string, yes, no Answer) *Model {
	return &Model{look: look, title: title, words: words, yes: yes, no: no, buttons: keyline.New(look)}
}

// Place returns where the question goes in some room.
func (m *Model) Place(room pane.Rect) pane.Rect {
	m.area.Width = min(widest, room.Width)
	m.buttons.Set(m.area.Width-4, m.ShortHelp(), nil)
	m.area = room.Centred(widest, len(m.lines())+2)
	return m.area
}

func (m *Model) lines() []string {
	lines := pane.Paragraph(m.look, terminal.Plain, m.words, m.area.Width-4, mostLines)
	return pane.Indent(append(lines, "", m.buttons.View()))
}

// Update takes a key, or the mouse at a place on the screen.
func (m *Model) Update(msg tea.Msg) tea.Msg {
	switch msg := msg.(type) {
	case tea.KeyMsg:
		if !msg.Paste && strings.EqualFold(msg.String(), "y") {
			return event.Closed{Then: m.yes.Msg}
		}
		return event.Closed{Then: m.no.Msg}
	case tea.MouseMsg:
		buttons := m.area.Inside().Foot(1)
		buttons.X++ // past the indent
		if buttons.Holds(msg) {
			return m.Update(m.buttons.Update(buttons.Local(msg)))
		}
	}
	return nil
}

// View draws the question.
func (m *Model) View() string {
	box := pane.Box{Title: m.title, Height: m.area.Height - 2, Lines: m.lines(), Active: true}
	return pane.Stack(m.look, m.area.Width, "", box)
}

// ShortHelp lists the two answers.
func (m *Model) ShortHelp() []key.Binding {
	return []key.Binding{keyline.Hint("y", m.yes.Does), keyline.Hint("n", m.no.Does)}
}
