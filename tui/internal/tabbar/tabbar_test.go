package tabbar

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/internal/store/loader"
	"mdptui/tui/internal/tab"
)

func TestManyTabsShrinkToTheirDigitsAndCanStillBeClicked(t *testing.T) {
	doc, err := loader.StartPreset("discrete")
	if err != nil {
		t.Fatal(err)
	}
	one := tab.New(t.Context(), doc, func() {})
	m := New(terminal.Look{})
	m.Set([]*tab.Tab{one, one, one, one, one, one, one}, 1, false, 60)
	line := m.View()
	if !strings.HasPrefix(line, " 1 [2 Discrete] 3  4 ") || !strings.HasSuffix(line, "ready") {
		t.Errorf("the line is %q", line)
	}
	msg := m.Update(tea.MouseMsg{X: strings.Index(line, "7"), Button: tea.MouseButtonLeft})
	if msg != (Chosen{6}) {
		t.Errorf("a click on the last sent %v", msg)
	}
}
