package sheet

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"mdptui/internal/text"
)

// rowsBetweenChecks is how many rows are read between looks at the context.
const rowsBetweenChecks = 256

// Table is the rows of a file under their header.
type Table struct {
	// Header is nil if there is none.
	Header []string
	// Width is the number of columns: that of the header, or else of the first row.
	Width     int
	Separator Separator
	// Above holds the lines above the header that are not empty, such as a title.
	Above []string
	// Worksheet names the table's worksheet, and Others the workbook's other ones.
	Worksheet string
	Others    []string
	// Hidden counts the rows that the worksheet hides. They are read like any other.
	Hidden int

	written     []string // the header's cells as the file has them
	body        string   // the text under the header
	linesBefore int      // the lines before the body
	headerLine  int
	spans       []span // where the header's cells stand, if the separator is blank
}

// Row is a row of a table. Its cells are trimmed, and may be fewer or more than the columns.
type Row struct {
	// Line is the row's line in a text file, or its number in a worksheet, from 1.
	Line  int
	Cells []string
}

// Cell returns the cell in a column. It is empty if the row is short, or the column negative.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Place names a line as the user's editor or spreadsheet does.
func (t *Table) Place(line int) string {
	if t.Separator == Cells {
		return fmt.Sprint("row ", line)
	}
	return fmt.Sprint("line ", line)
}

// Layout says in a few phrases where the table is and how it is written.
func (t *Table) Layout() []string {
	phrases := []string{t.Separator.String() + "-separated"}
	if t.Separator == Cells {
		phrases[0] = "worksheet " + text.Quote(t.Worksheet)
	} else if t.Width == 1 {
		phrases[0] = "one column"
	}
	if t.Header == nil {
		return append(phrases, "no header")
	}
	if t.headerLine > 1 {
		phrases = append(phrases, "header on "+t.Place(t.headerLine))
	}
	return phrases
}

// LastLines returns the text of the last few lines, where a legend may stand.
func (t *Table) LastLines() []string {
	const few = 500 // bytes
	tail := strings.ReplaceAll(t.body[max(len(t.body)-few, 0):], string(rune(Cells)), " ")
	return strings.Split(tail, "\n")
}

// Each visits the rows in order. The slice of cells is reused, but its strings may be kept.
// It passes over empty rows, and counts the comments, rules and repeats of the header that it
// passes over too.
func (t *Table) Each(ctx context.Context, visit func(Row) error) (passed int, err error) {
	s := scanner{rest: t.body, separator: t.Separator, lines: t.linesBefore}
	for count := 0; s.scan(); count++ {
		if count%rowsBetweenChecks == 0 && ctx.Err() != nil {
			return passed, Stopped(ctx, "reading")
		}
		switch {
		case Filled(s.cells) == 0:
		case isComment(s.cells) || isRule(s.cells) || t.isHeader(s.cells):
			passed++
		case s.multiline && t.swallowsRows(s.cells):
			return passed, fmt.Errorf(
				"line %d: a quote opens here and takes in the rows below; close it or remove it", s.line)
		default:
			row, err := t.row(&s)
			if err == nil {
				err = visit(row)
			}
			if err != nil {
				return passed, err
			}
		}
	}
	return passed, s.err
}

// isHeader reports whether a row repeats the header.
func (t *Table) isHeader(cells []string) bool {
	return t.written != nil && slices.Equal(cells, t.written)
}

// isComment tells a line of remarks from a row that starts with "#N/A" or a unit's "#12".
func isComment(cells []string) bool {
	first := cells[0]
	if !strings.HasPrefix(first, "#") {
		return false
	}
	if Filled(cells) == 1 {
		isSpreadsheetError := first == strings.ToUpper(first) && !strings.Contains(first, " ")
		return !isSpreadsheetError
	}
	return (first == "#" || strings.HasPrefix(first, "# ")) && !slices.ContainsFunc(cells, isDatum)
}

// isRule reports whether a row is a line drawn with dashes or the like.
func isRule(cells []string) bool {
	const marks = "-=_:+|` "
	drawn := false
	for _, cell := range cells {
		if cell != "" && strings.IndexByte(marks, cell[0]) < 0 || strings.Trim(cell, marks) != "" {
			return false
		}
		drawn = drawn || len(cell) >= len("---")
	}
	return drawn
}

// isDatum reports whether a cell is a number or a date, as no column's name is.
func isDatum(cell string) bool { return IsNumber(cell) || IsDate(cell) }

// swallowsRows reports whether a cell of several lines holds what looks like a whole row.
func (t *Table) swallowsRows(cells []string) bool {
	datum := slices.IndexFunc(cells, isDatum)
	for _, cell := range cells {
		_, below, _ := strings.Cut(cell, "\n")
		next := scanner{rest: below, separator: t.Separator}
		if !next.scan() || len(next.cells) < t.Width {
			continue
		}
		if datum < 0 || isDatum(Row{Cells: next.cells}.Cell(datum)) {
			return true
		}
	}
	return false
}

// row returns the scanner's row. Spaces leave no trace of an empty cell, so there the cells of
// a short row go to the columns under whose names they stand.
func (t *Table) row(s *scanner) (Row, error) {
	if t.spans == nil || len(s.cells) >= t.Width || !slices.ContainsFunc(s.cells, isDatum) {
		return Row{s.line, s.cells}, nil
	}
	var placed []string
	column := 0
	for i, cell := range spansOf(s) {
		for column < t.Width && t.spans[column].to <= cell.from {
			column++
		}
		if column == t.Width || t.spans[column].from >= cell.to {
			return Row{}, fmt.Errorf("line %d has %s for %d columns, and spaces do not show which "+
				"is empty; put a - in it", s.line, text.Count(len(s.cells), "cell"), t.Width)
		}
		placed = append(placed, make([]string, column-len(placed))...)
		placed = append(placed, s.cells[i])
		column++
	}
	return Row{s.line, placed}, nil
}

// span is the places on its line that a cell takes, in characters, up to but without to.
type span struct{ from, to int }

func spansOf(s *scanner) []span {
	spans := make([]span, len(s.starts))
	from, counted := 0, 0
	for i, start := range s.starts {
		from += utf8.RuneCountInString(s.source[counted:start])
		counted = start
		spans[i] = span{from, from + utf8.RuneCountInString(s.cells[i])}
	}
	return spans
}
