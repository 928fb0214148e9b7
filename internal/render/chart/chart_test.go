package chart_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/chart/charttest"
)

func span(from, to float64) chart.Range { return chart.Range{From: from, To: to} }

func TestTicksAreRound(t *testing.T) {
	logarithmic, weibull := chart.Axis{Scale: chart.Logarithmic}, chart.Axis{Scale: chart.Weibull}
	for _, c := range []struct {
		axis     chart.Axis
		from, to float64
		parts    int
		want     string
	}{
		{chart.Axis{}, -0.37, 0.71, 6, "-0.2 0 0.2 0.4 0.6"},
		{chart.Axis{}, 0, 45_000, 3, "0 20,000 40,000"},
		{chart.Axis{}, -1.2e-4, 1.2e-4, 5, "-1e-4 -5e-5 0 5e-5 1e-4"},
		{chart.Axis{}, 57014.62721, 57014.62724, 2, "57,014.62722 57,014.62724"},
		{chart.Axis{Whole: true}, 1, 3, 10, "1 2 3"},
		{chart.Axis{Whole: true, Names: []string{"good", "worn"}}, -0.5, 2.5, 10, "good worn"},
		{logarithmic, 900, 60_000, 8, "1,000 2,000 5,000 10,000 20,000 50,000"},
		{logarithmic, 21, 24, 5, "21 22 23 24"},
		{chart.Axis{Scale: chart.Logarithmic, Terse: true}, 1e-6, 1e6, 3, "1e-5 1 1e5"},
		{weibull, 0.005, 0.995, 6, "1% 10% 50% 90%"},
	} {
		var labels []string
		positions := span(c.axis.Position(c.from), c.axis.Position(c.to))
		for _, tick := range c.axis.Ticks(positions, c.parts) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("from %v to %v: got %q, want %q", c.from, c.to, got, c.want)
		}
	}
}

func TestAWeibullLawIsStraightOnItsPlotWithItsShapeAsSlope(t *testing.T) {
	c := charttest.Weibull()
	path := c.Path(c.Series[1])
	for i := 1; i < len(path.X); i++ {
		slope := (path.Y[i] - path.Y[i-1]) / (math.Ln10 * (path.X[i] - path.X[i-1]))
		if math.Abs(slope-2) > 1e-9 {
			t.Fatalf("the slope at point %d is %v", i, slope)
		}
	}
}

func TestTheFrameTakesInNearBoundsButNotFarOnes(t *testing.T) {
	frameOf := func(margin float64, framed bool) chart.Range {
		c := charttest.Value(margin)
		c.Series, c.Bands[0].Framed = c.Series[:1], framed
		frame, _ := c.Frame()
		return frame.Y
	}
	for _, c := range []struct {
		heights chart.Range
		bottom  float64
	}{
		{frameOf(3, false), 47}, {frameOf(40, false), 50},
		{frameOf(40, true), 10}, {frameOf(math.Inf(1), true), 50},
	} {
		if c.heights.From != c.bottom {
			t.Errorf("the frame is %v, and should start at %v", c.heights, c.bottom)
		}
	}
}

func TestTheHeightsFollowTheZoom(t *testing.T) {
	line := chart.Series{X: []float64{0, 10}, Y: []float64{0, 100}}
	c := chart.Chart{Series: []chart.Series{line}, FromZero: true, Zoom: chart.Window{X: span(9, 11)}}
	if frame, _ := c.Frame(); frame != (chart.Window{X: span(8, 10), Y: span(80, 100)}) {
		t.Errorf("the frame is %v", frame)
	}
}

func TestStepsHoldTheirValue(t *testing.T) {
	steps := chart.Series{Form: chart.Steps, X: []float64{0, 2, 5}, Y: []float64{1, 0.5, 0.2}}
	if before, at := steps.ValueAt(1.99), steps.ValueAt(2); before != 1 || at != 0.5 {
		t.Errorf("it is %v before the step and %v at it", before, at)
	}
	path := chart.Chart{}.Path(steps)
	if !slices.Equal(path.X, []float64{0, 2, 2, 5, 5}) ||
		!slices.Equal(path.Y, []float64{1, 1, 0.5, 0.5, 0.2}) {
		t.Errorf("its path is %v, %v", path.X, path.Y)
	}
}

