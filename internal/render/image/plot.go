package image

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

// The colours are from Okabe and Ito's palette, which colour-blind readers can tell apart. Dashes keep them apart in grey.
var (
	blue, vermilion, green = color.RGBA{0, 114, 178, 255}, color.RGBA{213, 94, 0, 255}, color.RGBA{0, 158, 115, 255}
	grey                   = color.Gray{Y: 110}

	strokes = map[chart.Role]draw.LineStyle{
		chart.Main:   {Color: blue, Width: 1.4},
		chart.Second: {Color: vermilion, Width: 1.2, Dashes: []vg.Length{5, 2.5}},
		chart.Third:  {Color: green, Width: 1.2, Dashes: []vg.Length{1.5, 2}},
		chart.Bound:  {Color: grey, Width: 0.6, Dashes: []vg.Length{2, 2}},
		chart.Pinned: {Color: color.RGBA{204, 121, 167, 255}, Width: 1.2, Dashes: []vg.Length{6, 2, 1.5, 2}},
	}
)

func titleOf(c chart.Chart) string {
	if c.Note != "" && len(c.Note) < 50 {
		return printable(c.Title+" ("+c.Note+")", 100)
	}
	return printable(c.Title, 100)
}

func drawGraph(area draw.Canvas, c chart.Chart) {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = titleOf(c), printable(c.XLabel, 60), printable(c.YLabel, 40)
	p.Title.TextStyle.Font.Size, p.X.Label.TextStyle.Font.Size, p.Y.Label.TextStyle.Font.Size = 11, 10, 10
	p.X.Tick.Label.Font.Size, p.Y.Tick.Label.Font.Size, p.Legend.TextStyle.Font.Size = 9, 9, 9
	p.X.Padding, p.Y.Padding, p.Title.Padding, p.Legend.Top, p.Legend.Left = 0, 0, 5, true, true
	left, right, bottom, top, _ := c.Extent()
	if c.Regions != nil {
		left, right, bottom, top = 0, c.Regions.Size, 0, c.Regions.Size
		addRegions(p, *c.Regions)
	} else {
		grid := plotter.NewGrid()
		grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{Y: 228}
		p.Add(grid)
		room := (top - bottom) * 0.06
		if top += room; bottom != 0 || c.Log {
			bottom -= room
		}
	}
	p.Add(marks(c.Marks))
	var layers [][]plot.Plotter
	for _, s := range c.Series {
		layers = append(layers, plotters(p, c, s))
	}
	for _, layer := range slices.Backward(layers) { // the first series goes on top
		p.Add(layer...)
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = left, right, bottom, top
	p.X.Tick.Marker = ticks(left, right, c.WholeX, "")
	if len(c.XNames) > 0 && len(c.XNames) <= 10 {
		var named plot.ConstantTicks
		for i, name := range c.XNames {
			named = append(named, plot.Tick{Value: float64(i), Label: printable(name, 60/len(c.XNames))})
		}
		p.X.Tick.Marker, p.X.Min, p.X.Max = named, left-0.5, right+0.5
	}
	if p.Y.Tick.Marker = ticks(bottom, top, false, ""); c.Log {
		p.Y.Tick.Marker = ticks(bottom, top, true, "1e")
	}
	// The legend stands beside the plot, where it covers no curve.
	legend := p.Legend
	legend.Padding = 3
	p.Legend = plot.NewLegend()
	const legendWidth = 1.35 * vg.Inch
	p.Draw(draw.Crop(area, 0, -legendWidth, 0, 0))
	legend.Draw(draw.Crop(area, area.Size().X-legendWidth+6, 0, 0, -20))
}

func ticks(from, to float64, whole bool, prefix string) plot.ConstantTicks {
	var result plot.ConstantTicks
	for _, x := range chart.Ticks(from, to, 9, whole) {
		result = append(result, plot.Tick{Value: x, Label: prefix + text.Number(x, 12)})
	}
	return result
}

// plotters returns what draws a series, and adds it to the legend.
func plotters(p *plot.Plot, c chart.Chart, s chart.Series) (parts []plot.Plotter) {
	var run plotter.XYs
	named := s.Name == "" || len(c.Series) == 1
	for i := range len(s.X) + 1 {
		if i < len(s.X) && !math.IsNaN(c.Height(s.Y[i])) {
			run = append(run, plotter.XY{X: s.X[i], Y: c.Height(s.Y[i])})
			continue
		}
		if len(run) == 0 {
			continue
		}
		var drawn interface {
			plot.Plotter
			plot.Thumbnailer
		} = &plotter.Line{XYs: run, LineStyle: strokes[s.Role]}
		if s.Role == chart.Dots {
			drawn = &plotter.Scatter{XYs: run, GlyphStyle: draw.GlyphStyle{Color: vermilion, Radius: 1.8, Shape: draw.CircleGlyph{}}}
		} else if len(run) == 1 || c.WholeX && !c.Log {
			drawn = &plotter.Scatter{XYs: run, GlyphStyle: draw.GlyphStyle{Color: strokes[s.Role].Color, Radius: 2.2, Shape: draw.CircleGlyph{}}}
		}
		if parts = append(parts, drawn); !named {
			p.Legend.Add(printable(s.Name, 22), drawn)
		}
		run, named = nil, true
	}
	return parts
}

// marks draws a labelled vertical line at each mark.
type marks []chart.Mark

func (m marks) Plot(area draw.Canvas, p *plot.Plot) {
	toX, _ := p.Transforms(&area)
	for _, mark := range m {
		x := toX(mark.X)
		if !area.ContainsX(x) {
			continue
		}
		area.StrokeLine2(draw.LineStyle{Color: grey, Width: 0.5}, x, area.Min.Y, x, area.Max.Y)
		label := lettering(8, draw.XLeft)
		label.Rotation, label.Color = math.Pi/2, grey
		area.FillText(label, vg.Point{X: x + 1, Y: area.Min.Y + 3}, printable(mark.Label, 30))
	}
}
