package terminal

import (
	"strings"
	"testing"

	"mdptui/internal/render/chart"
)

func plotText(c chart.Chart) string {
	return strings.Join(Look{}.Plot(c, 60, 20, Braille).Lines(nil), "\n")
}

func TestAMapWithoutSamplesSaysThatItIsBeingDrawn(t *testing.T) {
	picture := plotText(chart.Chart{Regions: &chart.Regions{Size: 1, Names: []string{"keep"}}})
	if !strings.Contains(picture, "drawing") {
		t.Errorf("the map is blank:\n%s", picture)
	}
}

func TestBarsAcrossNumbersNameTheirAxis(t *testing.T) {
	bars := chart.Series{Form: chart.Bars, X: []float64{0, 1}, Y: []float64{1, 2}}
	for names, want := range map[string]bool{"-1 0": true, "low high": false} {
		picture := plotText(chart.Chart{
			XLabel: "stock", WholeX: true, XNames: strings.Fields(names), Series: []chart.Series{bars},
		})
		if strings.Contains(picture, "stock") != want {
			t.Errorf("across %s:\n%s", names, picture)
		}
	}
}
