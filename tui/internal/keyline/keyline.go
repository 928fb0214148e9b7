// Package keyline is the line of key hints at the foot of the screen.
// A click on a hint presses its key.
package keyline

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/help"
	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/pane"
)

// gap stands between two hints.
const gap = "  "

// spellings turn a key as the user reads it into its name in Bubble Tea.
var spellings = strings.NewReplacer(
	"↑", "up", "↓", "down", "←", "left", "→", "right", "space", " ", "pgdn", "pgdown",
)

// Hint binds some keys, which are written as the user reads them, with spaces between.
func Hint(keys, does string) key.Binding {
	names := strings.Fields(keys)
	for i, shown := range names {
		names[i] = spellings.Replace(shown)
	}
	return key.NewBinding(key.WithKeys(names...), key.WithHelp(keys, does))
}

// Press returns the message of the key that Bubble Tea gives a name.
func Press(name string) tea.KeyMsg {
	for special := tea.KeyF20; special <= tea.KeyBackspace; special++ {
		if special != tea.KeyRunes && special.String() == name {
			return tea.KeyMsg{Type: special}
		}
	}
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(name)}
}

// Model is the hints that have room.
type Model struct {
	look  terminal.Look
	help  help.Model
	shown []key.Binding
}

// New returns an empty line.
func New(look terminal.Look) Model {
	styles := help.Styles{
		ShortKey:       look.Style(terminal.Accent),
		ShortDesc:      look.Style(terminal.Plain),
		ShortSeparator: look.Style(terminal.Plain),
	}
	return Model{look: look, help: help.Model{ShortSeparator: gap, Styles: styles}}
}

// Set shows the first hints, as many as fit in a width before the closing ones.
func (m *Model) Set(width int, hints, closing []key.Binding) {
	room := width + len(gap)
	for _, hint := range closing {
		room -= m.look.Width(label(hint))
	}
	m.shown = nil
	for _, hint := range hints {
		if !hint.Enabled() {
			continue
		}
		room -= m.look.Width(label(hint))
		if room < 0 {
			break
		}
		m.shown = append(m.shown, hint)
	}
	m.shown = slices.Concat(m.shown, closing)
}

func label(hint key.Binding) string { return hint.Help().Key + " " + hint.Help().Desc + gap }

// Update takes the mouse, and returns the key of a hint that was clicked.
func (m *Model) Update(mouse tea.MouseMsg) tea.Msg {
	if !pane.IsClick(mouse) {
		return nil
	}
	// A hint such as "← → nudge" is a label for each of its keys. Its words press the last.
	var labels, names []string
	for _, hint := range m.shown {
		keys := strings.Fields(hint.Help().Key)
		for i, shown := range keys {
			if i == len(keys)-1 {
				shown += " " + hint.Help().Desc + " "
			}
			labels = append(labels, m.look.Text(shown+" "))
			names = append(names, hint.Keys()[min(i, len(hint.Keys())-1)])
		}
	}
	i := pane.LabelAt(labels, mouse.X)
	if i >= 0 {
		return Press(names[i])
	}
	return nil
}

// View draws the line.
func (m *Model) View() string { return m.look.Text(m.help.ShortHelpView(m.shown)) }
