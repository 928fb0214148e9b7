package list

import (
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
)

func twoGroups() Model {
	m := New(terminal.Look{})
	m.SetRows([]Row{{Words: "A", Heading: true}, {Name: "1"}, {Words: "B", Heading: true},
		{Name: "2"}, {Name: "3"}})
	m.SetSize(10, 2)
	return m
}

func TestTheCursorSkipsHeadingsAndKeepsThemInSight(t *testing.T) {
	m := twoGroups()
	m.Move(2)
	if m.Cursor() != 3 || m.Position() != "3–4 of 5" {
		t.Errorf("the cursor is at %d, in rows %s", m.Cursor(), m.Position())
	}
	m.Move(-9)
	if m.Cursor() != 1 || m.Position() != "1–2 of 5" {
		t.Errorf("the cursor is at %d, in rows %s", m.Cursor(), m.Position())
	}
}

func TestAClickChoosesTheRowThatTheWheelBrought(t *testing.T) {
	m := twoGroups()
	m.Update(tea.MouseMsg{Button: tea.MouseButtonWheelDown})
	if m.Update(tea.MouseMsg{Y: 1, Button: tea.MouseButtonLeft}) != (Clicked{}) || m.Cursor() != 4 {
		t.Errorf("the cursor is at %d", m.Cursor())
	}
}
