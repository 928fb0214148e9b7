package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"

	"mdptui/internal/analysis/records/sheet"
	"mdptui/internal/text"
)

// FromSheet reads a table with a row for each move, from the bytes of a text file or a workbook.
func FromSheet(content []byte, rules Rules) (*Table, error) {
	s, err := openSheet(content)
	if err != nil {
		return nil, err
	}
	s.rules = rules
	exact, err := s.readOnce(false)
	if err != nil {
		return nil, err
	}
	one, other, hasTwins := exact.twins()
	if !hasTwins {
		return exact.finish()
	}
	// Names that differ only in letter case are one, unless the table makes sense only otherwise.
	twins := fmt.Sprintf("Names that differ only in letter case or in how an accent is stored, "+
		"such as %s and %s, were taken as ",
		text.Quote(one), text.Quote(other))
	folded, foldedErr := s.readFolded()
	if foldedErr == nil {
		folded.Warnings = append(folded.Warnings, twins+"the same.")
		return folded, nil
	}
	t, err := exact.finish()
	if err != nil {
		return nil, foldedErr
	}
	t.Warnings = append(t.Warnings, twins+"different, since each has actions of its own.")
	return t, nil
}

// source is a sheet of moves whose layout is known.
type source struct {
	rows    *sheet.Table
	columns columns
	numbers numbers
	rules   Rules
	// expected is about the number of rows.
	expected int
	warnings []string
}

func openSheet(content []byte) (*source, error) {
	file, err := sheet.Parse(content)
	if err != nil {
		return nil, err
	}
	const shortestRow = len("a,a,a,1,1\n")
	s := &source{expected: min(bytes.Count(content, []byte("\n"))+1, len(content)/shortestRow)}
	s.rows, err = file.Table(context.Background(), "", judgeHeader)
	if errors.As(err, new(sheet.WorksheetsError)) {
		return nil, fmt.Errorf("%w; keep one, or save it as CSV", err)
	}
	if err != nil {
		return nil, err
	}
	if doubt := text.EncodingDoubt(file.Encoding); doubt != "" {
		s.warn("In the table, " + doubt + ".")
	}
	return s, s.readLayout()
}

func (s *source) warn(warning string) {
	if warning != "" {
		s.warnings = append(s.warnings, warning)
	}
}

// readLayout finds the columns and the decimal mark.
func (s *source) readLayout() error {
	c, unused, err := findColumns(s.rows.Header)
	if err != nil {
		return err
	}
	for i, heading := range unused {
		unused[i] = text.Quote(heading)
	}
	if len(unused) > 0 {
		s.warn("The table's columns are " + wantedColumns + ", so " +
			text.ListSome(unused, mostNamed, "and") + " went unread.")
	}
	decimal, warning, err := findDecimal(s.rows, c)
	s.warn(warning)
	s.columns = c
	s.numbers = numbers{decimal, strings.Contains(s.rows.Header[c[chanceRole]], "%")}
	return err
}

func (s *source) readFolded() (*Table, error) {
	folded, err := s.readOnce(true)
	if err != nil {
		return nil, err
	}
	return folded.finish()
}

// readOnce gathers the moves, with each taken once. A row that repeats another counts as one more
// outcome, unless its action's probabilities then come to more than 1.
func (s *source) readOnce(ignoreCase bool) (*gatherer, error) {
	g := newGatherer(s, ignoreCase)
	if err := s.eachBatch(g.gather); err != nil {
		return nil, err
	}
	if overfull := g.overfull(); len(overfull) > 0 {
		g = newGatherer(s, ignoreCase)
		g.repeats = newRepeats(overfull)
		if err := s.eachBatch(g.gather); err != nil {
			return nil, err
		}
	}
	return g, nil
}
