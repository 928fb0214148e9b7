package pager

import (
	"strings"
	"testing"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/keyline"
	"mdptui/tui/internal/pane"
)

func TestALongTextScrollsToItsEnd(t *testing.T) {
	m := New(terminal.Look{}, "Title", []string{"first", "second", "last"})
	room := pane.Rect{Width: 60, Height: 5}
	m.Place(room)
	if view := m.View(); strings.Contains(view, "last") || !strings.Contains(view, "more") {
		t.Errorf("at first:\n%s", view)
	}
	m.Update(keyline.Press("pgdown"))
	m.Place(room)
	if view := m.View(); !strings.Contains(view, "last") || strings.Contains(view, "more") {
		t.Errorf("after pgdn:\n%s", view)
	}
}
