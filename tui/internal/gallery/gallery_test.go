package gallery

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"mdptui/internal/render/chart"
	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/graph"
	"mdptui/tui/internal/pane"
	"mdptui/tui/internal/scene"
)

func threeGraphs(width, height int) *Model {
	var sheet scene.Sheet
	for _, title := range []string{"First", "Second", "Third"} {
		line := chart.Series{X: []float64{0, 10}, Y: []float64{0, 1}}
		sheet.Charts = append(sheet.Charts, chart.Chart{Title: title, Series: []chart.Series{line}})
	}
	m := New(terminal.Look{})
	m.SetSheet(sheet)
	m.Arrange(pane.Rect{Width: width, Height: height})
	return &m
}

func TestChartsFillTheirAreaAndGiveWayWhereItIsLow(t *testing.T) {
	for _, c := range []struct {
		width, height int
		hasThird      bool
	}{{48, 18, false}, {48, 31, false}, {48, 37, true}, {161, 18, true}} {
		view := threeGraphs(c.width, c.height).View("")
		width, height := lipgloss.Size(view)
		if width != c.width || height != c.height || strings.Contains(view, "Third") != c.hasThird {
			t.Errorf("in %d×%d:\n%s", c.width, c.height, view)
		}
	}
}

func TestTheKeysGoToTheGraphThatWasClicked(t *testing.T) {
	m := threeGraphs(48, 18)
	m.Update(tea.MouseMsg{X: 20, Y: 13, Button: tea.MouseButtonLeft})
	m.Update(graph.ZoomIn)
	if m.frames[0].graph.Zoomed() || !m.frames[1].graph.Zoomed() {
		t.Error("the second graph is not the one that is zoomed")
	}
}
