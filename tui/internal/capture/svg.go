//go:build unix

package main

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"maps"
	"slices"
	"strings"
)

// svgStart takes the width, the height, the size of the font and the colour of the paper.
const svgStart = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %[1]d %[2]d"
font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="%[3]d">
<rect width="%[1]d" height="%[2]d" rx="8" fill="%[4]s"/>
`

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func (a point) String() string { return fmt.Sprintf("%.5g %.5g", a.x, a.y) }

// svg writes the picture with one path for each colour of line or dot, which keeps it small.
func (p *picture) svg() []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, svgStart, p.width, p.height, fontSize, hex(p.paper))
	for _, b := range p.boxes {
		fmt.Fprintf(&out, `<path d="M%sH%gV%gH%gz" fill="%s" shape-rendering="crispEdges"/>`+"\n",
			b.from, b.to.x, b.to.y, b.from.x, hex(b.colour))
	}
	lines, dots := map[string]string{}, map[string]string{}
	for _, s := range p.strokes {
		lines[hex(s.colour)] += s.path()
	}
	for _, d := range p.dots {
		dots[hex(d.colour)] += "M" + d.at.String() + "h.01"
	}
	writePaths(&out, lines, `stroke-width="1"`)
	writePaths(&out, dots, fmt.Sprintf(`stroke-width="%g" stroke-linecap="round"`, 2*dotRadius))
	for rest := p.letters; len(rest) > 0; {
		rest = rest[writeRun(&out, rest):]
	}
	out.WriteString("</svg>\n")
	return out.Bytes()
}

func (s stroke) path() string {
	switch {
	case s.from.y == s.to.y:
		return fmt.Sprintf("M%sH%.5g", s.from, s.to.x)
	case s.from.x == s.to.x:
		return fmt.Sprintf("M%sV%.5g", s.from, s.to.y)
	}
	return fmt.Sprintf("M%sQ%s %s", s.from, s.via, s.to)
}

func writePaths(out *bytes.Buffer, byColour map[string]string, attributes string) {
	for _, colour := range slices.Sorted(maps.Keys(byColour)) {
		fmt.Fprintf(out, `<path fill="none" stroke="%s" %s d="%s"/>`+"\n",
			colour, attributes, byColour[colour])
	}
}

// writeRun writes the first word that is in one style, and returns how many letters it took.
// Each word has its own place, so that any monospaced font keeps to the grid.
func writeRun(out *bytes.Buffer, letters []letter) (count int) {
	first := letters[0]
	var glyphs strings.Builder
	for _, l := range letters {
		follows := l.at == first.at.plus(point{x: float64(count * cellWidth)})
		if !follows || l.colour != first.colour || l.bold != first.bold {
			break
		}
		count++
		glyphs.WriteString(l.glyph)
	}
	weight := ""
	if first.bold {
		weight = ` font-weight="bold"`
	}
	escaped := html.EscapeString(glyphs.String())
	fmt.Fprintf(out, `<text x="%g" y="%g" fill="%s"%s>%s</text>`+"\n",
		first.at.x, first.at.y, hex(first.colour), weight, escaped)
	return count
}
