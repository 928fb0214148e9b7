package input

import (
	"slices"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/keyline"
)

func TestKeysActOnASelection(t *testing.T) {
	for _, c := range []struct {
		keys []string
		want string
	}{
		{[]string{"3"}, "année=3, b"},
		{[]string{"backspace"}, "année=, b"},
		{[]string{"delete", "delete"}, "année= b"},
		{[]string{"left", "3"}, "année=320, b"},
		{[]string{"right", "3"}, "année=203, b"},
		{[]string{"end", "3"}, "année=20, b3"},
		{[]string{"ctrl+u"}, ", b"},
	} {
		m := New(terminal.Look{}, "année=20, b")
		m.Select(len("année="), len("année=20"))
		for _, name := range c.keys {
			m.Update(keyline.Press(name))
		}
		if m.Value() != c.want {
			t.Errorf("%v give %q, want %q", c.keys, m.Value(), c.want)
		}
	}
}

func TestLinesBreakAfterSpacesAndFollowTheCursor(t *testing.T) {
	m := New(terminal.Look{}, "one two three")
	if got := m.Lines(7, 5); !slices.Equal(got, []string{"one ", "two ", "three "}) {
		t.Errorf("the lines are %q", got)
	}
	if got := m.Lines(7, 1); !slices.Equal(got, []string{"three "}) {
		t.Errorf("the one line is %q", got)
	}
}

func TestAClickPlacesTheCursorAmongWideLetters(t *testing.T) {
	m := New(terminal.Look{}, "ab 年月日")
	m.PointAt(2, 1, 7, 2)
	m.Update(keyline.Press("x"))
	if m.Value() != "ab 年x月日" {
		t.Errorf("the text is %q", m.Value())
	}
}

func TestPastedControlsCannotSteerTheTerminal(t *testing.T) {
	m := New(terminal.Look{}, "")
	m.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("a\x1b[2J\u202eb"), Paste: true})
	if got := m.View(20); got != "a[2J\ufffdb " {
		t.Errorf("the line is %q", got)
	}
}
