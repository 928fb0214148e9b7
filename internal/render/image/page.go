// Package image draws charts to SVG, PNG and PDF files.
package image

import (
	"bytes"
	"image/color"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"mdptui/internal/render/chart"
	"mdptui/internal/render/terminal"
	"mdptui/internal/store/atomicfile"
	"mdptui/internal/text"
)

const (
	pageWidth   = 6.5 * vg.Inch
	panelHeight = 2.9 * vg.Inch
	margin      = 10
	lineHeight  = 14
)

// western is a PDF page. Its fonts hold only Windows-1252, which the text must be turned into.
type western struct{ *vgpdf.Canvas }

func (w western) FillString(face font.Face, at vg.Point, s string) {
	var encoded []byte
	for _, r := range s {
		spelled := string(r)
		if _, fits := charmap.Windows1252.EncodeRune(r); !fits {
			spelled = terminal.Look{ASCII: true}.Text(spelled)
		}
		for _, r := range spelled {
			b, _ := charmap.Windows1252.EncodeRune(r)
			encoded = append(encoded, b)
		}
	}
	w.Canvas.FillString(face, at, string(encoded))
}

// Charts writes plots one above the other, under a caption.
func Charts(path, caption string, charts []chart.Chart) error {
	lines := strings.Split(caption, "\n")
	height := 2*margin + lineHeight*vg.Length(len(lines))
	for _, c := range charts {
		height += heightOf(c)
	}
	var page vg.CanvasWriterTo
	switch Format(path) {
	case "svg":
		page = vgsvg.New(pageWidth, height)
	case "pdf":
		page = western{vgpdf.New(pageWidth, height)}
	default:
		page = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(pageWidth, height), vgimg.UseDPI(300))}
	}
	area := draw.New(page)
	area.SetColor(color.White)
	area.Fill(area.Path())
	area = draw.Crop(area, margin, -margin, margin, -margin)
	for i, line := range lines {
		area.FillText(lettering(vg.Length(12-2*min(i, 1)), draw.XCenter), vg.Point{X: area.Center().X, Y: area.Max.Y}, printable(line, 100))
		area.Max.Y -= lineHeight
	}
	for _, c := range charts {
		panel := area
		panel.Min.Y, panel.Max.Y = area.Max.Y-heightOf(c), area.Max.Y-margin
		if area.Max.Y = panel.Min.Y; c.Table != nil {
			drawTable(panel, c)
		} else {
			drawGraph(panel, c)
		}
	}
	var out bytes.Buffer
	if _, err := page.WriteTo(&out); err != nil {
		return err
	}
	data := out.Bytes()
	if Format(path) == "svg" { // name a font of the same widths for where this one is missing
		data = bytes.ReplaceAll(data, []byte(`"font-family:Liberation Serif;`), []byte(`"font-family:Liberation Serif,Times New Roman,Times,serif;`))
	}
	return atomicfile.Write(path, data)
}

func lettering(size vg.Length, align draw.XAlignment) draw.TextStyle {
	return draw.TextStyle{Color: color.Black, Font: font.From(plot.DefaultFont, size), Handler: plot.DefaultTextHandler, XAlign: align, YAlign: draw.YTop}
}

// printable returns text of at most a length, without the signs that the plots' font lacks.
func printable(s string, length int) string {
	s = strings.NewReplacer("⁻", "−", "⁺", "+", "\ufffd", "?", "\ufffe", "?", "\uffff", "?").Replace(text.Safe(s))
	if runes := []rune(s); len(runes) > length {
		return string(runes[:length-1]) + "…"
	}
	return s
}

// Format returns the extension of a path, in lower case and without its point.
func Format(path string) string { return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")) }
