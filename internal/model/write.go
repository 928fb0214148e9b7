package model

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/charmbracelet/x/ansi"

	"mdptui/internal/text"
)

// commentWidth keeps a comment, with its "# ", within 80 columns.
const commentWidth = 78

// TOML writes the model file afresh. With comments, each key has its help above it.
func (s Spec) TOML(comments bool) string {
	var b strings.Builder
	if comments {
		b.WriteString(comment(s.Kind.Summary))
	}
	b.WriteString(problemKey + " = " + tomlString(s.Kind.Name) + "\n")
	for _, f := range s.Kind.Scalars() {
		cell := Cell{Text: s.Texts[f.Key]}
		if cell.Text == "" {
			continue
		}
		if comments {
			b.WriteString("\n" + comment(strings.Replace(f.Help, lifetimeFromRecords, ".", 1)))
		}
		b.WriteString(f.assignment(cell) + "\n")
	}
	for _, table := range s.Kind.Tables() {
		for _, row := range s.Tables[table.Key] {
			b.WriteString("\n" + table.rowTOML(row))
		}
	}
	return b.String()
}

func comment(words string) string {
	return "# " + strings.ReplaceAll(ansi.Wordwrap(words, commentWidth, ""), "\n", "\n# ") + "\n"
}

// rowTOML writes a row of this table: its header, and a line for each cell that has a value.
func (f Field) rowTOML(row Row) string {
	lines := "[[" + f.Key + "]]\n"
	for i, column := range f.Columns {
		if !row.Cells[i].equal(Cell{}) {
			lines += column.assignment(row.Cells[i]) + "\n"
		}
	}
	return lines
}

func (f Field) assignment(cell Cell) string { return f.Key + " = " + f.valueTOML(cell) }

func (f Field) valueTOML(cell Cell) string {
	switch f.Type {
	case Entries:
		return "{ " + cell.String() + " }"
	case Label:
		return tomlString(cell.Text)
	}
	return tomlLiteral(cell.Text)
}

// tomlKey writes a name bare where TOML allows that, and otherwise in quotes.
func tomlKey(name string) string {
	needsQuotes := func(r rune) bool {
		bare := r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) || r == '_' || r == '-'
		return !bare
	}
	if name == "" || strings.ContainsFunc(name, needsQuotes) {
		return tomlString(name)
	}
	return name
}

// tomlLiteral writes a plain number bare, and anything else in quotes.
func tomlLiteral(source string) string {
	if x, err := text.ParseNumber(source); err == nil {
		return text.Exact(x)
	}
	return tomlString(source)
}

func tomlString(s string) string {
	var b strings.Builder
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case text.IsUnsafe(r):
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	return `"` + b.String() + `"`
}
