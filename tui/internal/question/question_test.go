package question

import (
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/keyline"
)

func TestOnlyATypedYSaysYes(t *testing.T) {
	m := New(terminal.Look{}, "Sure?", "Are you?", Answer{"go", "yes"}, Answer{"stay", "no"})
	pasted := tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("y"), Paste: true}
	for want, keys := range map[string][]tea.KeyMsg{
		"yes": {keyline.Press("y"), keyline.Press("Y")},
		"no":  {keyline.Press("enter"), keyline.Press("esc"), pasted},
	} {
		for _, key := range keys {
			if got := m.Update(key); got != (event.Closed{Then: want}) {
				t.Errorf("%s sent %v", key, got)
			}
		}
	}
}
