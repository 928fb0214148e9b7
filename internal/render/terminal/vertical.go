package terminal

import (
	"math"
	"strings"

	"mdptui/internal/render/chart"
)

// overhang is how far, in rows, a curve may reach past the middle of the top or bottom row.
const overhang = 0.25

// verticalAxis sets the plot's levels, and returns the axis beside each row, from the bottom.
func (p *Plot) verticalAxis(rows int) []string {
	labels, widest := make([]string, rows), 0
	for _, tick := range p.verticalTicks(rows) {
		row := min(max(nearest(p.levels.Share(tick.At)*float64(rows-1)), 0), rows-1)
		if p.chart.YNames != nil { // a name may be cut, but never a number
			tick.Label = p.look.Cut(tick.Label, p.width/4)
		}
		labels[row] = tick.Label
		widest = max(widest, p.look.Width(tick.Label))
	}
	for row, label := range labels {
		line := "┤"
		if label == "" {
			line = "│"
		}
		padding := strings.Repeat(" ", widest-p.look.Width(label))
		labels[row] = padding + p.look.Paint(Quiet, label) + p.look.Paint(Faint, line)
	}
	return labels
}

// verticalTicks sets the plot's levels, and returns ticks for them.
func (p *Plot) verticalTicks(rows int) []chart.Tick {
	axis, heights := p.chart.Vertical(), p.frame.Y
	switch {
	case p.chart.Regions != nil: // a map fills its rows to their edges
		half := 0.5 / float64(rows)
		p.levels = chart.Range{From: heights.At(half), To: heights.At(1 - half)}
		if axis.Names != nil {
			return axis.Ticks(heights, rows)
		}
		return atLeastTwoTicks(axis, heights, rows/2)
	case axis.Names != nil:
		p.levels = heights
		spacing := rows / max(len(axis.Names), 1)
		if spacing > 0 { // each name gets a row of its own
			last := float64(len(axis.Names) - 1)
			p.levels = ruler{1, spacing}.centred(chart.Range{From: 0, To: last}, rows)
			return axis.Multiples(heights, 1)
		}
		return axis.Ticks(heights, rows-1)
	case axis.Scale == chart.Weibull:
		p.levels = heights
		return axis.Ticks(heights, max(rows*2/3, 1))
	}
	best := bestRuler(heights, rows, axis.Scale == chart.Logarithmic)
	leastFill := 0.8 // of the rows: a curve gains more from them than it loses by uneven ticks
	if axis.Scale == chart.Logarithmic {
		leastFill = 0.6 // it is read by its decades, not by its shape
	}
	if best.step == 0 || heights.Size() < leastFill*best.perRow()*float64(rows-1) {
		p.levels = heights
		return atLeastTwoTicks(axis, heights, min(rows-1, max(rows/2, 4)))
	}
	p.levels = best.levels(heights, rows)
	// No tick lies past the first that is beyond the curves: a share has none above 1.
	labelled := chart.Range{
		From: max(p.levels.From, heights.From-0.999*best.step),
		To:   min(p.levels.To, heights.To+0.999*best.step),
	}
	return axis.Multiples(labelled, best.step)
}

// atLeastTwoTicks returns an axis's ticks, closer than asked if one alone would give no scale.
func atLeastTwoTicks(axis chart.Axis, heights chart.Range, parts int) []chart.Tick {
	const enough = 5 // parts, of which a round step is at most two and a half
	ticks := axis.Ticks(heights, parts)
	if len(ticks) < 2 {
		return axis.Ticks(heights, enough)
	}
	return ticks
}

// ruler is a round step that spans a whole number of rows, so that ticks are evenly spaced and
// each is true of the middle of its row.
type ruler struct {
	step float64
	rows int
}

// perRow is the distance between two rows.
func (r ruler) perRow() float64 { return r.step / float64(r.rows) }

// span returns the lowest and highest row that a range needs, counted from position 0.
func (r ruler) span(heights chart.Range) (lowest, highest float64) {
	return math.Floor(heights.From/r.perRow() + overhang), math.Ceil(heights.To/r.perRow() - overhang)
}

// centred returns the levels that put a range in the middle of so many rows.
func (r ruler) centred(heights chart.Range, rows int) chart.Range {
	lowest, highest := r.span(heights)
	spare := float64(rows-1) - (highest - lowest)
	return r.from(lowest-math.Floor(spare/2), rows)
}

// levels is centred, but that a range without negative heights gets no row under 0.
func (r ruler) levels(heights chart.Range, rows int) chart.Range {
	levels := r.centred(heights, rows)
	lowest, _ := r.span(heights)
	if lowest >= 0 && levels.From < 0 {
		return r.from(0, rows)
	}
	return levels
}

// from returns the levels of so many rows, from one that is counted from position 0.
func (r ruler) from(bottom float64, rows int) chart.Range {
	return chart.Range{From: bottom * r.perRow(), To: (bottom + float64(rows-1)) * r.perRow()}
}

// ticks counts those that the ruler puts on so many rows.
func (r ruler) ticks(heights chart.Range, rows int) int {
	const rounding = 1e-6
	levels := r.levels(heights, rows)
	return int(math.Floor(levels.To/r.step+rounding)-math.Ceil(levels.From/r.step-rounding)) + 1
}

// bestRuler returns the ruler that draws a range largest with at least two ticks, or the zero
// one if none does.
func bestRuler(heights chart.Range, rows int, whole bool) (best ruler) {
	const rowsForGaps = 7 // from here on, labels have an empty row between them
	closest, farthest := 1, max(3, min(rows/3, 10))
	if rows >= rowsForGaps {
		closest = 2 + rows/30
	}
	for _, step := range roundSteps(heights.Size()/float64(rows), whole) {
		for spacing := closest; spacing <= farthest; spacing++ {
			r := ruler{step, spacing}
			lowest, highest := r.span(heights)
			fits := highest-lowest <= float64(rows-1) && r.ticks(heights, rows) >= 2
			if fits && (best.step == 0 || r.perRow() < 0.999*best.perRow()) {
				best = r
			}
		}
	}
	return best
}

// roundSteps returns rising round numbers from about a size to some hundred times it.
func roundSteps(size float64, whole bool) (steps []float64) {
	if whole {
		return []float64{1, 2, 3, 4, 5, 6, 8, 10}
	}
	unit := math.Pow(10, math.Floor(math.Log10(size)))
	for _, factor := range []float64{1, 2, 2.5, 5, 10, 20, 25, 50, 100, 200} {
		steps = append(steps, factor*unit)
	}
	return steps
}
