// Package terminal draws text, tables and charts for a terminal, in lines of an exact size.
package terminal

import (
	"io"
	"os"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// Look is what the terminal can show. The zero value is plain Unicode text.
type Look struct {
	// ASCII keeps all text to ASCII.
	ASCII bool

	renderer *lipgloss.Renderer
	palette  *palette
	codes    [inks]string // the escape that starts each ink
}

// ForTerminal chooses colours from the environment alone, and never asks the terminal.
// The theme is "dark", "light", or empty if the user has not said.
func ForTerminal(theme string, ascii bool) Look {
	if theme == "" {
		theme = themeOf(os.Getenv("COLORFGBG"))
	}
	l := Look{ASCII: ascii || !UnicodeLocale(), palette: paletteFor(theme)}
	l.renderer = newRenderer(termenv.ANSI256)
	for ink := range inks {
		l.codes[ink], _, _ = strings.Cut(l.Style(ink).Render("X"), "X")
	}
	return l
}

// themeOf reads the colours that some terminals announce, as in "15;0" for white on black.
func themeOf(colours string) string {
	_, background, found := strings.Cut(colours, ";")
	switch {
	case !found:
		return ""
	case strings.HasSuffix(background, "15") || strings.HasSuffix(background, "7"):
		return "light"
	}
	return "dark"
}

func paletteFor(theme string) *palette {
	term := os.Getenv("TERM")
	rich := strings.Contains(term, "256") || strings.Contains(term, "direct") ||
		os.Getenv("COLORTERM") != ""
	switch {
	case os.Getenv("NO_COLOR") != "" || term == "dumb" || strings.HasPrefix(term, "vt"):
		return nil
	case !rich && theme == "light":
		return &sixteenOnLight
	case !rich:
		return &sixteen
	case theme == "dark":
		return &onDark
	case theme == "light":
		return &onLight
	}
	return &onEither
}

// newRenderer returns one that never queries the terminal.
func newRenderer(profile termenv.Profile) *lipgloss.Renderer {
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(profile)
	renderer.SetHasDarkBackground(true)
	return renderer
}

// Style returns an ink as a lipgloss style.
func (l Look) Style(ink Ink) lipgloss.Style {
	renderer := l.renderer
	if renderer == nil {
		renderer = newRenderer(termenv.Ascii)
	}
	style := renderer.NewStyle()
	coloured := l.palette != nil && l.palette.inks[ink] != ""
	if coloured {
		style = style.Foreground(lipgloss.Color(l.palette.inks[ink]))
	}
	switch ink {
	case Strong, Heading, Warn, Bad:
		return style.Bold(true)
	case Selected:
		return style.Reverse(true)
	case Faint, edge, faded1: // dimmed where they have no colour of their own
		return style.Faint(!coloured)
	case shade, faded2, faded3: // no colour is faint on a background that is not known
		return style.Faint(l.palette == nil || l.palette.tint == "")
	default:
		return style
	}
}

// Border returns the lines of a box.
func (l Look) Border() lipgloss.Border {
	if l.ASCII {
		return lipgloss.ASCIIBorder()
	}
	return lipgloss.RoundedBorder()
}
