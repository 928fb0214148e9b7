package terminal

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/chart/charttest"
)

func curveOf(f func(float64) float64) chart.Chart {
	curve := chart.Sample("f", chart.Main, numeric.Even(0, 1, 1001), f)
	return chart.Chart{Series: []chart.Series{curve}}
}

func plainText(c chart.Chart, width, height int, style Style) string {
	c, _ = c.Detailed(context.Background(), 2*width, 2*height)
	return strings.Join(Look{}.Plot(c, width, height, style).Lines(nil), "\n")
}

func TestPlotsHaveTheExactSizeWhateverTheData(t *testing.T) {
	looks := []Look{{}, {ASCII: true}, lookOf(t, "dark"), lookOf(t, "", "TERM=xterm")}
	sizes := [][2]int{{0, 0}, {1, 1}, {20, 3}, {16, 9}, {48, 7}, {131, 24}}
	for index, c := range slices.Concat(charttest.Gallery(), charttest.Awkward()) {
		c, _ = c.Detailed(context.Background(), 40, 20)
		for i, size := range sizes {
			for j, l := range looks {
				p := l.Plot(c, size[0], size[1], Style((i+j)%2))
				at := chart.Point{X: p.frame.X.At(0.5), Y: p.frame.Y.At(0.5)}
				lines := p.Lines(&Cursor{at, c.Read(at, p.frame)})
				wrong := func(line string) bool {
					plain := ansi.Strip(line)
					return ansi.StringWidth(line) != size[0] || l.ASCII && len(plain) != size[0] ||
						strings.Contains(line, "\x1b[2J") || strings.Contains(plain, "NaN")
				}
				if len(lines) != size[1] || slices.ContainsFunc(lines, wrong) {
					t.Fatalf("chart %d at %v in look %d:\n%s",
						index, size, j, strings.Join(lines, "\n"))
				}
			}
		}
	}
}

