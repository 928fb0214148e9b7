package input

import (
	"strings"
	"unicode"

	"mdptui/internal/render/terminal"
	"mdptui/internal/text"
)

// glyph is how a rune of the text is drawn.
type glyph struct {
	shown string
	width int
}

// glyphs returns one for each rune, and a blank for the cursor at the end.
func (m *Model) glyphs() []glyph {
	var glyphs []glyph
	for _, r := range text.Safe(m.Value()) + " " {
		g := glyph{string(r), 1}
		if r > unicode.MaxASCII {
			g = glyph{m.look.Text(g.shown), m.look.Width(g.shown)}
		}
		glyphs = append(glyphs, g)
	}
	return glyphs
}

// wrap cuts glyphs into lines of a width, after a space where there is one.
func wrap(glyphs []glyph, width int) []span {
	var lines []span
	for from := 0; from < len(glyphs); {
		to := fitting(glyphs, from, width)
		for cut := to; to < len(glyphs) && cut > from+1; cut-- {
			if glyphs[cut-1].shown == " " {
				to = cut
				break
			}
		}
		lines = append(lines, span{from, to})
		from = to
	}
	return lines
}

// fitting returns the end of the glyphs that fit in a width from an index on: at least one.
func fitting(glyphs []glyph, from, width int) int {
	to := from + 1
	width -= glyphs[from].width
	for to < len(glyphs) && glyphs[to].width <= width {
		width -= glyphs[to].width
		to++
	}
	return to
}

// visible returns at most a number of wrapped lines, which end no sooner than the cursor's.
func (m *Model) visible(glyphs []glyph, width, most int) []span {
	lines := wrap(glyphs, width)
	for len(lines) > most && lines[most-1].to <= m.text.Position() {
		lines = lines[1:]
	}
	return lines[:min(len(lines), most)]
}

// Lines draws the text wrapped to a width, in at most a number of lines.
func (m *Model) Lines(width, most int) []string {
	glyphs := m.glyphs()
	var lines []string
	for _, line := range m.visible(glyphs, width, max(most, 1)) {
		lines = append(lines, m.draw(glyphs, line))
	}
	return lines
}

// PointAt puts the cursor at a column and a line of what Lines draws.
func (m *Model) PointAt(x, y, width, most int) {
	glyphs := m.glyphs()
	lines := m.visible(glyphs, width, max(most, 1))
	line := lines[min(max(y, 0), len(lines)-1)]
	at := line.from
	for at < line.to-1 && glyphs[at].width <= x {
		x -= glyphs[at].width
		at++
	}
	m.selected = span{}
	m.text.SetCursor(at)
}

// View draws the text on one line of a width, scrolled to the cursor.
func (m *Model) View(width int) string {
	glyphs := m.glyphs()
	from := m.text.Position()
	room := width - glyphs[from].width
	for from > 0 && glyphs[from-1].width <= room {
		from--
		room -= glyphs[from].width
	}
	return m.draw(glyphs, span{from, fitting(glyphs, from, width)})
}

// draw paints a line, with the selection or else the cursor in reverse.
func (m *Model) draw(glyphs []glyph, line span) string {
	lit := m.selected
	if !m.HasSelection() {
		lit = span{m.text.Position(), m.text.Position() + 1}
	}
	var before, within, after strings.Builder
	for i := line.from; i < line.to; i++ {
		switch {
		case lit.holds(i):
			within.WriteString(glyphs[i].shown)
		case i < lit.from:
			before.WriteString(glyphs[i].shown)
		default:
			after.WriteString(glyphs[i].shown)
		}
	}
	return m.look.Paint(terminal.Strong, before.String()) +
		m.look.Paint(terminal.Selected, within.String()) +
		m.look.Paint(terminal.Strong, after.String())
}
