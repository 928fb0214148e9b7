package terminal

import (
	"math"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
)

func graphOf(f func(float64) float64) chart.Chart {
	return chart.Chart{XLabel: "âge 年", Series: []chart.Series{chart.Sample("f", chart.Main, numeric.Even(0, 1, 2001), f)}, Marks: []chart.Mark{{X: 1, Label: "end"}}}
}

func TestGraphsHaveTheExactSizeWhateverTheData(t *testing.T) {
	for name, f := range map[string]func(float64) float64{
		"constant": func(float64) float64 { return 5 }, "zero": func(float64) float64 { return 0 }, "none": func(float64) float64 { return math.Inf(1) },
		"huge": func(x float64) float64 { return 1e200 * x }, "tiny": func(x float64) float64 { return 1e-200 * x }, "gaps": func(x float64) float64 { return math.Sqrt(math.Sin(40 * x)) },
	} {
		for _, size := range [][2]int{{1, 1}, {20, 3}, {48, 7}, {200, 55}} {
			for _, logarithmic := range []bool{false, true} {
				c := graphOf(f)
				c.Log = logarithmic
				lines := Look{ASCII: logarithmic}.Graph(c, size[0], size[1], 0.5)
				for _, line := range lines {
					if len(lines) != size[1] || ansi.StringWidth(line) != size[0] || logarithmic && len(line) != size[0] {
						t.Fatalf("%s at %v: %d lines, one of them %q", name, size, len(lines), line)
					}
				}
			}
		}
	}
}

func TestGraphsKeepSpikesAndTellCloseLabelsApart(t *testing.T) {
	lines := Look{}.Plot(graphOf(func(x float64) float64 { return 150.1 + 0.3*math.Exp(-1e7*(x-0.3)*(x-0.3)) }), 40, 8, Lines).Lines(nil)
	if !strings.HasPrefix(strings.TrimSpace(lines[0]), "150.4") || !strings.Contains(lines[0], "╭╮") || !strings.HasPrefix(strings.TrimSpace(lines[6]), "150.1") {
		t.Errorf("\n%s", strings.Join(lines, "\n"))
	}
}

func TestANarrowTableDropsANumberRatherThanCutIt(t *testing.T) {
	lines := Look{}.Table(chart.Table{Header: []string{"name", "cost", "error"}, Rows: [][]string{{"a rather long name", "1234567.891", "1.5e-12"}}}, 24)
	if want := "a rather… 1234567.891"; lines[1] != want {
		t.Errorf("got %q, want %q", lines[1], want)
	}
}
