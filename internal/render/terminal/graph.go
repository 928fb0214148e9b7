package terminal

import (
	"math"
	"slices"
	"strings"

	"github.com/guptarohit/asciigraph"

	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

const guide = '┆'

// NoCursor is the cursor of a graph that has none.
const NoCursor = -1

// pens say how each role is drawn. A pen with a mark draws only that; the others draw lines.
var pens = map[chart.Role]struct {
	ink           Ink
	across, steep string
	mark          rune
}{
	chart.Main:   {Accent, "─", "│", 0},
	chart.Second: {Second, "╌", "╎", 0},
	chart.Third:  {Third, "∙", "", '∙'},
	chart.Bound:  {Quiet, "·", "", '·'},
	chart.Pinned: {Third, "×", "", '×'},
	chart.Dots:   {Second, "●", "", '●'},
}

var (
	shades    = []rune("·░▒▓█567")
	shadeInks = []Ink{Quiet, Accent, Second, Third, Good, Plain, Accent, Second}
)

// Legend names a chart's series or regions.
func (l Look) Legend(c chart.Chart) string {
	var entries []string
	for _, s := range c.Series {
		drawn := slices.ContainsFunc(s.Y, func(y float64) bool { return !math.IsNaN(c.Height(y)) })
		if pen := pens[s.Role]; s.Name != "" && drawn && (len(c.Series) > 1) {
			entries = append(entries, l.Paint(pen.ink, pen.across)+" "+l.Text(s.Name))
		}
	}
	if c.Regions != nil {
		for i, name := range c.Regions.Names {
			entries = append(entries, l.Paint(shadeInks[i], string(l.shade(i)))+" "+strings.TrimSuffix(name, " more"))
		}
	}
	return strings.Join(entries, "  ")
}

func (l Look) shade(region int) rune {
	if l.ASCII && region > 0 {
		return rune('0' + region)
	}
	return shades[region]
}

// frame maps a chart's coordinates to the cells of its plot.
type frame struct {
	chart.Chart
	left, right, bottom, top float64
	width, height            int
}

func (f *frame) column(x float64) int {
	return int(math.Round((x - f.left) / (f.right - f.left) * float64(f.width-1)))
}

func (f *frame) x(column int) float64 {
	return f.left + (f.right-f.left)*float64(column)/float64(f.width-1)
}

// level counts rows from the bottom. It is NaN for a height outside the plot.
func (f *frame) level(height float64) float64 {
	level := math.Round((height - f.bottom) / (f.top - f.bottom) * float64(f.height-1))
	if level < 0 || level >= float64(f.height) {
		return math.NaN()
	}
	return math.Abs(level)
}

func newFrame(c chart.Chart) (f frame, drawable bool) {
	if f.Chart = c; c.Regions != nil {
		f.right, f.top = c.Regions.Size, c.Regions.Size
		return f, true
	}
	f.left, f.right, f.bottom, f.top, drawable = c.Extent()
	return f, drawable
}

// Graph draws curves or regions with their axes, in exactly width × height cells.
// The cursor is a share of the horizontal axis.
func (l Look) Graph(c chart.Chart, width, height int, cursor float64) []string {
	f, drawable := newFrame(c)
	if f.height = height - 1; !drawable || f.height < 2 || width < 20 {
		return l.Block(l.Wrap(c.Note, width), width, height)
	}
	f.roundLevels()
	labels, margin := f.levelLabels(), 0
	for _, label := range labels {
		margin = max(margin, len(label))
	}
	if f.width = width - margin - 1; f.width < 4 {
		return l.Block(nil, width, height)
	}
	plot := newCanvas(f.width, f.height)
	f.drawRegions(l, plot)
	for _, mark := range c.Marks {
		f.drawGuide(plot, f.column(mark.X), guide, Quiet)
	}
	if cursor >= 0 {
		f.drawGuide(plot, int(math.Round(cursor*float64(f.width-1))), '│', Strong)
	}
	order := []chart.Role{chart.Bound, chart.Pinned, chart.Third, chart.Second, chart.Main, chart.Dots}
	for _, role := range order {
		for _, s := range c.Series {
			if s.Role == role {
				f.drawSeries(plot, s)
			}
		}
	}
	for _, mark := range c.Marks {
		f.drawLabel(plot, f.column(mark.X), l.Text(mark.Label))
	}
	lines := make([]string, f.height, height)
	for row, label := range labels {
		tick := "│"
		if label != "" {
			tick = "┤"
		}
		lines[row] = l.Paint(Quiet, strings.Repeat(" ", margin-len(label))+label+tick) + plot.line(l, row)
	}
	return append(lines, strings.Repeat(" ", margin+1)+f.axis(l))
}

// roundLevels widens the vertical range a little, if that puts the rows on round numbers.
func (f *frame) roundLevels() {
	rows := float64(f.height - 1)
	least := (f.top - f.bottom) / rows
	unit := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10} {
		step := factor * unit
		bottom := math.Round(f.bottom/step) * step // a value within half a row of the edge is still drawn
		if !f.Log && f.Regions == nil && step < 1.3*least && bottom+(rows+0.45)*step > f.top {
			f.bottom, f.top = bottom, bottom+rows*step
			return
		}
	}
}

