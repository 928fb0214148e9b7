package pane

import (
	"strings"

	"mdptui/internal/render/terminal"
)

// Box is a pane with a border and a title.
type Box struct {
	// Title and Note are plain, and Legend is painted.
	Title, Note, Legend string
	// Height counts the lines inside the border, those of Spill included.
	Height int
	// Lines are the content. They are cut or padded to fit.
	Lines []string
	// Active lights the border: the keys go to this box.
	Active bool
}

// heading returns what stands at each end of the top border, and what finds no room there.
func (b Box) heading(look terminal.Look, inner int) (title, legend, spill string) {
	ink := terminal.Strong
	if b.Active {
		ink = terminal.Heading
	}
	if b.Title != "" {
		title = " " + look.Paint(ink, look.Cut(b.Title, inner-2)) + " "
	}
	if b.Note != "" {
		note := look.Paint(terminal.Quiet, b.Note) + " "
		if look.Width(title+note) <= inner {
			title += note
		} else {
			spill = " " + note
		}
	}
	if b.Legend != "" {
		legend = " " + b.Legend + " "
		if look.Width(title+legend) > inner {
			legend, spill = "", spill+legend
		}
	}
	return title, legend, spill
}

// Spill counts the lines that the note and the legend take inside a box of a width: 0 or 1.
func (b Box) Spill(look terminal.Look, width int) int {
	_, _, spill := b.heading(look, width-2)
	if spill != "" {
		return 1
	}
	return 0
}

// Stack draws boxes one above the other. They share their borders, and the last has a label.
func Stack(look terminal.Look, width int, label string, boxes ...Box) string {
	border, inner := look.Border(), width-2
	var lines []string
	left, right := border.TopLeft, border.TopRight
	above := false // whether the box above is active
	for _, box := range boxes {
		title, legend, spill := box.heading(look, inner)
		lines = append(lines, rule(look, box.Active || above, inner, left, title, legend, right))
		content := box.Lines
		if spill != "" {
			content = append([]string{spill}, content...)
		}
		side := look.Paint(edgeInk(box.Active), border.Left)
		for _, line := range look.Block(content, inner, box.Height) {
			lines = append(lines, side+line+side)
		}
		left, right, above = border.MiddleLeft, border.MiddleRight, box.Active
	}
	bottom := rule(look, above, inner, border.BottomLeft, look.Cut(label, inner), "",
		border.BottomRight)
	return strings.Join(append(lines, bottom), "\n")
}

// rule draws a level border between two corners, with some words at each end.
func rule(look terminal.Look, active bool, inner int, left, start, end, right string) string {
	ink := edgeInk(active)
	fill := strings.Repeat(look.Border().Top, max(inner-look.Width(start+end), 0))
	return look.Paint(ink, left) + start + look.Paint(ink, fill) + end + look.Paint(ink, right)
}

func edgeInk(active bool) terminal.Ink {
	if active {
		return terminal.Accent
	}
	return terminal.Faint
}
