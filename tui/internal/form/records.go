package form

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"mdptui/internal/model"
)

// RecordsExtensions end the names of the files that hold failure records.
var RecordsExtensions = []string{".csv", ".tsv", ".txt", ".xlsx"}

// NamesRecords reports whether a text is the name of a file of records, with any flags after it.
func NamesRecords(typed string) bool {
	name, _, _ := strings.Cut(typed, " --")
	extension := strings.ToLower(filepath.Ext(strings.Trim(name, `"' `)))
	return slices.Contains(RecordsExtensions, extension)
}

// namesRecords reports whether the lifetime field holds the name of a file to fit.
func (m *Model) namesRecords() bool { return m.fitsRecords() && NamesRecords(m.typed()) }

// fitsRecords reports whether the selected value is the one that a fit sets.
func (m *Model) fitsRecords() bool {
	return m.Described().Key == model.LifetimeLaw.Key && m.draft == nil
}

// lifetimeColumn returns the index of a table's column of lifetimes, or −1.
func lifetimeColumn(table model.Field) int {
	return slices.IndexFunc(table.Columns, func(f model.Field) bool {
		return f.Key == model.LifetimeLaw.Key
	})
}

// CannotFit says why there is no lifetime for a fit to set, or returns nil.
func (m *Model) CannotFit() error {
	if m.InTable() && lifetimeColumn(m.Selected()) >= 0 {
		return nil
	}
	for _, table := range m.spec.Kind.Tables() {
		if lifetimeColumn(table) >= 0 && len(m.spec.Tables[table.Key]) > 0 {
			return errors.New("each row has a lifetime of its own; choose the row to fit with ↑ ↓ first")
		}
	}
	if m.fieldIndex(model.LifetimeLaw.Key) < 0 {
		return errors.New("this problem has no lifetime to fit; choose a tab that has one")
	}
	return nil
}

// WithRowLifetime returns the model with a lifetime in the selected row, and whether
// that row has one.
func (m *Model) WithRowLifetime(lifetime string) (model.Spec, bool) {
	column := lifetimeColumn(m.Selected())
	if !m.InTable() || column < 0 {
		return m.spec, false
	}
	return m.spec.WithCell(m.Selected(), m.at.Row, column, model.Cell{Text: lifetime}), true
}
