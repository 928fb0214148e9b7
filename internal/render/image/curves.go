package image

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"mdptui/internal/render/chart"
)

// pen says how a role is drawn. Dashes and shapes keep the roles apart in grey.
type pen struct {
	colour color.Color
	width  vg.Length
	dashes []vg.Length
	shape  draw.GlyphDrawer
}

var pens = map[chart.Role]pen{
	chart.Main:     {blue, 1.4, nil, draw.CircleGlyph{}},
	chart.Second:   {vermilion, 1.2, []vg.Length{5, 2.5}, draw.PyramidGlyph{}},
	chart.Third:    {green, 1.2, []vg.Length{1.5, 2}, draw.BoxGlyph{}},
	chart.Fourth:   {orange, 1.2, []vg.Length{9, 2}, draw.RingGlyph{}},
	chart.Fifth:    {purple, 1.2, []vg.Length{3, 1.5}, draw.CrossGlyph{}},
	chart.Pinned:   {purple, 1.2, []vg.Length{6, 2, 1.5, 2}, draw.PlusGlyph{}},
	chart.Dots:     {vermilion, 1, nil, draw.CircleGlyph{}},
	chart.Bound:    {grey, 0.6, []vg.Length{2, 2}, draw.CircleGlyph{}},
	chart.Earlier:  {color.Gray{Y: 140}, 0.7, nil, draw.CircleGlyph{}},
	chart.Earlier2: {color.Gray{Y: 175}, 0.6, nil, draw.CircleGlyph{}},
	chart.Earlier3: {color.Gray{Y: 205}, 0.5, nil, draw.CircleGlyph{}},
}

func (p pen) line() draw.LineStyle {
	return draw.LineStyle{Color: p.colour, Width: p.width, Dashes: p.dashes}
}

func (p pen) glyph() draw.GlyphStyle {
	return draw.GlyphStyle{Color: p.colour, Radius: 1.8, Shape: p.shape}
}

// runsOf returns the stretches of a path between its gaps, as points of an area.
func runsOf(path chart.Series, area draw.Canvas, p *plot.Plot) (runs [][]vg.Point) {
	toX, toY := p.Transforms(&area)
	for i, y := range path.Y {
		if math.IsNaN(y) {
			continue
		}
		if i == 0 || math.IsNaN(path.Y[i-1]) {
			runs = append(runs, nil)
		}
		last := len(runs) - 1
		runs[last] = append(runs[last], vg.Point{X: toX(path.X[i]), Y: toY(y)})
	}
	return runs
}

// curve draws a path as a line or as points.
type curve struct {
	path chart.Series
	// counted says that the path has values only at its points, which are then shown if few.
	counted bool
}

func (c curve) hasLine() bool { return c.path.Form != chart.Points }

func (c curve) hasPoints() bool {
	const few = 40
	return !c.hasLine() || c.counted && len(c.path.X) <= few
}

func (c curve) Plot(area draw.Canvas, p *plot.Plot) {
	pen := pens[c.path.Role]
	for _, run := range runsOf(c.path, area, p) {
		if c.hasLine() {
			area.StrokeLines(pen.line(), area.ClipLinesXY(run)...)
		}
		if c.hasPoints() || len(run) == 1 {
			for _, point := range run {
				area.DrawGlyph(pen.glyph(), point)
			}
		}
	}
}

func (c curve) Thumbnail(area *draw.Canvas) {
	pen, middle := pens[c.path.Role], area.Center()
	if c.hasLine() {
		area.StrokeLine2(pen.line(), area.Min.X, middle.Y, area.Max.X, middle.Y)
	}
	if c.hasPoints() {
		area.DrawGlyph(pen.glyph(), middle)
	}
}

// bars draws a path as the nth bar of each slot.
type bars struct {
	path  chart.Series
	slots chart.BarSlots
	nth   int
}

func (b bars) Plot(area draw.Canvas, p *plot.Plot) {
	const thinnest = 0.4 // so that each of thousands of bars still shows
	toX, toY := p.Transforms(&area)
	for i, height := range b.path.Y {
		if math.IsNaN(height) {
			continue
		}
		span := b.slots.Span(b.path.X[i], b.nth)
		left, right := toX(span.From), max(toX(span.To), toX(span.From)+thinnest)
		base, top := toY(0), toY(height)
		corners := []vg.Point{
			{X: left, Y: base}, {X: right, Y: base}, {X: right, Y: top}, {X: left, Y: top},
		}
		area.FillPolygon(pens[b.path.Role].colour, area.ClipPolygonXY(corners))
	}
}

func (b bars) Thumbnail(area *draw.Canvas) { swatch{pens[b.path.Role].colour}.Thumbnail(area) }

// swatch is a patch of colour in a legend.
type swatch struct{ colour color.Color }

func (s swatch) Thumbnail(area *draw.Canvas) {
	area.SetColor(s.colour)
	area.Fill(area.Path())
}
