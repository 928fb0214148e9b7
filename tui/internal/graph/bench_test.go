package graph

import (
	"testing"

	"mdptui/internal/render/chart"
	"mdptui/internal/render/chart/charttest"
	"mdptui/internal/render/terminal"
)

// BenchmarkKeyToFrame times a key on a graph that fills a window of 200×60, in colour.
func BenchmarkKeyToFrame(b *testing.B) {
	b.Setenv("TERM", "xterm-256color")
	b.Setenv("LC_ALL", "C.UTF-8")
	for _, c := range []struct {
		name  string
		chart chart.Chart
		keys  [2]Action
	}{
		{"cursor", charttest.Value(3), [2]Action{CursorRight, CursorLeft}},
		{"zoom", charttest.Value(3), [2]Action{ZoomIn, ZoomOut}},
		{"map cursor", charttest.Map(), [2]Action{CursorRight, CursorLeft}},
		{"map zoom", charttest.Map(), [2]Action{ZoomIn, ZoomOut}},
		{"2,000 bars zoom", manyStates(2000), [2]Action{ZoomIn, ZoomOut}},
		{"a million bars zoom", manyStates(1e6), [2]Action{ZoomIn, ZoomOut}},
		{"a million bars cursor", manyStates(1e6), [2]Action{CursorRight, CursorLeft}},
		{"iterations zoom", charttest.Iterations(), [2]Action{ZoomIn, ZoomOut}},
	} {
		u := &user{b, New(terminal.ForTerminal("dark", false))}
		u.SetSize(200, 60)
		u.run(u.SetChart(c.chart))
		b.Run(c.name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				u.Model, _ = u.Update(c.keys[i%2])
				u.View()
			}
		})
	}
}
