package export

import (
	"bytes"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"mdptui/internal/chart"
	"mdptui/internal/files"
	"mdptui/internal/text"
)

const (
	pageWidth   = 6.5 * vg.Inch
	panelHeight = 2.9 * vg.Inch
	margin      = 10
	lineHeight  = 14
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

// Charts writes plots one above the other, under a caption.
func Charts(path, caption string, charts []chart.Chart) error {
	lines := strings.Split(caption, "\n")
	height := 2*margin + lineHeight*vg.Length(len(lines))
	for _, c := range charts {
		height += heightOf(c)
	}
	var page vg.CanvasWriterTo
	switch format(path) {
	case "svg":
		page = vgsvg.New(pageWidth, height)
	case "pdf":
		page = vgpdf.New(pageWidth, height)
	default:
		page = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(pageWidth, height), vgimg.UseDPI(300))}
	}
	area := draw.New(page)
	area.SetColor(color.White)
	area.Fill(area.Rectangle.Path())
	area = draw.Crop(area, margin, -margin, margin, -margin)
	for i, line := range lines {
		area.FillText(lettering(vg.Length(12-2*min(i, 1)), draw.XCenter), vg.Point{X: area.Center().X, Y: area.Max.Y}, printable(line, 100))
		area.Max.Y -= lineHeight
	}
	for _, c := range charts {
		panel := area
		panel.Min.Y, panel.Max.Y = area.Max.Y-heightOf(c), area.Max.Y-margin
		if area.Max.Y = panel.Min.Y; c.Table != nil {
			drawTable(panel, c)
		} else {
			drawGraph(panel, c)
		}
	}
	var out bytes.Buffer
	if _, err := page.WriteTo(&out); err != nil {
		return err
	}
	return files.Write(path, out.Bytes())
}

func lettering(size vg.Length, align draw.XAlignment) draw.TextStyle {
	return draw.TextStyle{Color: color.Black, Font: font.From(plot.DefaultFont, size), Handler: plot.DefaultTextHandler, XAlign: align, YAlign: draw.YTop}
}

// printable returns text of at most a length, without the signs that the plots' font lacks.
func printable(s string, length int) string {
	s = strings.NewReplacer("⁻", "−", "⁺", "+", "\ufffd", "?", "\ufffe", "?", "\uffff", "?").Replace(text.Safe(s))
	if runes := []rune(s); len(runes) > length {
		return string(runes[:length-1]) + "…"
	}
	return s
}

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
	for _, s := range c.Series {
		addSeries(p, c, s)
	}
	p.Add(marks(c.Marks))
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = left, right, bottom, top
	p.X.Tick.Marker = ticks(left, right, c.WholeX, "")
	if p.Y.Tick.Marker = ticks(bottom, top, false, ""); c.Log {
		p.Y.Tick.Marker = ticks(bottom, top, true, "1e")
	}
	// The legend stands beside the plot, where it covers no curve.
	legend := p.Legend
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

func addSeries(p *plot.Plot, c chart.Chart, s chart.Series) {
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
		if p.Add(drawn); !named {
			p.Legend.Add(printable(s.Name, 22), drawn)
		}
		run, named = nil, true
	}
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
		label := lettering(8, draw.XRight)
		label.Rotation, label.Color = math.Pi/2, grey
		area.FillText(label, vg.Point{X: x + 1, Y: area.Max.Y - 2}, printable(mark.Label, 30))
	}
}
