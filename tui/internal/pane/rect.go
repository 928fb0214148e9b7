// Package pane lays out the screen: rectangles, titled boxes, and text drawn over other text.
package pane

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"mdptui/internal/render/terminal"
)

// Rect is a rectangle of cells. X and Y count from 0 at the top left.
type Rect struct{ X, Y, Width, Height int }

// Bottom returns the first row below the rectangle.
func (r Rect) Bottom() int { return r.Y + r.Height }

// Holds reports whether the mouse is in the rectangle.
func (r Rect) Holds(mouse tea.MouseMsg) bool {
	return mouse.X >= r.X && mouse.X < r.X+r.Width && mouse.Y >= r.Y && mouse.Y < r.Bottom()
}

// Local returns a mouse event with its place counted from the rectangle's top left.
func (r Rect) Local(mouse tea.MouseMsg) tea.MouseMsg {
	mouse.X -= r.X
	mouse.Y -= r.Y
	return mouse
}

// Inside returns what a border leaves of the rectangle.
func (r Rect) Inside() Rect {
	return Rect{r.X + 1, r.Y + 1, max(r.Width-2, 0), max(r.Height-2, 0)}
}

// Centred returns a rectangle of at most a size, in the middle of this one.
func (r Rect) Centred(width, height int) Rect {
	width, height = min(width, r.Width), min(height, r.Height)
	return Rect{r.X + (r.Width-width)/2, r.Y + (r.Height-height)/2, width, height}
}

// Foot returns the last rows of the rectangle.
func (r Rect) Foot(height int) Rect {
	height = min(height, r.Height)
	return Rect{r.X, r.Bottom() - height, r.Width, height}
}

// IsClick reports whether the left button was pressed.
func IsClick(mouse tea.MouseMsg) bool {
	return mouse.Action == tea.MouseActionPress && mouse.Button == tea.MouseButtonLeft
}

// Wheel returns 1 if the wheel turned down, −1 if it turned up, and otherwise 0.
func Wheel(mouse tea.MouseMsg) int {
	switch mouse.Button {
	case tea.MouseButtonWheelDown:
		return 1
	case tea.MouseButtonWheelUp:
		return -1
	}
	return 0
}

// LabelAt returns which of some labels, drawn one after the other, covers a column.
// It is −1 if none does.
func LabelAt(labels []string, x int) int {
	for i, label := range labels {
		width := ansi.StringWidth(label)
		if x >= 0 && x < width {
			return i
		}
		x -= width
	}
	return -1
}

// Scroll returns the first of count rows to show in a height. It moves from
// the present one, top, no further than brings the rows from..to into sight.
func Scroll(top, from, to, count, height int) int {
	top = min(max(top, to-height+1), from)
	return max(min(top, count-height), 0)
}

// Overlay draws a block over the lines of a screen, at a place.
func Overlay(look terminal.Look, screen []string, block string, at Rect) {
	for i, line := range look.Block(strings.Split(block, "\n"), at.Width, at.Height) {
		under := screen[at.Y+i]
		// A wide letter that an edge cuts in two gives way to a space.
		left := look.Fit(ansi.Truncate(under, at.X, ""), at.X)
		right := ansi.TruncateLeft(under, at.X+at.Width, "")
		if ansi.StringWidth(right) > ansi.StringWidth(under)-at.X-at.Width && right != "" {
			right = ansi.TruncateLeft(under, at.X+at.Width+1, " ")
		}
		screen[at.Y+i] = left + line + right
	}
}

// Paragraph wraps plain words to a width, in at most a number of lines, and paints them.
func Paragraph(look terminal.Look, ink terminal.Ink, words string, width, most int) []string {
	if words == "" || most < 1 {
		return nil
	}
	lines := look.Wrap(strings.ReplaceAll(words, "\n", "; "), width)
	if len(lines) > most {
		lines = append(lines[:most-1], look.Cut(strings.Join(lines[most-1:], " "), width))
	}
	for i, line := range lines {
		lines[i] = look.Paint(ink, line)
	}
	return lines
}

// Indent puts a space before each line.
func Indent(lines []string) []string {
	indented := make([]string, len(lines))
	for i, line := range lines {
		indented[i] = " " + line
	}
	return indented
}
