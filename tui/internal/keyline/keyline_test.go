package keyline

import (
	"strings"
	"testing"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"mdptui/internal/render/terminal"
)

func line(width int) Model {
	m := New(terminal.Look{})
	hints := []key.Binding{Hint("space", "step"), Hint("← →", "nudge"), Hint("ctrl+l", "laws")}
	m.Set(width, hints, []key.Binding{Hint("q", "quit")})
	return m
}

func TestHintsGiveWayToTheClosingOnes(t *testing.T) {
	m := line(30)
	if got := m.View(); got != "space step  ← → nudge  q quit" {
		t.Errorf("the line is %q", got)
	}
}

func TestAClickPressesTheKeyUnderIt(t *testing.T) {
	m := line(80)
	for at, want := range map[string]string{
		"step": " ", "←": "left", "→": "right", "laws": "ctrl+l", "quit": "q",
	} {
		before, _, _ := strings.Cut(m.View(), at)
		pressed, _ := m.Update(tea.MouseMsg{X: ansi.StringWidth(before),
			Button: tea.MouseButtonLeft}).(tea.KeyMsg)
		if pressed.String() != want {
			t.Errorf("a click on %s presses %q", at, pressed)
		}
	}
}
