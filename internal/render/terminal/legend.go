package terminal

import (
	"cmp"
	"slices"
	"strings"

	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

// Key names what a chart draws in a style, each entry after a sample of it. A chart of one
// thing needs none.
func (l Look) Key(c chart.Chart, style Style) string {
	style = l.styleFor(c, style)
	frame, _ := c.Frame()
	var entries, behind []string
	entry := func(sample, name string) string { return sample + " " + l.Text(text.Safe(name)) }
	bars := 0
	for _, s := range c.Series {
		sample := l.Paint(pens[s.Role].ink, l.sample(s, style, bars))
		if s.Shape() == chart.Bars {
			bars++
		}
		switch {
		case s.Name == "" || slices.Contains(c.YNames, s.Name) || !c.Shows(s, frame.Y):
		case s.Role.Backdrop():
			behind = append(behind, entry(sample, s.Caption()))
		default:
			entries = append(entries, entry(sample, s.Caption()))
		}
	}
	for _, band := range c.Bands {
		if band.Name != "" {
			entries = append(entries, entry(l.Paint(edge, bandSample(style, bars)), band.Name))
		}
	}
	entries = append(entries, behind...)
	if len(c.Mesh) > 0 {
		entries = append(entries, entry(l.Paint(Second, meshGlyph), "mesh"))
	}
	if c.Regions != nil {
		for region, name := range c.Regions.Names {
			entries = append(entries, entry(l.regionSwatch(region, c.Regions), name))
		}
		if c.Regions.Control != nil && l.paintsRegions() {
			entries = append(entries, l.Paint(Quiet, "darker: more "+c.Regions.ControlCaption()))
		}
	} else if len(entries) == 1 && len(c.Series)+len(c.Bands) == 1 {
		return ""
	}
	return strings.Join(entries, "  ")
}

// sample returns a short piece of a series, which comes after so many series of bars.
func (l Look) sample(s chart.Series, style Style, bars int) string {
	pen := pens[s.Role]
	switch {
	case s.Shape() == chart.Points:
		return l.marker(s.Role)
	case s.Shape() == chart.Bars:
		return cmp.Or(l.barPattern(style, bars), "⣿")
	case style == Lines:
		across, _ := l.strokes(pen)
		return across
	case l.labelsCurve(s.Role):
		return "─" + pen.marker
	case pen.every > 1 || l.palette == nil && pen.layer == fadedLayer:
		return "┈"
	}
	return "─"
}

func bandSample(style Style, bars int) string {
	switch {
	case bars > 0:
		return "│"
	case style == Lines:
		return pens[chart.Bound].across
	}
	return "░"
}
