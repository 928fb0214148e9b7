package model

import (
	"fmt"
	"slices"
	"strings"

	"mdptui/internal/text"
)

// Row is a row of a Table field.
type Row struct {
	// Cells has one for each of the field's Columns.
	Cells []Cell
	// inFile is the row's number in the file that it was read from, from 1. It is 0 for an added row.
	inFile int
}

// Cell is a column's value in a row, as written: Entries if it holds names with values, and otherwise Text.
type Cell struct {
	Text    string
	Entries []Entry
}

// String returns the cell as a user types it.
func (c Cell) String() string { return c.Text + writeEntries(c.Entries) }

func (c Cell) equal(other Cell) bool {
	return c.Text == other.Text && slices.Equal(c.Entries, other.Entries)
}

func (r Row) equal(other Row) bool { return slices.EqualFunc(r.Cells, other.Cells, Cell.equal) }

// holdsEntries reports whether a text typed in this column is names with values.
func (f Field) holdsEntries(typed string) bool {
	return f.Type == Entries || f.Type == Definitions || f.OrEntries && strings.Contains(typed, "=")
}

// ParseCell reads what a user typed in this column. It fails only if a model
// cannot hold that text; Check says whether it is right.
func (f Field) ParseCell(typed string) (Cell, error) {
	if !f.holdsEntries(typed) {
		return Cell{Text: strings.TrimSpace(typed)}, nil
	}
	entries, err := parseEntries(typed)
	return Cell{Entries: entries}, err
}

// RowFault returns an error in a row of this table, which has the given index.
func (f Field) RowFault(index int, row Row, err error) error {
	name := text.Quote(row.Cells[0].Text)
	if f.NameRow != nil {
		name = f.NameRow(row)
	}
	return &FieldError{f.Key, true, index, fmt.Errorf("%s %d, %s: %w", f.Key, index+1, name, err)}
}

func (f Field) errNotRows() error {
	return fmt.Errorf("start each %s with [[%[1]s]], in double brackets", f.Key)
}

// WithCell returns the spec with one cell of a table changed.
func (s Spec) WithCell(table Field, row, column int, cell Cell) Spec {
	rows := slices.Clone(s.Tables[table.Key])
	rows[row].Cells = slices.Clone(rows[row].Cells)
	rows[row].Cells[column] = cell
	return s.withRows(table, rows)
}

// WithNewRow returns the spec with a row added to a table after the given one, or first if that is −1.
func (s Spec) WithNewRow(table Field, after int) Spec {
	rows := s.Tables[table.Key]
	added := Row{Cells: make([]Cell, len(table.Columns))}
	if table.NewRow != nil {
		added = table.NewRow(rows, after)
	}
	return s.withRows(table, slices.Insert(slices.Clone(rows), after+1, added))
}

// WithoutRow returns the spec with a row of a table deleted.
func (s Spec) WithoutRow(table Field, row int) Spec {
	return s.withRows(table, slices.Delete(slices.Clone(s.Tables[table.Key]), row, row+1))
}

func (s Spec) withRows(table Field, rows []Row) Spec {
	tables := map[string][]Row{table.Key: rows}
	for key, other := range s.Tables {
		if key != table.Key {
			tables[key] = other
		}
	}
	s.Tables = tables
	return s
}
