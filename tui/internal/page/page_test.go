package page

import (
	"strings"
	"testing"

	"github.com/charmbracelet/lipgloss"

	"mdptui/internal/render/terminal"
	"mdptui/internal/store/loader"
	"mdptui/tui/internal/menu"
	"mdptui/tui/internal/pane"
	"mdptui/tui/internal/tab"
)

func TestEveryPresetFillsEveryAreaExactly(t *testing.T) {
	ways := []menu.Item{{Name: "s", Title: "Solve"}, {Name: "e", Title: "Edit"}}
	for _, name := range loader.Presets() {
		doc, err := loader.StartPreset(name)
		if err != nil {
			t.Fatal(err)
		}
		m := New(terminal.Look{}, tab.New(t.Context(), doc, func() {}))
		for height := 8; height < 50; height += 3 {
			area := pane.Rect{Y: 1, Width: 36 + 3*height, Height: height}
			m.Form.Move(-1) // which leads through any tables too
			m.Arrange(Surroundings{Area: area, Start: ways, Next: ways})
			lines := strings.Split(m.View(), "\n")
			for _, line := range lines {
				if lipgloss.Width(line) != area.Width || len(lines) != area.Height {
					t.Fatalf("%s, in %d×%d:\n%s", name, area.Width, area.Height, m.View())
				}
			}
		}
	}
}
