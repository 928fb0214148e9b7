// Package terminal draws text, tables and charts for a terminal, in lines of an exact size.
package terminal

import (
	"io"
	"os"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"
)

// Ink is a purpose for which text is styled.
type Ink uint8

// The inks. None carries meaning alone: each has a mark or a word with it.
const (
	Plain Ink = iota
	Quiet
	Strong
	Accent
	Second
	Third
	Good
	Bad
	inks
)

// Look is what the terminal can show. The zero value is plain Unicode text.
type Look struct {
	ASCII bool
	codes [inks][2]string // the escapes before and after styled text
	// Cursor is the style of a text cursor.
	Cursor lipgloss.Style
}

// palettes give the 256-colour code of each ink. The one for an unknown background is readable on both.
var palettes = map[string][inks]string{
	"":      {Quiet: "244", Accent: "32", Second: "166", Third: "134", Good: "28", Bad: "197"},
	"dark":  {Quiet: "247", Accent: "75", Second: "215", Third: "183", Good: "114", Bad: "210"},
	"light": {Quiet: "241", Accent: "25", Second: "130", Third: "90", Good: "22", Bad: "160"},
}

var sixteen = [inks]string{Accent: "6", Second: "5", Third: "2", Good: "2", Bad: "1"}

// ForTerminal chooses colours from the environment alone, and never asks the terminal.
func ForTerminal(theme string, ascii bool) Look {
	l := Look{ASCII: ascii || !UnicodeLocale()}
	if _, background, found := strings.Cut(os.Getenv("COLORFGBG"), ";"); found && theme == "" {
		if theme = "dark"; strings.HasSuffix(background, "15") || strings.HasSuffix(background, "7") {
			theme = "light"
		}
	}
	term, renderer := os.Getenv("TERM"), lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(termenv.ANSI256)
	renderer.SetHasDarkBackground(theme != "light")
	palette := palettes[theme]
	switch {
	case os.Getenv("NO_COLOR") != "" || term == "dumb" || strings.HasPrefix(term, "vt"):
		palette = [inks]string{}
	case !strings.Contains(term, "256") && !strings.Contains(term, "direct") && os.Getenv("COLORTERM") == "":
		if palette = sixteen; theme == "light" {
			palette[Accent] = "4"
		}
	}
	for ink := range inks {
		style := renderer.NewStyle().Bold(ink == Strong || ink == Bad)
		if palette[ink] != "" {
			style = style.Foreground(lipgloss.Color(palette[ink]))
		}
		l.codes[ink][0], l.codes[ink][1], _ = strings.Cut(style.Render("X"), "X")
	}
	l.Cursor = renderer.NewStyle()
	return l
}

// Text returns s in the characters that the terminal has.
func (l Look) Text(s string) string {
	if l.ASCII {
		return pureASCII(s)
	}
	return s
}

// Paint styles a text of one line.
func (l Look) Paint(ink Ink, s string) string {
	if s == "" {
		return ""
	}
	return l.codes[ink][0] + l.Text(s) + l.codes[ink][1]
}

// Width counts the cells that a text takes.
func (l Look) Width(s string) int { return ansi.StringWidth(l.Text(s)) }

// Cut shortens a text to at most a width.
func (l Look) Cut(s string, width int) string {
	if s = l.Text(s); ansi.StringWidth(s) <= width {
		return s
	}
	return ansi.Truncate(s, max(width, 0), l.Text("…"))
}

// Fit cuts or pads a text to exactly a width.
func (l Look) Fit(s string, width int) string {
	s = l.Cut(s, width)
	return s + strings.Repeat(" ", max(width-ansi.StringWidth(s), 0))
}

// Wrap breaks plain text into lines of at most a width.
func (l Look) Wrap(s string, width int) (lines []string) {
	for paragraph := range strings.SplitSeq(l.Text(s), "\n") {
		line := ""
		for word := range strings.FieldsSeq(paragraph) {
			if line != "" && ansi.StringWidth(line)+1+ansi.StringWidth(word) > width {
				lines, line = append(lines, line), ""
			}
			parts := strings.Split(ansi.Hardwrap(strings.TrimPrefix(line+" "+word, " "), max(width, 2), true), "\n")
			lines, line = append(lines, parts[:len(parts)-1]...), parts[len(parts)-1]
		}
		lines = append(lines, line)
	}
	return lines
}

// Block cuts or pads lines to exactly a width and a height.
func (l Look) Block(lines []string, width, height int) []string {
	block := make([]string, max(height, 0))
	for i := range block {
		if i < len(lines) {
			block[i] = lines[i]
		}
		block[i] = l.Fit(block[i], width)
	}
	return block
}

// Bar draws a share from 0 to 1.
func Bar(share float64, width int) string {
	full := int(min(max(share, 0), 1) * float64(width))
	return strings.Repeat("█", full) + strings.Repeat("░", width-full)
}
