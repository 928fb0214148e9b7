package terminal

import (
	"strings"

	"github.com/charmbracelet/x/ansi"
)

const reset = "\x1b[0m"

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
	return painted(l.codes[ink], l.Text(s))
}

// painted wraps a text in the escape that starts a style, and the one that ends it.
func painted(code, s string) string {
	if code == "" {
		return s
	}
	return code + s + reset
}

// Width counts the cells that a text takes.
func (l Look) Width(s string) int { return ansi.StringWidth(l.Text(s)) }

// Cut shortens a text to at most a width.
func (l Look) Cut(s string, width int) string {
	s = l.Text(s)
	if ansi.StringWidth(s) <= width {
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
			line = strings.TrimPrefix(line+" "+word, " ")
			parts := strings.Split(ansi.Hardwrap(line, max(width, 2), true), "\n")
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
	full := 0
	if share > 0 {
		full = int(min(share, 1) * float64(width))
	}
	return strings.Repeat("█", full) + strings.Repeat("░", width-full)
}