// levelLabels returns a label for some rows, from the top, with the digits that tell them apart.
func (f *frame) levelLabels() []string {
	labels := make([]string, f.height)
	step := (f.top - f.bottom) / float64(f.height-1)
	every := 2 + f.height/12
	digits := int(min(max(math.Ceil(math.Log10(max(math.Abs(f.top), math.Abs(f.bottom))/step))+1, 3), 13))
	for row := range labels {
		y := f.top - step*float64(row)
		if math.Abs(y) < 1e-9*step {
			y = 0
		}
		if above := f.height - 1 - row; !f.Log && (row == 0 || above%every == 0 && row > 1) {
			labels[row] = text.Number(y, digits)
		}
	}
	for _, power := range chart.Ticks(f.bottom, f.top, max(f.height/2+2, 4), true) {
		if row := int(math.Round((f.top - power) / step)); f.Log && labels[row] == "" {
			labels[row] = "1e" + text.Number(power, 3)
		}
	}
	return labels
}

func (f *frame) axis(l Look) string {
	row := newCanvas(f.width, 1)
	if n := len(f.XNames); n > 1 && f.width/n > 5 {
		line := ""
		for i, name := range f.XNames {
			name = l.Cut(text.Safe(name), f.width/n-1)
			start := min(max(f.column(float64(i))-l.Width(name)/2, l.Width(line)+min(i, 1)), f.width-l.Width(name))
			line = l.Fit(line, start) + name
		}
		return l.Paint(Quiet, line)
	}
	name := l.Cut(f.XLabel, f.width/2)
	room := f.width - l.Width(name) - 1
	for _, x := range chart.Ticks(f.left, f.right, max(f.width/6, 3), f.WholeX) {
		label := text.Number(x, 10)
		if column := max(f.column(x)-len(label)/2, 0); column+len(label) <= room && row.free(0, column, len(label)) {
			row.write(0, column, label, Quiet)
		}
	}
	row[0] = row[0][:room+1]
	return row.line(l, 0) + l.Paint(Quiet, name)
}

func (f *frame) drawGuide(plot canvas, column int, glyph rune, ink Ink) {
	for row := range plot {
		plot.set(row, column, glyph, ink)
	}
}

// drawLabel writes beside a guide, in the first place that is free.
func (f *frame) drawLabel(plot canvas, column int, label string) {
	width := len([]rune(label))
	for row := range plot {
		for _, start := range []int{column + 1, column - width} {
			if plot.free(row, start, width) && !slices.ContainsFunc(plot[row][start:start+width], func(c cell) bool { return c.glyph != 0 }) {
				plot.write(row, start, label, Quiet)
				return
			}
		}
	}
}

