package terminal

import (
	"strings"

	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

// drawMarks draws a guide at each mark, and then each label that has room.
func (p *Plot) drawMarks() {
	axis := p.chart.Horizontal()
	var shown []chart.Mark
	for _, mark := range p.chart.Marks {
		mark.X = axis.Position(mark.X)
		if p.frame.X.Contains(mark.X) {
			shown = append(shown, mark)
		}
		if p.frame.X.Contains(mark.X) && p.column(mark.X) > 0 { // the axis is guide enough
			drawGuide(p.area, p.column(mark.X), "┆", Faint)
		}
	}
	for _, mark := range shown {
		p.labelGuide(p.column(mark.X), text.Safe(mark.Label))
	}
}

func drawGuide(area *canvas, column int, glyph string, ink Ink) {
	for row := range area.height {
		area.set(column, row, glyph, area.brush(ink, guideLayer))
	}
}

// labelGuide writes beside a guide, in the highest place that is free and crosses no other.
// A label that has no room on one line is tried on two.
func (p *Plot) labelGuide(column int, label string) {
	for _, lines := range [][]string{{label}, strings.SplitN(label, " ", 2)} {
		width := 0
		for _, line := range lines {
			width = max(width, p.look.Width(line))
		}
		for _, start := range []int{column + 1, column - width} {
			if top, found := p.area.highestRoom(start, width, len(lines)); found {
				for i, line := range lines {
					p.area.write(start, top-i, line, Quiet)
				}
				return
			}
		}
	}
}

// highestRoom returns the top row of the highest box in some columns that is free of all but shade.
func (c *canvas) highestRoom(column, width, height int) (top int, found bool) {
	rows := 0
	for row := c.height - 1; row >= 0; row-- {
		rows++
		if !c.free(column, row, width) || c.clutter(column, row, width, guideLayer) > 0 {
			rows = 0
		}
		if rows == height {
			return row + height - 1, true
		}
	}
	return 0, false
}

// Cursor is a point of a plot, with what the chart shows there.
type Cursor struct {
	At      chart.Point
	Reading chart.Reading
}

func (p *Plot) drawCursor(area *canvas, cursor Cursor) {
	column := p.column(cursor.At.X)
	avoid := -1 // a row that the reading must not cover
	if p.chart.Regions != nil {
		avoid = min(max(nearest(p.level(cursor.At.Y)), 0), area.height-1)
		area.write(column, avoid, "┼", Strong)
	} else {
		drawGuide(area, column, "│", Plain)
		highlight(area, column)
	}
	lines := p.readingLines(cursor.Reading)
	left, top := placeBox(area, column, avoid, lines)
	for i, line := range lines {
		at := left
		for _, piece := range line.pieces {
			at = area.write(at, top-i, piece.text, piece.ink)
		}
	}
}

// highlight shows the curves in a column in the cursor's ink.
func highlight(area *canvas, column int) {
	for row := range area.height {
		spot := area.at(column, row)
		if spot != nil && spot.layer == curveLayer {
			spot.code = area.look.codes[Strong]
		}
	}
}

// piece is words in one ink.
type piece struct {
	text string
	ink  Ink
}

type boxLine struct {
	pieces []piece
	width  int
}

// readingLines sets a reading in lines of one width: a value on each if the area is tall, and
// else as many as fit.
func (p *Plot) readingLines(reading chart.Reading) []boxLine {
	const tall = 3 // times as high as the lines are
	pieces := []piece{{reading.Place, Strong}}
	for _, value := range reading.Values {
		pieces = append(pieces, piece{value.Text, pens[value.Role].ink})
	}
	stacked := p.area.height >= tall*len(pieces)
	var lines []boxLine
	widest := 0
	for _, next := range pieces {
		next.text = " " + p.look.Cut(next.text, p.area.width-2) + " "
		width := p.look.Width(next.text)
		if len(lines) == 0 || stacked || lines[len(lines)-1].width+width > p.area.width {
			lines = append(lines, boxLine{})
		}
		last := &lines[len(lines)-1]
		last.pieces, last.width = append(last.pieces, next), last.width+width
		widest = max(widest, last.width)
	}
	for i, line := range lines {
		padding := piece{strings.Repeat(" ", widest-line.width), Plain}
		lines[i] = boxLine{append(line.pieces, padding), widest}
	}
	return lines[:min(len(lines), p.area.height)]
}

// placeBox returns the top left corner for lines: beside a column if they fit, at the top or the
// bottom, wherever they hide least.
func placeBox(area *canvas, column, avoidRow int, lines []boxLine) (left, top int) {
	width, height := lines[0].width, len(lines)
	least := -1
	for _, row := range []int{area.height - 1, height - 1} {
		for _, start := range []int{column + 1, column - width} {
			start = min(max(start, 0), area.width-width)
			hidden := 0
			for i := range height {
				hidden += area.clutter(start, row-i, width, curveLayer)
				if column >= start && column < start+width && row-i == avoidRow {
					hidden += width
				}
			}
			if least < 0 || hidden < least {
				left, top, least = start, row, hidden
			}
		}
	}
	return left, top
}
