// Package pager shows a text to read, in a box over the screen.
package pager

import (
	"strings"

	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/bubbles/viewport"
	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/keyline"
	"mdptui/tui/internal/pane"
)

// widest keeps the lines short enough to follow.
const widest = 88

// Model is the text and how far it is scrolled. It ends with an event.Closed.
type Model struct {
	look         terminal.Look
	title, words string
	page         viewport.Model
	area         pane.Rect
}

// New returns a pager of some paragraphs, which are plain and safe to show.
func New(look terminal.Look, title string, paragraphs []string) *Model {
	words := strings.Join(paragraphs, "\n\n")
	return &Model{look: look, title: title, words: words, page: viewport.New(0, 0)}
}

// Place returns where the pager goes in some room.
func (m *Model) Place(room pane.Rect) pane.Rect {
	lines := pane.Indent(m.look.Wrap(m.words, min(widest, room.Width)-4))
	m.area = room.Centred(widest, len(lines)+2)
	m.page.Width, m.page.Height = m.area.Inside().Width, m.area.Inside().Height
	m.page.SetContent(strings.Join(lines, "\n"))
	return m.area
}

// Update takes a key, or the mouse at a place on the screen.
func (m *Model) Update(msg tea.Msg) tea.Msg {
	switch msg := msg.(type) {
	case tea.KeyMsg:
		if msg.Type == tea.KeyEsc || msg.Type == tea.KeyEnter || msg.String() == "q" {
			return event.Closed{}
		}
	case tea.MouseMsg:
		if pane.IsClick(msg) && !m.area.Holds(msg) {
			return event.Closed{}
		}
	}
	m.page, _ = m.page.Update(msg)
	return nil
}

// View draws the pager.
func (m *Model) View() string {
	box := pane.Box{Title: m.title, Height: m.page.Height, Active: true}
	box.Lines = strings.Split(m.page.View(), "\n")
	if !m.page.AtBottom() {
		box.Legend = m.look.Paint(terminal.Quiet, "↓ more")
	}
	return pane.Stack(m.look, m.area.Width, "", box)
}

// ShortHelp lists the pager's keys.
func (m *Model) ShortHelp() []key.Binding {
	return []key.Binding{keyline.Hint("↑ ↓", "scroll"), keyline.Hint("esc", "close")}
}
