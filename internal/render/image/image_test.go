package image

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mdptui/internal/render/chart"
	"mdptui/internal/render/chart/charttest"
)

// wordsOf returns the texts of an SVG, which must be well formed.
func wordsOf(t *testing.T, svg []byte) (words []string) {
	t.Helper()
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return words
		}
		if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			words = append(words, string(text))
		}
	}
}

func TestAnSVGHoldsEveryKindOfChartAndUsersTextAsText(t *testing.T) {
	charts := append(charttest.Gallery(), chart.Chart{Title: "Policy", Note: "Always repair."})
	svg, warnings, err := Render("svg", "<b>&\x00 pumps", charts)
	if err != nil || warnings != nil {
		t.Fatal(warnings, err)
	}
	words := wordsOf(t, svg)
	for _, want := range []string{
		"<b>&? pumps", "bounds", "mesh", "replace 7", "50%", "10,000", "故障", "hours run", "scrap",
		"repair from 4", "1e-4", "row 30", "Always repair.",
	} {
		if !slices.Contains(words, want) {
			t.Errorf("it lacks %q", want)
		}
	}
}

func TestAwkwardDataGivesNoBrokenShape(t *testing.T) {
	for i, c := range charttest.Awkward() {
		svg, _, err := Render("svg", "", []chart.Chart{c})
		if err != nil || bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
			t.Errorf("chart %d has a shape that is not finite; %v", i, err)
		}
	}
}

func TestAPDFOrPNGWarnsOfLettersThatItCannotShow(t *testing.T) {
	for name, signature := range map[string]string{"a.PDF": "%PDF", "a.png": "\x89PNG"} {
		path := filepath.Join(t.TempDir(), name)
		warnings, err := Write(path, "Насос Łódź δ⁻ ε⁺ V₁ n₀ ± ∞ ×", nil)
		data, _ := os.ReadFile(path)
		if err != nil || warnings != nil || !bytes.HasPrefix(data, []byte(signature)) {
			t.Errorf("%s: %v, %v", name, warnings, err)
		}
		warnings, _ = Write(path, "泵 pump 泵 站", nil)
		if len(warnings) != 1 || !strings.Contains(warnings[0], "lacks 泵 站, ") {
			t.Errorf("%s: %q", name, warnings)
		}
	}
}

func TestAPNGShowsTheBandAndEachRegion(t *testing.T) {
	data, _, _ := Render("png", "", []chart.Chart{charttest.Value(3), charttest.Map()})
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	const stride, fewest = 8, 300 // far more samples than a legend's swatch holds
	samples := map[color.Color]int{}
	for y := 0; y < picture.Bounds().Dy(); y += stride {
		for x := 0; x < picture.Bounds().Dx(); x += stride {
			samples[color.RGBAModel.Convert(picture.At(x, y))]++
		}
	}
	for _, colour := range []color.Color{paleBlue, blue, green, paint(2*toneCount + 3).colour()} {
		if samples[colour] < fewest {
			t.Errorf("only %d samples are %v", samples[colour], colour)
		}
	}
}

func TestAMapsRowIsCutWhereItChangesEvenBetweenTwoProbes(t *testing.T) {
	edges := []float64{0.5, 0.504, 0.9}
	strips := stripsOf(chart.Range{From: 0, To: 1}, func(x float64) paint {
		passed, _ := slices.BinarySearch(edges, x)
		return paint(passed)
	})
	if len(strips) != len(edges)+1 {
		t.Fatalf("the strips are %v", strips)
	}
	for i, edge := range edges {
		if math.Abs(strips[i].span.To-edge) > 2e-4 {
			t.Errorf("strip %d ends at %v, want %v", i, strips[i].span.To, edge)
		}
	}
}
