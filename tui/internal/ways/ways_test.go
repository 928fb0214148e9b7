package ways

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/menu"
)

var items = []menu.Item{
	{Name: "a", Title: "first", Msg: "a"},
	{Name: "b", Title: "off", Off: "Not now.", Msg: "b"},
	{Name: "c", Title: "second", Msg: "c"},
	{Group: "More", Name: "d", Title: "third", Msg: "d"},
}

func TestOnlyWhatIsOnAndHasRoomIsOffered(t *testing.T) {
	for height, want := range map[int]string{
		3: "Words a first",
		6: "Words a first c second",
		7: "Words a first c second More d third",
	} {
		m := New(terminal.Look{})
		m.Set("Words", items, 30, height)
		if got := strings.Join(strings.Fields(strings.Join(m.View(), " ")), " "); got != want {
			t.Errorf("in %d lines: %q", height, got)
		}
	}
}

func TestAClickSendsTheItemUnderIt(t *testing.T) {
	m := New(terminal.Look{})
	m.Set("Words", items, 30, 7)
	for y, want := range map[int]tea.Msg{0: nil, 3: "c", 5: nil, 6: "d"} {
		if got := m.Update(tea.MouseMsg{Y: y, Button: tea.MouseButtonLeft}); got != want {
			t.Errorf("a click on line %d sent %v", y, got)
		}
	}
}