func TestDetailFindsWhatLiesBetweenTheSamples(t *testing.T) {
	spike := func(x float64) float64 { return math.Exp(-1e8 * (x - 0.305) * (x - 0.305)) }
	curve := chart.Curve("f", chart.Main, numeric.Even(0, 1, 101), spike)
	c := chart.Chart{Series: []chart.Series{curve}}
	c.Zoom.X = span(0.3, 0.31)
	detailed, err := c.Detailed(context.Background(), 201, 0)
	if err != nil || slices.Max(c.Series[0].Y) > 1e-9 || slices.Max(detailed.Series[0].Y) < 0.99 {
		t.Errorf("the spike reaches %v in detail; %v", slices.Max(detailed.Series[0].Y), err)
	}
	if detailed.Whole() != c.Whole() {
		t.Errorf("the whole has become %v", detailed.Whole())
	}
}

func TestThinningKeepsTheExtremesAndTheGaps(t *testing.T) {
	long := chart.Sample("f", chart.Main, numeric.Even(0, 1, 100_000), math.Sin)
	long.Y[31_234], long.Y[50_001], long.Y[77_777] = 9, math.NaN(), -4
	c := chart.Chart{Series: []chart.Series{long}}
	thin, _ := c.Detailed(context.Background(), 200, 0)
	y := slices.DeleteFunc(slices.Clone(thin.Series[0].Y), math.IsNaN)
	if len(y) != len(thin.Series[0].Y)-1 {
		t.Error("the gap is lost")
	}
	if !c.Heavy() || thin.Heavy() || slices.Max(y) != 9 || slices.Min(y) != -4 {
		t.Errorf("%d points from %v to %v", len(y), slices.Min(y), slices.Max(y))
	}
}

func TestARasterCoversARectangleAndScalesTheControl(t *testing.T) {
	detailed, _ := charttest.Map().Detailed(context.Background(), 50, 40)
	raster := detailed.Regions.Raster
	for _, c := range []struct {
		x, y   float64
		region int
	}{{-1, 1000, 1}, {0, 4000, 0}, {1.5, 5000, 2}, {-0.9, 4900, -1}, {2, 3000, -1}} {
		if got := raster.At(c.x, c.y).Region; got != c.region {
			t.Errorf("the region at %v, %v is %d, want %d", c.x, c.y, got, c.region)
		}
	}
	highest, none := raster.At(-1, 1000).Tone, raster.At(0, 4000).Tone
	if highest != 1 || !math.IsNaN(none) {
		t.Errorf("the tones are %v and %v", highest, none)
	}
}

func TestReadings(t *testing.T) {
	magnified := charttest.Value(1)
	magnified.Series[0].Gain, magnified.Bands = 100, nil
	for _, c := range []struct {
		chart chart.Chart
		x, y  float64
		want  string
	}{
		{charttest.Value(1), 4, 0, "age 4 years: V 61.378, bounds 60.378 to 63.379"},
		{charttest.Value(math.Inf(1)), 0, 0, "age 0 years: V 50, bounds -∞ to ∞"},
		{magnified, 0, 0, "age 0 years: V 50"},
		{charttest.Bars(), 3, 0, "故障: V -90, bounds -130 to -30"},
		{charttest.Map(), 0, 1500, "wear 0 mm, hours run 1,500: run, delay 3"},
		{charttest.Actions(), 6, 0, "wear 6: repair 3"},
		{charttest.Actions(), 8, 0, "wear 8"},
	} {
		frame, _ := c.chart.Frame()
		if got := c.chart.Read(chart.Point{X: c.x, Y: c.y}, frame).String(); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestByActionMarksWhereEachTakesOver(t *testing.T) {
	var labels []string
	for _, mark := range charttest.Actions().Marks {
		labels = append(labels, mark.Label)
	}
	want := []string{"inspect", "repair from 4", "replace from 7.2"}
	if !slices.Equal(labels, want) {
		t.Errorf("the marks are %q", labels)
	}
	choose := func(x float64) (int, float64) { return int(x), math.NaN() }
	plain := chart.ByAction([]string{"wait", "act"}, []float64{0, 0.5, 1, 1.5}, choose)
	if plain.YNames == nil || plain.Series[1].ValueAt(1.25) != 1 {
		t.Errorf("without controls, the actions are not drawn by name: %+v", plain)
	}
}
