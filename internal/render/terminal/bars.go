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
	slots, nth := p.chart.BarSlots(), 0
	for _, s := range p.chart.Series {
		if s.Shape() != chart.Bars {
			continue
		}
		path := p.chart.Path(s)
		gain := cmp.Or(s.Gain, 1)
		for i, x := range path.X {
			span := slots.Span(x, nth)
			if !math.IsNaN(path.Y[i]) && span.To > p.frame.X.From && span.From < p.frame.X.To {
				p.drawBar(span, path.Y[i], s.Role, nth)
				p.labelBar(span, path.Y[i], p.chart.Vertical().Value(path.Y[i])/gain)
			}
		}
		nth++
	}
}

// barColumns returns the first and last column of a bar. All bars get the same width.
func (p *Plot) barColumns(span chart.Range) (first, last int) {
	width := max(int(span.Size()/p.frame.X.Size()*float64(p.area.width)), 1)
	first = p.column(span.At(0.5)) - (width-1)/2
	return first, first + width - 1
}

func (p *Plot) drawBar(span chart.Range, height float64, role chart.Role, nth int) {
	b := p.area.brush(pens[role].ink, curveLayer)
	first, last := p.barColumns(span)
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
func (p *Plot) labelBar(span chart.Range, height, value float64) {
	const digits = 4
	first, last := p.barColumns(span)
	label := text.Grouped(value, digits)
	spare := last - first + 1 - len(label)
	row := nearest(p.dotY(max(height, 0)))/dotsUp + 1
	if spare >= 0 && p.area.clutter(first, row, last-first+1, edgeLayer) == 0 {
		p.area.write(first+spare/2, row, label, Quiet)
	}
}
