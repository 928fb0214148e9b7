package menu

import (
	"testing"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/keyline"
)

var items = []Item{
	{Name: "S", Title: "save the model", Msg: "save"},
	{Name: "u", Title: "undo a step", Detail: "also a refinement", Msg: "undo"},
	{Name: "s", Title: "solve", Msg: "solve"},
	{Name: "+", Title: "refine the mesh", Off: "There is no mesh.", Msg: "refine"},
}

func TestASearchRanksKeysThenTitlesThenDetails(t *testing.T) {
	for search, want := range map[string]string{
		"s": "sSu+", "refine": "+u", "model the": "S", "sovle": "s", "xyz": "",
	} {
		got := ""
		for _, item := range matches(items, search) {
			got += item.Name
		}
		if got != want {
			t.Errorf("%q finds %q, want %q", search, got, want)
		}
	}
}

func TestOnlyALineThatIsOnCanBeChosen(t *testing.T) {
	m := New(terminal.Look{}, "Menu", items, "refine")
	if msg := m.Update(keyline.Press("enter")); msg != nil {
		t.Errorf("a line that is off sent %v", msg)
	}
	m.Update(keyline.Press("down"))
	if msg := m.Update(keyline.Press("enter")); msg != (event.Closed{Then: "undo"}) {
		t.Errorf("the next sent %v", msg)
	}
}
