package terminal

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// layer orders what is drawn. A cell has one colour, so it shows only its highest layer.
type layer uint8

const (
	blank       layer = iota
	shadeLayer        // the inside of a band
	guideLayer        // upright lines
	fadedLayer        // earlier iterates
	edgeLayer         // the edges of a band
	meshLayer         // the mesh, where it has no row of its own
	curveLayer        // curves and bars, whose dots merge where they meet
	symbolLayer       // points and words
)

// A braille character is a grid of dots.
const (
	dotsAcross = 2
	dotsUp     = 4
	noDots     = '⠀'
)

// dotBits gives the bit of each dot in a braille character, by row from the bottom and column.
var dotBits = [dotsUp][dotsAcross]uint8{{0x40, 0x80}, {0x04, 0x20}, {0x02, 0x10}, {0x01, 0x08}}

// brush is a style's escape and the layer that it draws on.
type brush struct {
	code  string
	layer layer
}

type cell struct {
	brush
	// glyph is a character. Without one, the cell shows its dots.
	glyph string
	dots  uint8
	// tinted gives it the canvas's tint, and covered says that a wide glyph before it fills it.
	tinted, covered bool
}

// canvas is a grid of cells, with row 0 at the bottom. What falls outside it is dropped.
type canvas struct {
	look          Look
	width, height int
	cells         []cell
	tint          string // the escape of a tinted cell's background
}

func (l Look) newCanvas(width, height int) *canvas {
	c := &canvas{look: l, width: width, height: height, cells: make([]cell, width*height)}
	if l.palette != nil && l.palette.tint != "" {
		c.tint = background(l.palette.tint)
	}
	return c
}

func (c *canvas) clone() *canvas {
	twin := *c
	twin.cells = slices.Clone(c.cells)
	return &twin
}

func (c *canvas) brush(ink Ink, on layer) brush { return brush{c.look.codes[ink], on} }

// at returns a cell, or nil outside the canvas.
func (c *canvas) at(column, row int) *cell {
	if column < 0 || column >= c.width || row < 0 || row >= c.height {
		return nil
	}
	return &c.cells[row*c.width+column]
}

// dot draws one dot, counted from the bottom left.
func (c *canvas) dot(x, y int, b brush) {
	if x < 0 || y < 0 {
		return
	}
	spot := c.at(x/dotsAcross, y/dotsUp)
	if spot == nil || spot.layer > b.layer {
		return
	}
	if spot.layer < b.layer {
		spot.dots = 0
	}
	spot.brush, spot.glyph = b, ""
	spot.dots |= dotBits[y%dotsUp][x%dotsAcross]
}

// onCurve reports whether a curve has a dot at a place.
func (c *canvas) onCurve(x, y int) bool {
	spot := c.at(x/dotsAcross, y/dotsUp)
	return x >= 0 && y >= 0 && spot != nil && spot.layer == curveLayer &&
		spot.dots&dotBits[y%dotsUp][x%dotsAcross] != 0
}

// set draws a glyph that is one cell wide.
func (c *canvas) set(column, row int, glyph string, b brush) {
	spot := c.at(column, row)
	if spot == nil || spot.layer > b.layer {
		return
	}
	// Half of a wide glyph cannot stay.
	if spot.covered {
		c.at(column-1, row).glyph = " "
	}
	next := c.at(column+1, row)
	if next != nil && next.covered {
		next.glyph, next.covered = " ", false
	}
	*spot = cell{brush: b, glyph: c.look.Text(glyph), tinted: spot.tinted}
}

// write draws words over all else, and returns the column after them.
func (c *canvas) write(column, row int, words string, ink Ink) int {
	b := c.brush(ink, symbolLayer)
	for rest := c.look.Text(words); rest != ""; {
		glyph, width := ansi.FirstGraphemeCluster(rest, ansi.GraphemeWidth)
		rest = rest[len(glyph):]
		if width == 0 || c.at(column, row) == nil || c.at(column+width-1, row) == nil {
			column += width
			continue
		}
		c.set(column, row, glyph, b)
		if width > 1 {
			c.set(column+1, row, " ", b)
			c.at(column+1, row).covered = true
		}
		column += width
	}
	return column
}

// clutter counts the cells of a run that hold a layer or a higher one, or are off the canvas.
func (c *canvas) clutter(column, row, width int, from layer) (count int) {
	for i := range width {
		spot := c.at(column+i, row)
		if spot == nil || spot.layer >= from {
			count++
		}
	}
	return count
}

// free reports whether words fit in a run of cells, and touch no curve or other words.
func (c *canvas) free(column, row, width int) bool {
	from, to := max(column-1, 0), min(column+width+1, c.width)
	touches := c.clutter(from, row, to-from, curveLayer) > 0
	return !touches && c.clutter(column, row, width, edgeLayer) == 0
}

// line returns a row as text. It changes style only where that shows.
func (c *canvas) line(row int) string {
	var out strings.Builder
	code, tinted := "", false
	for _, spot := range c.cells[row*c.width : (row+1)*c.width] {
		if spot.covered {
			continue
		}
		unseen := spot.layer == blank && c.look.palette != nil && !strings.Contains(code, "[48;")
		if unseen {
			spot.code = code
		}
		if spot.code != code || spot.tinted != tinted {
			if code != "" || tinted {
				out.WriteString(reset)
			}
			code, tinted = spot.code, spot.tinted
			out.WriteString(code)
			if tinted {
				out.WriteString(c.tint)
			}
		}
		spot.writeTo(&out)
	}
	if code != "" || tinted {
		out.WriteString(reset)
	}
	return out.String()
}

func (c cell) writeTo(out *strings.Builder) {
	switch {
	case c.glyph != "":
		out.WriteString(c.glyph)
	case c.dots != 0:
		out.WriteRune(noDots + rune(c.dots))
	default:
		out.WriteByte(' ')
	}
}
