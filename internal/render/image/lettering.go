package image

import (
	"bytes"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"mdptui/internal/render/chart"
	"mdptui/internal/render/terminal"
	"mdptui/internal/text"
)

// Sizes of type.
const (
	captionSize = 12
	titleSize   = 11
	labelSize   = 10
	smallSize   = 9
	markSize    = 8
)

// lineLength is about how many letters fit across the page.
const lineLength = 110

func lettering(size vg.Length, colour color.Color, align draw.XAlignment) draw.TextStyle {
	return draw.TextStyle{
		Color: colour, Font: font.From(plot.DefaultFont, size), Handler: plot.DefaultTextHandler,
		XAlign: align, YAlign: draw.YTop,
	}
}

// writeCentred writes a line at the top of an area, and takes its room from the area.
func writeCentred(area *draw.Canvas, size vg.Length, colour color.Color, line string) {
	top := vg.Point{X: area.Center().X, Y: area.Max.Y}
	area.FillText(lettering(size, colour, draw.XCenter), top, printable(line, lineLength))
	area.Max.Y -= lineHeight
}

func noteLines(c chart.Chart) []string {
	if c.Note == "" {
		return nil
	}
	return terminal.Look{}.Wrap(c.Note, lineLength)
}

// unprintable replaces the program's signs that the font lacks, and what XML does not allow.
var unprintable = strings.NewReplacer("⁻", "−", "⁺", "+", "\ufffd", "?", "\ufffe", "?", "\uffff", "?")

// printable returns a text that is safe in any format, of at most so many letters.
func printable(s string, length int) string {
	letters := []rune(unprintable.Replace(norm.NFC.String(text.Safe(s))))
	if len(letters) > length {
		return string(letters[:max(length-1, 0)]) + "…"
	}
	return string(letters)
}

// withFallbackFonts names fonts of the same widths in an SVG, for where its own is missing.
func withFallbackFonts(svg []byte) []byte {
	const own = `"font-family:Liberation Serif`
	return bytes.ReplaceAll(svg, []byte(own+";"), []byte(own+",Times New Roman,Times,serif;"))
}

// missingLetters gathers the letters that the font lacks, each once.
type missingLetters []string

func (m missingLetters) warnings(format string) []string {
	const mostListed = 12
	if len(m) == 0 {
		return nil
	}
	listed := strings.Join(m[:min(len(m), mostListed)], " ")
	if len(m) > mostListed {
		listed += fmt.Sprintf(" and %d more", len(m)-mostListed)
	}
	return []string{fmt.Sprintf("The %s's font lacks %s, so a question mark stands for each. "+
		"Export to .svg to keep them.", strings.ToUpper(format), listed)}
}

// checkedPage is a page that has only the letters of its own font, and notes any other.
type checkedPage struct {
	vg.CanvasWriterTo
	missing *missingLetters
}

func (p checkedPage) FillString(face font.Face, at vg.Point, s string) {
	p.CanvasWriterTo.FillString(face, at, strings.Map(func(letter rune) rune {
		if glyph, err := face.Face.GlyphIndex(nil, letter); err == nil && glyph != 0 {
			return letter
		}
		if !slices.Contains(*p.missing, string(letter)) {
			*p.missing = append(*p.missing, string(letter))
		}
		return '?'
	}, s))
}

// pdfPage is a PDF page. It can hold text only in Windows-1252, so it draws any other as outlines.
type pdfPage struct{ vg.CanvasWriterTo }

func (p pdfPage) FillString(face font.Face, at vg.Point, s string) {
	if encoded, err := charmap.Windows1252.NewEncoder().String(s); err == nil {
		p.CanvasWriterTo.FillString(face, at, encoded)
		return
	}
	for _, letter := range s {
		outline := outlineOf(face, letter, at)
		if len(outline) > 0 {
			p.Fill(outline)
		}
		at.X += face.Width(string(letter))
	}
}

// outlineOf returns the shape of a letter that starts at a point of the baseline.
func outlineOf(face font.Face, letter rune, at vg.Point) (path vg.Path) {
	const em = 1000 // the size at which to load it, large enough that its rounding does not show
	glyph, _ := face.Face.GlyphIndex(nil, letter)
	segments, _ := face.Face.LoadGlyph(nil, glyph, fixed.I(em), nil) // none, if it cannot be read
	scale := face.Font.Size / vg.Length(fixed.I(em))
	for _, segment := range segments {
		var points [3]vg.Point
		for i, p := range segment.Args {
			points[i] = vg.Point{X: at.X + scale*vg.Length(p.X), Y: at.Y - scale*vg.Length(p.Y)}
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(points[0])
		case sfnt.SegmentOpLineTo:
			path.Line(points[0])
		case sfnt.SegmentOpQuadTo: // a PDF has only cubics
			const pull = 2.0 / 3
			from, via, to := path[len(path)-1].Pos, points[0], points[1]
			path.CubeTo(from.Add(via.Sub(from).Scale(pull)), to.Add(via.Sub(to).Scale(pull)), to)
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(points[0], points[1], points[2])
		}
	}
	return path
}
