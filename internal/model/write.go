package model

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/charmbracelet/x/ansi"

	"mdptui/internal/text"
)

// TOML writes the model file. With comments, each key has its help above it.
func (s Spec) TOML(comments bool) string {
	var b strings.Builder
	comment := func(help string) {
		if comments {
			b.WriteString("# " + strings.ReplaceAll(ansi.Wordwrap(help, 78, ""), "\n", "\n# ") + "\n")
		}
	}
	comment(s.Kind.Summary)
	fmt.Fprintf(&b, "problem = %s\n", quoted(s.Kind.Name))
	for _, f := range s.Kind.Fields {
		source := s.Texts[f.Key]
		if source == "" {
			continue
		}
		if comments {
			b.WriteString("\n")
		}
		comment(strings.Replace(f.Help, lifetimeFromRecords, ".", 1))
		if f.Type == Label {
			fmt.Fprintf(&b, "%s = %s\n", f.Key, quoted(source))
		} else {
			fmt.Fprintf(&b, "%s = %s\n", f.Key, literal(source))
		}
	}
	for _, a := range s.Actions {
		fmt.Fprintf(&b, "\n[[action]]\nstate = %s\nname = %s\ncost = %s\n", quoted(a.State), quoted(a.Name), literal(a.Cost))
		if a.Duration != "" {
			fmt.Fprintf(&b, "duration = %s\n", literal(a.Duration))
		}
		fmt.Fprintf(&b, "next = { %s }\n", a.NextText())
	}
	return b.String()
}

// NextText writes the next states with their probabilities.
func (a Action) NextText() string {
	parts := make([]string, len(a.Next))
	for i, t := range a.Next {
		key := t.State
		if key == "" || strings.Trim(key, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-") != "" {
			key = quoted(key)
		}
		parts[i] = key + " = " + text.Exact(t.Probability)
	}
	return strings.Join(parts, ", ")
}

// literal writes a plain number bare, and anything else in quotes.
func literal(source string) string {
	if x, err := text.ParseNumber(source); err == nil {
		return text.Exact(x)
	}
	return quoted(source)
}

func quoted(s string) string {
	var b strings.Builder
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	return `"` + b.String() + `"`
}