func TestACurveHasFourDotsToARow(t *testing.T) {
	want := strings.Join([]string{
		"   1┤          ⢀⠤",
		"0.75┤       ⢀⡠⠊⠁ ",
		" 0.5┤    ⢀⡠⠒⠁    ",
		"0.25┤  ⡠⠒⠁       ",
		"   0┤⠔⠉          ",
		"     0          1",
	}, "\n")
	got := plainText(curveOf(func(x float64) float64 { return x }), 17, 6, Braille)
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// rowLabels returns the number beside each row that has one.
func rowLabels(t *testing.T, p *Plot) map[int]float64 {
	labels := map[int]float64{}
	for row, margin := range p.margin {
		if label, found := strings.CutSuffix(strings.TrimSpace(margin), "┤"); found {
			value, err := strconv.ParseFloat(strings.ReplaceAll(label, ",", ""), 64)
			if err != nil {
				t.Fatal(err)
			}
			labels[row] = value
		}
	}
	return labels
}

func TestTheVerticalAxisIsTrueAndHoldsTheCurve(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 400 {
		size := math.Pow(10, 16*random.Float64()-8)
		from := size * (4*random.Float64() - 2) * math.Pow(10, float64(random.IntN(2)*3))
		line := chart.Series{X: []float64{0, 1}, Y: []float64{from, from + size}}
		p := Look{}.Plot(chart.Chart{Series: []chart.Series{line}}, 60, 5+random.IntN(50), Braille)
		labels, zero := rowLabels(t, p), false
		for row, value := range labels {
			zero = zero || value == 0
			if math.Abs(p.level(value)-float64(row)) > 0.5001 {
				t.Fatalf("%v stands beside row %d, but is at %v", value, row, p.level(value))
			}
		}
		inside := nearest(p.dotY(from)) >= 0 && nearest(p.dotY(from+size)) < dotsUp*p.area.height
		if !inside || len(labels) < 2 || from <= 0 && from+size >= 0 && !zero {
			t.Fatalf("from %v to %v:\n%s", from, from+size, strings.Join(p.Lines(nil), "\n"))
		}
	}
}

func TestASurvivalAxisRunsFromZeroToOneAndNoFurther(t *testing.T) {
	for height := 4; height < 70; height++ {
		var values []float64
		for _, value := range rowLabels(t, Look{}.Plot(charttest.Survival(), 70, height, Braille)) {
			values = append(values, value)
		}
		if slices.Min(values) != 0 || slices.Max(values) != 1 {
			t.Errorf("at height %d the ticks are %v", height, values)
		}
	}
}

func TestASpikeNarrowerThanADotIsKept(t *testing.T) {
	spike := curveOf(func(x float64) float64 { return 150.1 + 0.3*math.Exp(-1e7*(x-0.3)*(x-0.3)) })
	for _, style := range []Style{Braille, Lines} {
		top, _, _ := strings.Cut(plainText(spike, 40, 8, style), "\n")
		label, curve, _ := strings.Cut(top, "┤")
		if label != "150.4" || strings.TrimSpace(curve) == "" {
			t.Errorf("the top row in style %d is %q", style, top)
		}
	}
}

func TestAJumpIsNotBridged(t *testing.T) {
	jump := curveOf(math.Round)
	jump.Series[0].Y[500] = math.NaN()
	for _, style := range []Style{Braille, Lines} {
		middle := strings.Split(plainText(jump, 40, 6, style), "\n")[2]
		if strings.TrimSpace(middle) != "0.5┤" {
			t.Errorf("the middle row in style %d is %q", style, middle)
		}
	}
}

func TestABandIsMarkedOnlyWhereItRunsOffTheFrame(t *testing.T) {
	for margin, want := range map[float64]bool{0.8: false, 50: true, math.Inf(1): true} {
		picture := plainText(charttest.Value(margin), 60, 14, Braille)
		if strings.Contains(picture, aboveGlyph) != want ||
			strings.Contains(picture, belowGlyph) != want {
			t.Errorf("with a margin of %v:\n%s", margin, picture)
		}
	}
}

func TestPlotsNameWhatTheyShow(t *testing.T) {
	for _, c := range []struct {
		chart chart.Chart
		want  []string
	}{
		{charttest.Value(1), []string{"age (years)", "replace 7", "└•──────•──────•"}},
		{charttest.Weibull(), []string{"1%┤", "50%┤", "5,000", "20,000"}},
		{charttest.Bars(), []string{"good", "故障", "a state wit…", "⣿⣿⣿", "310   ┬ "}},
		{charttest.Map(), []string{"↑ hours run", "wear (mm) →", "3,000┤", "-0.5", "░", "▒"}},
		{charttest.Iterations(), []string{"─╮", "mesh 21", "1e-4┤"}},
	} {
		picture := plainText(c.chart, 74, 18, Braille)
		for _, want := range c.want {
			if !strings.Contains(picture, want) {
				t.Errorf("no %q in\n%s", want, picture)
			}
		}
	}
}

func TestCurvesCanBeToldApartWithoutColour(t *testing.T) {
	c := charttest.Survival()
	key, picture := Look{}.Key(c, Braille), plainText(c, 70, 15, Braille)
	if key != "─ observed  ─× weibull  ─◆ exponential" || !strings.Contains(picture, "×") {
		t.Errorf("%s\n%s", key, picture)
	}
}

func TestAnActionIsDrawnBesideItsName(t *testing.T) {
	names := []string{"run", "test", "mend", "replace"}
	choose := func(x float64) (int, float64) { return int(x), math.NaN() }
	c := chart.ByAction(names, numeric.Even(0, 3.9, 40), choose)
	c.Marks = nil
	for height := 5; height < 30; height++ {
		picture := plainText(c, 50, height, Lines)
		for line := range strings.Lines(picture) {
			_, drawn, isNamed := strings.Cut(line, "┤")
			if isNamed && strings.TrimSpace(drawn) == "" || strings.Count(picture, "┤") != len(names) {
				t.Fatalf("at height %d:\n%s", height, picture)
			}
		}
	}
}

func TestAFittedLawKeepsItsColourOverTheData(t *testing.T) {
	l, c := lookOf(t, "dark"), charttest.Survival()
	c.Series = c.Series[:2]
	p := l.Plot(c, 60, 12, Braille)
	for column := range p.area.width {
		found := false
		for row := range p.area.height {
			found = found || p.area.at(column, row).code == l.codes[Second]
		}
		if !found {
			t.Fatalf("the law is broken at column %d:\n%s", column, strings.Join(p.Lines(nil), "\n"))
		}
	}
}

func BenchmarkPlot(b *testing.B) {
	l := lookOf(b, "dark")
	for i, c := range charttest.Gallery()[:8] {
		c, _ = c.Detailed(context.Background(), 128, 96)
		b.Run(strconv.Itoa(i)+" "+c.Title, func(b *testing.B) {
			for b.Loop() {
				l.Plot(c, 200, 60, Braille).Lines(nil)
			}
		})
	}
}
