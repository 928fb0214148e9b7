package terminal

import (
	"math"

	"mdptui/internal/render/chart"
)

// These say that a bound lies beyond the top or the bottom of the frame.
const (
	aboveGlyph = "▴"
	belowGlyph = "▾"
)

func (p *Plot) drawBand(band chart.Band) {
	outline := p.chart.Outline(band, p.frame.Y)
	if p.chart.BarSlots().Count > 0 {
		p.drawWhiskers(outline)
		return
	}
	lower, upper := outline.Edges()
	pen := pens[chart.Bound]
	pen.every = 1
	p.drawPath(lower, pen)
	p.drawPath(upper, pen)

	const markEvery = 6 // columns
	for column := range p.area.width {
		x := p.xOfColumn(column)
		from, to := lower.ValueAt(x), upper.ValueAt(x)
		if math.IsNaN(from + to) {
			continue
		}
		p.shadeColumn(column, p.level(from), p.level(to))
		if column%markEvery == markEvery/2 {
			p.markOverrun(column, from, to)
		}
	}
}

// shadeColumn fills the cells of a column whose middles lie between two levels: with a tint
// where the background is known, and else with sparse dots.
func (p *Plot) shadeColumn(column int, from, to float64) {
	const margin = 0.4 // of a row, so that the dots keep clear of the edges
	b := p.area.brush(shade, shadeLayer)
	for row := max(nearest(from), 0); row <= min(nearest(to), p.area.height-1); row++ {
		depth := min(float64(row)-from, to-float64(row))
		switch {
		case p.area.tint != "":
			p.area.at(column, row).tinted = depth >= 0 && to-from >= 1
		case p.style == Braille && depth > margin && (column+2*row)%4 == 0:
			p.area.dot(dotsAcross*column, dotsUp*row+1, b)
		}
	}
}

// markOverrun marks a column where a bound is off the frame.
func (p *Plot) markOverrun(column int, lower, upper float64) {
	b, top := p.area.brush(edge, edgeLayer), p.area.height-1
	if nearest(p.dotY(upper)) >= dotsUp*p.area.height {
		p.area.set(column, top, aboveGlyph, b)
	}
	if nearest(p.dotY(lower)) < 0 {
		p.area.set(column, 0, belowGlyph, b)
	}
}

// drawWhiskers draws a band as an upright line beside each bar, where it is long enough to see.
func (p *Plot) drawWhiskers(outline chart.Band) {
	const shortest = 0.5 // of a row
	slots, b := p.chart.BarSlots(), p.area.brush(edge, edgeLayer)
	for i, x := range outline.X {
		from, to := p.level(outline.Lower[i]), p.level(outline.Upper[i])
		if !(to-from >= shortest) || !p.frame.X.Contains(x) {
			continue
		}
		_, last := p.barColumns(slots.Span(x, slots.Count-1))
		lowest, highest := nearest(from), nearest(to)
		for row := max(lowest, 0); row <= min(highest, p.area.height-1); row++ {
			p.area.set(last+1, row, whiskerGlyph(row, lowest, highest), b)
		}
		p.markOverrun(last+1, outline.Lower[i], outline.Upper[i])
	}
}

func whiskerGlyph(row, lowest, highest int) string {
	switch {
	case lowest == highest:
		return "┼"
	case row == lowest:
		return "┴"
	case row == highest:
		return "┬"
	}
	return "│"
}
