package pane

import (
	"testing"

	"mdptui/internal/render/terminal"
)

func TestBoxesShareBordersAndSpillALongLegend(t *testing.T) {
	first := Box{Title: "One", Legend: "key", Height: 1, Lines: []string{"a line that is too long"}}
	second := Box{Title: "Two", Legend: "a long key", Height: 2, Lines: []string{"b"}}
	want := `╭ One ──── key ╮
│a line that i…│
├ Two ─────────┤
│ a long key   │
│b             │
╰end───────────╯`
	if got := Stack(terminal.Look{}, 16, "end", first, second); got != want {
		t.Errorf("the stack is\n%s", got)
	}
}

func TestAnOverlayKeepsItsPlaceAmongWideLetters(t *testing.T) {
	screen := []string{"年月日年月", "abc"}
	Overlay(terminal.Look{}, screen, "XXXX\nY", Rect{X: 1, Width: 4, Height: 2})
	if screen[0] != " XXXX 年月" || screen[1] != "aY   " {
		t.Errorf("the screen is %q", screen)
	}
}

func TestScrollingMovesNoFurtherThanItMust(t *testing.T) {
	for _, c := range []struct{ top, row, want int }{{3, 5, 3}, {3, 1, 1}, {3, 9, 5}, {18, 19, 15}} {
		if got := Scroll(c.top, c.row, c.row, 20, 5); got != c.want {
			t.Errorf("from %d to row %d: %d, want %d", c.top, c.row, got, c.want)
		}
	}
}
