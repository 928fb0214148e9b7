package report

import (
	"strings"
	"testing"

	"mdptui/internal/render/chart"
	"mdptui/internal/render/chart/charttest"
)

func TestAPageWrapsAndLeavesSingleGaps(t *testing.T) {
	var p Page
	p.Gap()
	p.Say(strings.Repeat("word ", 16), "end.")
	p.Table(chart.Table{Header: []string{"name", "cost"}, Rows: [][]string{{"pump", "12,345"}}})
	p.Gap()
	want := strings.Repeat("word ", 15) + "word\nend.\n\nname    cost\npump  12,345\n"
	if p.String() != want {
		t.Errorf("got %q, want %q", p.String(), want)
	}
}

func TestAnASCIIPageSpellsSymbolsButKeepsUsersText(t *testing.T) {
	p := Page{ASCII: true}
	p.Line("usé: 5 ± 1")
	p.Graph(charttest.Survival())
	p.Graph(charttest.Map())
	first, graphs, _ := strings.Cut(p.String(), "\n")
	beyondASCII := strings.ContainsFunc(graphs, func(r rune) bool { return r > '~' })
	if first != "usé: 5 +/- 1" || beyondASCII || !strings.Contains(graphs, "1111") {
		t.Errorf("got\n%s", p.String())
	}
}
