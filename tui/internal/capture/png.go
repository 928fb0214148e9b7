//go:build unix

package main

import (
	"bytes"
	"os"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationmonobold"
	"codeberg.org/go-fonts/liberation/liberationmonoregular"
	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
)

// defaultFont has every symbol of the workbench. Its bold twin is looked for beside it.
const defaultFont = "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf"

// loadFace reads a font from a file, or else takes a built-in one, which lacks a few symbols.
func loadFace(path string, builtIn []byte) (font.Face, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		data = builtIn
	}
	parsed, err := opentype.Parse(data)
	if err != nil {
		return nil, err
	}
	const dotsPerInch = 72 // which makes a point a pixel
	return opentype.NewFace(parsed, &opentype.FaceOptions{Size: fontSize, DPI: dotsPerInch})
}

func (p *picture) png(fontPath string) ([]byte, error) {
	regular, err := loadFace(fontPath, liberationmonoregular.TTF)
	if err != nil {
		return nil, err
	}
	bold, err := loadFace(strings.TrimSuffix(fontPath, ".ttf")+"-Bold.ttf", liberationmonobold.TTF)
	if err != nil {
		return nil, err
	}
	page := gg.NewContext(p.width, p.height)
	page.SetColor(p.paper)
	page.Clear()
	p.paintShapes(page)
	faces := map[bool]font.Face{false: regular, true: bold}
	for _, l := range p.letters {
		page.SetColor(l.colour)
		page.SetFontFace(faces[l.bold])
		page.DrawString(l.glyph, l.at.x, l.at.y)
	}
	var out bytes.Buffer
	err = page.EncodePNG(&out)
	return out.Bytes(), err
}

func (p *picture) paintShapes(page *gg.Context) {
	for _, b := range p.boxes {
		page.SetColor(b.colour)
		page.DrawRectangle(b.from.x, b.from.y, b.to.x-b.from.x, b.to.y-b.from.y)
		page.Fill()
	}
	page.SetLineCapButt()
	for _, s := range p.strokes {
		page.SetColor(s.colour)
		page.MoveTo(s.from.x, s.from.y)
		page.QuadraticTo(s.via.x, s.via.y, s.to.x, s.to.y)
		page.Stroke()
	}
	for _, d := range p.dots {
		page.SetColor(d.colour)
		page.DrawCircle(d.at.x, d.at.y, dotRadius)
		page.Fill()
	}
}
