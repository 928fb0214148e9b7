// Package menu is a list to search and choose from, in a box over the screen.
package menu

import (
	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/input"
	"mdptui/tui/internal/keyline"
	"mdptui/tui/internal/list"
	"mdptui/tui/internal/pane"
)

const (
	narrowest   = 60 // in which a detail has room
	widest      = 96 // longer lines are hard to follow
	margins     = 8  // around and between a name and its title
	tallest     = 30
	detailLines = 2
	// chrome counts the lines that are not the list's: the search, the detail and three borders.
	chrome = 1 + detailLines + 3
)

// Item is a line of a menu. Its texts are plain, and safe to show.
type Item struct {
	// Group is the heading that it stands under, if any. The items of a group follow each other.
	Group string
	// Name is a key or a short name, and Title says what it does or is.
	Name, Title string
	// Detail is shown under the list while the item is chosen. By default it is the Title.
	Detail string
	// Off says why the item cannot be used now. It is empty if it can.
	Off string
	// Msg is what choosing the item sends. An item without one is only there to be read.
	Msg tea.Msg
}

// Model is a menu. It ends with an event.Closed, which holds the Msg of any chosen item.
type Model struct {
	look   terminal.Look
	title  string
	items  []Item
	search input.Model
	list   list.Model
	shown  []Item // by row of the list; a heading's is empty
	area   pane.Rect
	// Shortcuts are keys that end the menu with a message, while nothing is being searched for.
	Shortcuts map[string]tea.Msg
}

// New returns a menu of items, with a text already searched for.
func New(look terminal.Look, title string, items []Item, search string) *Model {
	m := &Model{look: look, title: title, items: items}
	m.search, m.list = input.New(look, search), list.New(look)
	m.list.Hover = true
	m.filter()
	return m
}

// filter lists the items that match the search, or else all of them under their headings.
func (m *Model) filter() {
	var rows []list.Row
	m.shown = nil
	group := ""
	for _, item := range matches(m.items, m.search.Value()) {
		if m.search.Value() == "" && item.Group != group {
			group = item.Group
			rows = append(rows, list.Row{Words: group, Heading: true})
			m.shown = append(m.shown, Item{})
		}
		rows = append(rows, list.Row{Name: item.Name, Words: item.Title, Dim: item.Off != ""})
		m.shown = append(m.shown, item)
	}
	m.list.SetRows(rows)
	m.list.Move(1)
}

// Place returns where the menu goes in some room. Its size does not change as the list is searched.
func (m *Model) Place(room pane.Rect) pane.Rect {
	groups := map[string]bool{}
	nameWidth, titleWidth := 0, 0
	for _, item := range m.items {
		nameWidth = max(nameWidth, m.look.Width(item.Name))
		titleWidth = max(titleWidth, m.look.Width(item.Title))
		if item.Group != "" {
			groups[item.Group] = true
		}
	}
	width := min(max(nameWidth+titleWidth+margins, narrowest), widest)
	m.area = room.Centred(width, min(max(len(m.items)+len(groups), 1)+chrome, tallest))
	m.list.SetSize(m.area.Width-2, max(m.area.Height-chrome, 1))
	return m.area
}

// Update takes a key, or the mouse at a place on the screen.
func (m *Model) Update(msg tea.Msg) tea.Msg {
	switch msg := msg.(type) {
	case tea.KeyMsg:
		return m.press(msg)
	case tea.MouseMsg:
		if pane.IsClick(msg) && !m.area.Holds(msg) {
			return event.Closed{}
		}
		rows := m.area.Inside()
		rows.Y++ // past the search
		if m.list.Update(rows.Local(msg)) != nil {
			return m.choose()
		}
	}
	return nil
}

func (m *Model) press(pressed tea.KeyMsg) tea.Msg {
	name, page := pressed.String(), max(m.area.Height-chrome-1, 1)
	if m.search.Value() == "" {
		if then, isShortcut := m.Shortcuts[name]; isShortcut {
			return event.Closed{Then: then}
		}
		if name == " " {
			name = "pgdown"
		}
	}
	moves := map[string]int{
		"up": -1, "ctrl+p": -1, "shift+tab": -1, "pgup": -page, "home": -len(m.shown),
		"down": 1, "ctrl+n": 1, "tab": 1, "pgdown": page, "end": len(m.shown),
	}
	switch {
	case name == "esc":
		return event.Closed{}
	case name == "enter":
		return m.choose()
	case moves[name] != 0:
		m.list.Move(moves[name])
	default:
		m.search.Update(pressed)
		m.filter()
	}
	return nil
}

func (m *Model) chosen() Item {
	if m.list.Cursor() == list.None {
		return Item{Off: "Nothing matches."}
	}
	return m.shown[m.list.Cursor()]
}

func (m *Model) choose() tea.Msg {
	item := m.chosen()
	if item.Off != "" || item.Msg == nil {
		return nil
	}
	return event.Closed{Then: item.Msg}
}

// View draws the menu.
func (m *Model) View() string {
	look, inner := m.look, m.area.Width-2
	search := look.Paint(terminal.Accent, " › ") + m.search.View(inner-4)
	if m.search.Value() == "" {
		search += look.Paint(terminal.Quiet, "type to search")
	}
	item := m.chosen()
	words, ink := item.Title, terminal.Plain
	if item.Off != "" {
		words, ink = item.Off, terminal.Warn
	} else if item.Detail != "" {
		words = item.Detail
	}
	choices := pane.Box{
		Title: m.title, Legend: look.Paint(terminal.Quiet, m.list.Position()), Active: true,
		Height: m.area.Height - chrome + 1, Lines: append([]string{search}, m.list.View()...),
	}
	detail := pane.Box{
		Height: detailLines, Active: true,
		Lines: pane.Indent(pane.Paragraph(look, ink, words, inner-2, detailLines)),
	}
	return pane.Stack(look, m.area.Width, "", choices, detail)
}

// ShortHelp lists the menu's keys.
func (m *Model) ShortHelp() []key.Binding {
	return []key.Binding{
		keyline.Hint("enter", "do it"), keyline.Hint("↑ ↓", "choose"),
		keyline.Hint("pgup pgdn", "scroll"), keyline.Hint("esc", "close"),
	}
}
