package image

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"mdptui/internal/render/chart"
)

var bandEdge = draw.LineStyle{Color: sky, Width: 0.6}

// band fills the room between the edges of an outline, and marks where they are off the frame.
type band struct{ outline chart.Band }

func (b band) Plot(area draw.Canvas, p *plot.Plot) {
	lower, upper := b.outline.Edges()
	lower.Y, upper.Y = slices.Clone(lower.Y), slices.Clone(upper.Y)
	for i := range lower.Y { // a gap in one edge is a gap in both
		if math.IsNaN(lower.Y[i] + upper.Y[i]) {
			lower.Y[i], upper.Y[i] = math.NaN(), math.NaN()
		}
	}
	tops := runsOf(upper, area, p)
	for i, bottom := range runsOf(lower, area, p) {
		slices.Reverse(tops[i])
		area.FillPolygon(paleBlue, area.ClipPolygonXY(slices.Concat(bottom, tops[i])))
		area.StrokeLines(bandEdge, area.ClipLinesXY(bottom, tops[i])...)
	}
	const places = 12
	toX, toY := p.Transforms(&area)
	for i := range places {
		x := chart.Range{From: p.X.Min, To: p.X.Max}.At((float64(i) + 0.5) / places)
		markOverrun(area, toX(x), toY(lower.ValueAt(x)), toY(upper.ValueAt(x)))
	}
}

// markOverrun draws an arrowhead at each edge of an area that a bound lies beyond.
func markOverrun(area draw.Canvas, x, lower, upper vg.Length) {
	const size = 2.5
	arrowhead := func(tip, base vg.Length) {
		corners := []vg.Point{{X: x, Y: tip}, {X: x - size, Y: base}, {X: x + size, Y: base}}
		area.FillPolygon(sky, corners)
	}
	if upper > area.Max.Y {
		arrowhead(area.Max.Y, area.Max.Y-2*size)
	}
	if lower < area.Min.Y {
		arrowhead(area.Min.Y, area.Min.Y+2*size)
	}
}

func (band) Thumbnail(area *draw.Canvas) {
	swatch{paleBlue}.Thumbnail(area)
	for _, y := range []vg.Length{area.Min.Y, area.Max.Y} {
		area.StrokeLine2(bandEdge, area.Min.X, y, area.Max.X, y)
	}
}

// whiskers draws an outline as an upright line through the first bar of each slot.
type whiskers struct {
	outline chart.Band
	slots   chart.BarSlots
}

func (w whiskers) Plot(area draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&area)
	for i, at := range w.outline.X {
		x := toX(w.slots.Span(at, 0).At(0.5))
		lower, upper := toY(w.outline.Lower[i]), toY(w.outline.Upper[i])
		if area.ContainsX(x) && lower <= upper {
			drawWhisker(area, x, lower, upper)
			markOverrun(area, x, lower, upper)
		}
	}
}

func drawWhisker(area draw.Canvas, x, lower, upper vg.Length) {
	const serif = 2.5
	area.StrokeLines(draw.LineStyle{Color: color.Black, Width: 0.6}, area.ClipLinesXY(
		[]vg.Point{{X: x, Y: lower}, {X: x, Y: upper}},
		[]vg.Point{{X: x - serif, Y: lower}, {X: x + serif, Y: lower}},
		[]vg.Point{{X: x - serif, Y: upper}, {X: x + serif, Y: upper}},
	)...)
}

func (whiskers) Thumbnail(area *draw.Canvas) {
	drawWhisker(*area, area.Center().X, area.Min.Y+1, area.Max.Y-1)
}
