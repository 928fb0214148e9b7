package graph

import (
	"math"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/chart"
	"mdptui/internal/render/terminal"
)

// user drives a widget of 64×16 cells, and runs its commands at once.
type user struct {
	testing.TB
	Model
}

func show(t testing.TB, c chart.Chart) *user {
	u := &user{t, New(terminal.Look{})}
	u.run(u.SetSize(64, 16))
	u.run(u.SetChart(c))
	return u
}

func (u *user) run(cmd tea.Cmd) {
	if cmd != nil {
		u.send(cmd())
	}
}

func (u *user) send(msgs ...tea.Msg) {
	for _, msg := range msgs {
		var cmd tea.Cmd
		u.Model, cmd = u.Update(msg)
		u.run(cmd)
	}
}

func (u *user) repeat(times int, msg tea.Msg) {
	for range times {
		u.send(msg)
	}
}

func (u *user) sees(want string) {
	u.Helper()
	if !strings.Contains(u.View(), want) {
		u.Errorf("no %q in\n%s", want, u.View())
	}
}

// reads checks the start of the cursor's reading, or with no words that there is no cursor.
func (u *user) reads(want string) {
	u.Helper()
	got := ""
	if u.cursor != nil {
		got = u.cursor.Reading.String()
	}
	if !strings.HasPrefix(got, want) || want == "" && got != "" {
		u.Errorf("it reads %q, want %q", got, want)
	}
}

func (u *user) frames(from, to float64) {
	u.Helper()
	if got := u.plot.Frame().X; math.Abs(got.From-from)+math.Abs(got.To-to) > 1e-9 {
		u.Errorf("it shows %v, want %v to %v", got, from, to)
	}
}

func mouse(action tea.MouseAction, button tea.MouseButton, x, y int) tea.MouseMsg {
	return tea.MouseMsg{X: x, Y: y, Action: action, Button: button}
}

func hover(x, y int) tea.MouseMsg { return mouse(tea.MouseActionMotion, tea.MouseButtonNone, x, y) }
func press(button tea.MouseButton, x, y int) tea.MouseMsg {
	return mouse(tea.MouseActionPress, button, x, y)
}