func (f *frame) drawRegions(l Look, plot canvas) {
	for row := 0; f.Regions != nil && row < f.height; row++ {
		for column := range f.width {
			region := f.Regions.At(f.x(column), f.top*float64(f.height-1-row)/float64(f.height-1))
			plot.set(row, column, l.shade(region), shadeInks[region])
		}
	}
}

// levels returns a series' level in each column. Where a column holds several
// points, it takes the one farthest from the curve's course, so that no spike is lost.
func (f *frame) levels(s chart.Series) []float64 {
	levels := make([]float64, f.width)
	s.Y = slices.Clone(s.Y)
	for i, y := range s.Y {
		s.Y[i] = f.Height(y)
	}
	for column := range levels {
		if levels[column] = math.NaN(); s.Role != chart.Dots {
			levels[column] = f.level(s.ValueAt(f.x(column)))
		}
	}
	course := slices.Clone(levels)
	for i, x := range s.X {
		column, level := f.column(x), f.level(s.Y[i])
		before, after := course[max(column-1, 0)], course[min(column+1, f.width-1)]
		switch {
		case math.IsNaN(level):
		case math.IsNaN(levels[column]), level > max(before, after, levels[column]), level < min(before, after, levels[column]):
			levels[column] = level
		}
	}
	for i := 1; i < len(s.X)-1; i++ { // a gap narrower than a column still breaks the line
		if math.IsNaN(s.Y[i]) && !math.IsNaN(s.Y[i-1]+s.Y[i+1]) && s.Role == chart.Main {
			levels[f.column(s.X[i])] = math.NaN()
		}
	}
	return levels
}

// drawSeries is the one caller of asciigraph. It hands over whole levels within
// fixed bounds and keeps only the strokes, so the library's scaling and labels play no part.
func (f *frame) drawSeries(plot canvas, s chart.Series) {
	pen, levels := pens[s.Role], f.levels(s)
	if pen.mark != 0 {
		for column, level := range levels {
			if !math.IsNaN(level) {
				plot.set(f.height-1-int(level), column, pen.mark, pen.ink)
			}
		}
		return
	}
	strokes := asciigraph.DefaultCharSet
	strokes.Horizontal, strokes.VerticalLine, strokes.EndCap, strokes.StartCap = pen.across, pen.steep, pen.across, " "
	ends := []float64{0, float64(f.height - 1)}
	blank := asciigraph.CreateCharSet(" ")
	drawn := asciigraph.PlotMany([][]float64{ends, append(levels, levels[f.width-1])}, asciigraph.Height(f.height-1),
		asciigraph.SeriesChars(blank, strokes), asciigraph.YAxisValueFormatter(func(float64) string { return "" }))
	for row, line := range strings.Split(drawn, "\n") {
		_, line, _ = strings.Cut(strings.Replace(line, "┼", "┤", 1), "┤")
		for column, glyph := range []rune(line) {
			if glyph != ' ' {
				plot.set(row, column, glyph, pen.ink)
			}
		}
	}
}

// Readout gives the values under a cursor.
func Readout(c chart.Chart, cursor float64) string {
	f, drawable := newFrame(c)
	if !drawable {
		return ""
	}
	x := f.left + cursor*(f.right-f.left)
	if c.WholeX {
		x = math.Round(x)
	}
	var parts []string
	for i, before := 0, -1; c.Regions != nil && i <= 100; i++ {
		y := f.top * float64(i) / 100
		if region := c.Regions.At(x, y); region != before {
			parts, before = append(parts, c.Regions.Names[region]+" from "+text.Number(y, 2)), region
		}
	}
	for _, s := range c.Series {
		if y := s.ValueAt(x); !math.IsNaN(y) && (!c.WholeX || slices.Contains(s.X, x)) && s.Role != chart.Dots && s.Role != chart.Bound {
			parts = append(parts, s.Name+" "+text.Number(y, 5))
		}
	}
	where := text.Number(x, 4)
	if int(x) < len(c.XNames) {
		where = text.Safe(c.XNames[int(x)])
	}
	return c.XLabel + " " + where + ": " + strings.Join(parts, ", ")
}
