package terminal

import (
	"math"
	"slices"
	"strings"

	"github.com/guptarohit/asciigraph"

	"mdptui/internal/render/chart"
)

// strokes returns the characters of a role's line. With colour, every curve is solid.
func (l Look) strokes(pen pen) (across, upright string) {
	if l.palette != nil && pen.upright != "" {
		pen = pens[chart.Main]
	}
	return pen.across, pen.upright
}

// drawLines draws a path in the Lines style. It hands asciigraph whole rows within fixed bounds
// and keeps only the strokes, so the library's scaling and labels play no part.
func (p *Plot) drawLines(path chart.Series, pen pen) {
	across, upright := p.look.strokes(pen)
	if across == "" {
		return
	}
	rows, b := p.rowsOf(path), p.area.brush(pen.ink, pen.layer)
	if upright == "" {
		for column, row := range rows {
			p.area.set(column, nearest(row), across, b)
		}
		return
	}
	strokes := asciigraph.DefaultCharSet
	strokes.Horizontal, strokes.VerticalLine = across, upright
	strokes.StartCap, strokes.EndCap = " ", across
	top := p.area.height - 1
	bounds := []float64{0, float64(top)}
	drawn := asciigraph.PlotMany([][]float64{bounds, append(rows, rows[len(rows)-1])},
		asciigraph.Height(top),
		asciigraph.SeriesChars(asciigraph.CreateCharSet(" "), strokes),
		asciigraph.YAxisValueFormatter(func(float64) string { return "" }))
	for fromTop, line := range strings.Split(drawn, "\n") {
		_, line, _ = strings.Cut(strings.Replace(line, "┼", "┤", 1), "┤")
		for column, glyph := range strings.Split(line, "") {
			if glyph != " " {
				p.area.set(column, top-fromTop, glyph, b)
			}
		}
	}
}

// rowsOf returns a path's row in each column, or NaN. Where a column holds several points, it
// takes the one farthest from the curve's course, so that no spike is lost.
func (p *Plot) rowsOf(path chart.Series) []float64 {
	last := p.area.width - 1
	rows := make([]float64, last+1)
	for column := range rows {
		rows[column] = p.rowOrGap(path.ValueAt(p.sampleAt(column, path.Role)))
	}
	course := slices.Clone(rows)
	var gaps []int
	for i, x := range path.X {
		if !p.frame.X.Contains(x) {
			continue
		}
		column, row := p.column(x), p.rowOrGap(path.Y[i])
		before, after := course[max(column-1, 0)], course[min(column+1, last)]
		standsOut := row > max(before, after, rows[column]) || row < min(before, after, rows[column])
		if standsOut || math.IsNaN(rows[column]) {
			rows[column] = row
		}
		if isBreak(path.Y, i) {
			gaps = append(gaps, column)
		}
	}
	for _, column := range gaps {
		rows[column] = math.NaN()
	}
	return rows
}

// sampleAt returns the position whose value a column shows. Between whole numbers that are far
// apart there is nothing to show, so each keeps its value half way to the next. The roles then
// step a column apart, or they would hide each other's risers.
func (p *Plot) sampleAt(column int, role chart.Role) float64 {
	const farApart = 8 // columns
	if !p.chart.WholeX || farApart*p.frame.X.Size() > float64(p.area.width) {
		return p.xOfColumn(column)
	}
	shown := chart.Range{From: math.Ceil(p.frame.X.From), To: math.Floor(p.frame.X.To)}
	return shown.Clamp(math.Round(p.xOfColumn(column + int(role)%3)))
}

// isBreak reports whether a point is a gap of its own, which may be narrower than a column.
func isBreak(y []float64, i int) bool {
	return i > 0 && i < len(y)-1 && math.IsNaN(y[i]) && !math.IsNaN(y[i-1]+y[i+1])
}

func (p *Plot) rowOrGap(y float64) float64 {
	row := nearest(p.level(y))
	if row < 0 || row >= p.area.height {
		return math.NaN()
	}
	return float64(row)
}
