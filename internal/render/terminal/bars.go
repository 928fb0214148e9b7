package terminal

import (
	"cmp"
	"math"

	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

// barPatterns tell the bars of a slot apart where there is no colour.
var barPatterns = []string{"█", "▒", "░", "▓"}

func (p *Plot) drawBars() {
	nth := 0
	for _, s := range p.chart.Series {
		if s.Shape() == chart.Bars {
			p.drawBarsOf(s, nth)
			nth++
		}
	}
}

// drawBarsOf draws a series as the nth bar of each slot.
func (p *Plot) drawBarsOf(s chart.Series, nth int) {
	slots, path := p.chart.BarSlots(), p.chart.Path(s)
	drawn := map[int]chart.Range{} // the heights so far in each column, which may hold many bars
	for i, height := range path.Y {
		span := p.barSpan(slots, path.X[i], nth)
		if math.IsNaN(height) || span.To <= p.frame.X.From || span.From >= p.frame.X.To {
			continue
		}
		first, last := p.barColumns(span)
		heights, taken := drawn[first]
		if taken && math.Abs(p.dotY(heights.Clamp(height))-p.dotY(height)) < 0.5 {
			continue
		}
		drawn[first] = chart.Range{From: min(heights.From, height), To: max(heights.To, height)}
		p.drawBar(first, last, height, s.Role, nth)
		if last > first+1 {
			p.labelBar(first, last, height, p.chart.Vertical().Value(height)/cmp.Or(s.Gain, 1))
		}
	}
}

// barSpan is the slots' own, but that bars too close for a gap are drawn wide enough to touch.
// Otherwise gaps would fall between some of them and not others.
func (p *Plot) barSpan(slots chart.BarSlots, x float64, nth int) chart.Range {
	const tooClose = 2 // columns from one bar to the next
	perColumn := p.frame.X.Size() / float64(p.area.width)
	if slots.Count == 1 && slots.Pitch > perColumn && slots.Pitch < tooClose*perColumn {
		return chart.Range{From: x - 1.1*perColumn, To: x + 1.1*perColumn}
	}
	return slots.Span(x, nth)
}

// barColumns returns the first and last column of a bar. All bars get the same width.
func (p *Plot) barColumns(span chart.Range) (first, last int) {
	width := max(int(span.Size()/p.frame.X.Size()*float64(p.area.width)), 1)
	first = p.column(span.At(0.5)) - (width-1)/2
	return first, first + width - 1
}

func (p *Plot) drawBar(first, last int, height float64, role chart.Role, nth int) {
	b := p.area.brush(pens[role].ink, curveLayer)
	base := p.levels.Clamp(p.chart.Vertical().Position(0))
	from, to := min(base, height), max(base, height)
	pattern := p.look.barPattern(p.style, nth)
	for column := max(first, 0); column <= min(last, p.area.width-1); column++ {
		if pattern != "" {
			for row := max(nearest(p.level(from)), 0); row <= nearest(p.level(to)); row++ {
				p.area.set(column, row, pattern, b)
			}
			continue
		}
		for y := max(nearest(p.dotY(from)), 0); y <= nearest(p.dotY(to)); y++ {
			p.area.dot(dotsAcross*column, y, b)
			p.area.dot(dotsAcross*column+1, y, b)
		}
	}
}

// barPattern returns the glyph that fills the nth bar of a slot, or nothing for braille.
func (l Look) barPattern(style Style, nth int) string {
	switch {
	case style == Braille && (l.palette != nil || nth == 0):
		return ""
	case l.palette != nil:
		return barPatterns[0]
	}
	return barPatterns[nth%len(barPatterns)]
}

// labelBar writes a bar's value above it, if that is no wider than the bar and has room.
func (p *Plot) labelBar(first, last int, height, value float64) {
	const digits = 4
	label := text.Grouped(value, digits)
	spare := last - first + 1 - len(label)
	row := nearest(p.dotY(max(height, 0)))/dotsUp + 1
	if spare >= 0 && p.area.clutter(first, row, last-first+1, edgeLayer) == 0 {
		p.area.write(first+spare/2, row, label, Quiet)
	}
}
