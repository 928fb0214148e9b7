package terminal

import "strings"

type cell struct {
	glyph rune
	ink   Ink
}

// canvas is a grid of characters, each one cell wide. Row 0 is at the top.
type canvas [][]cell

func newCanvas(width, height int) canvas {
	c := make(canvas, height)
	for row := range c {
		c[row] = make([]cell, width)
	}
	return c
}

func (c canvas) set(row, column int, glyph rune, ink Ink) {
	if row >= 0 && row < len(c) && column >= 0 && column < len(c[row]) {
		c[row][column] = cell{glyph, ink}
	}
}

// free reports whether a run of cells, and one on each side, is empty.
func (c canvas) free(row, column, width int) bool {
	if column < 0 || column+width > len(c[row]) {
		return false
	}
	for _, spot := range c[row][max(column-1, 0):min(column+width+1, len(c[row]))] {
		if spot.glyph != 0 && spot.glyph != guide {
			return false
		}
	}
	return true
}

func (c canvas) write(row, column int, s string, ink Ink) {
	for i, glyph := range []rune(s) {
		c.set(row, column+i, glyph, ink)
	}
}

func (c canvas) line(l Look, row int) string {
	var line, run strings.Builder
	ink := Plain
	for _, spot := range c[row] {
		if spot.glyph == 0 {
			spot = cell{' ', ink}
		}
		if spot.ink != ink {
			line.WriteString(l.Paint(ink, run.String()))
			run.Reset()
		}
		ink = spot.ink
		run.WriteRune(spot.glyph)
	}
	return line.String() + l.Paint(ink, run.String())
}
