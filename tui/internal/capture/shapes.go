//go:build unix

package main

import "image/color"

const (
	dotRadius  = 1.55
	firstDots  = '⠀'
	lastDots   = '⣿'
	middleX    = 4.5 // of a cell: the middle of a pixel, so that thin lines are sharp
	middleY    = 9.5
	dashedPart = 0.6
)

// dotPlaces gives the column and the row of each bit of a braille character.
var dotPlaces = [8][2]float64{{0, 0}, {0, 1}, {0, 2}, {1, 0}, {1, 1}, {1, 2}, {0, 3}, {1, 3}}

// The middles of a cell's sides.
var (
	west, east   = point{0, middleY}, point{cellWidth, middleY}
	north, south = point{middleX, 0}, point{middleX, cellHeight}
	centre       = point{middleX, middleY}
)

// boxLines gives the pairs of points that each box-drawing character joins. A pair that is not
// in line with the centre is a rounded corner.
var boxLines = map[rune][][2]point{
	'─': {{west, east}}, '│': {{north, south}}, '╴': {{west, centre}}, '╶': {{centre, east}},
	'╭': {{south, east}}, '╮': {{south, west}}, '╰': {{north, east}}, '╯': {{north, west}},
	'┌': {{south, centre}, {centre, east}}, '┐': {{south, centre}, {west, centre}},
	'└': {{north, centre}, {centre, east}}, '┘': {{north, centre}, {west, centre}},
	'├': {{north, south}, {centre, east}}, '┤': {{north, south}, {west, centre}},
	'┬': {{west, east}, {centre, south}}, '┴': {{west, east}, {north, centre}},
	'┼': {{west, east}, {north, south}},
}

// dashedLines gives the ends of each dashed character, and its number of dashes.
var dashedLines = map[rune]struct {
	from, to point
	dashes   int
}{
	'╌': {west, east, 2}, '┄': {west, east, 3}, '┈': {west, east, 4},
	'╎': {north, south, 2}, '┆': {north, south, 3}, '┊': {north, south, 4},
}

// blocks gives the rows of a cell that each block character fills, as shares, and its strength.
var blocks = map[rune]struct{ top, bottom, strength float64 }{
	'█': {0, 1, 1}, '▀': {0, 0.5, 1}, '▄': {0.5, 1, 1},
	'░': {0, 1, 0.25}, '▒': {0, 1, 0.5}, '▓': {0, 1, 0.75},
}

func (a point) plus(b point) point { return point{a.x + b.x, a.y + b.y} }

// towards returns the point that lies a share of the way to another.
func (a point) towards(b point, share float64) point {
	return point{a.x + share*(b.x-a.x), a.y + share*(b.y-a.y)}
}

// addShape adds a character as shapes, and reports whether it is one that can be.
func (p *picture) addShape(glyph rune, corner point, ink color.RGBA) bool {
	if glyph >= firstDots && glyph <= lastDots {
		for bit, place := range dotPlaces {
			if (glyph-firstDots)>>bit&1 == 1 {
				at := point{(place[0] + 0.5) * cellWidth / 2, (place[1] + 0.5) * cellHeight / 4}
				p.dots = append(p.dots, dot{corner.plus(at), ink})
			}
		}
		return true
	}
	if block, found := blocks[glyph]; found {
		from, to := point{0, block.top * cellHeight}, point{cellWidth, block.bottom * cellHeight}
		p.addBox(box{corner.plus(from), corner.plus(to), blend(p.paper, ink, block.strength)})
		return true
	}
	line, dashed := dashedLines[glyph]
	for dash := range line.dashes {
		from := corner.plus(line.from.towards(line.to, float64(dash)/float64(line.dashes)))
		to := corner.plus(line.from.towards(line.to, (float64(dash)+dashedPart)/float64(line.dashes)))
		p.strokes = append(p.strokes, stroke{from, from, to, ink})
	}
	for _, ends := range boxLines[glyph] {
		from, to := corner.plus(ends[0]), corner.plus(ends[1])
		p.strokes = append(p.strokes, stroke{from, corner.plus(centre), to, ink})
	}
	return dashed || boxLines[glyph] != nil
}
