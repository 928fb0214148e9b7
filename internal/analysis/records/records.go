// Package records reads failure records from files as spreadsheets save them.
package records

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"mdptui/internal/store/userfile"
	"mdptui/internal/text"
)

const (
	maxFileMB = 512
	maxFaults = 5 // bad rows listed in one message
)

// Record is Count units that were watched from age Entry to age Time, and then failed or were still running.
type Record struct {
	Time, Entry, Count float64
	Failed             bool
}

// Set is a file's records.
type Set struct {
	Records []Record
	// Units and Failures sum the counts.
	Units, Failures float64
	// Reading says how the file was understood.
	Reading string
}

// Options settle what a file leaves open. A column is given by name or by number; "none" ignores it.
type Options struct {
	Time, Event, Censored, Entry, Count string
	// Decimal is "point" or "comma".
	Decimal string
}

// ReadFile reads the records of a file.
func ReadFile(path string, options Options) (*Set, error) {
	data, err := userfile.Read(path, maxFileMB)
	if err != nil {
		return nil, err
	}
	set, err := Parse(data, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text.Safe(path), err)
	}
	return set, nil
}

// Parse reads records. Every row is used or reported; only empty rows, comments and repeats of the header are passed over.
func Parse(data []byte, options Options) (*Set, error) {
	content, encoding, err := text.Decode(data)
	if err != nil {
		return nil, err
	}
	table, err := findTable(content, options)
	if err != nil {
		return nil, err
	}
	style, rows, err := table.survey(options)
	if err != nil {
		return nil, err
	}
	set := &Set{Records: make([]Record, 0, rows)}
	var faults []string
	bad := 0
	skipped, err := table.each(func(line int, cells []string) {
		record, err := table.record(cells, style)
		if err != nil {
			if bad++; bad <= maxFaults {
				faults = append(faults, fmt.Sprintf("line %d: %v", line, err))
			}
			return
		}
		set.Records, set.Units = append(set.Records, record), set.Units+record.Count
		if record.Failed {
			set.Failures += record.Count
		}
	})
	if bad > maxFaults {
		faults = append(faults, "and "+text.Count(bad-maxFaults, "more bad row"))
	}
	switch {
	case err != nil:
		return nil, err
	case bad > 0:
		return nil, errors.New(strings.Join(faults, "\n"))
	case len(set.Records) == 0:
		return nil, errors.New("there are no records under the header")
	}
	set.Reading = table.describe(encoding, style, skipped)
	return set, nil
}

// each visits the rows under the header, and returns how many lines of other text it passed over.
func (t *table) each(visit func(line int, cells []string)) (skipped int, err error) {
	reader := newReader(t.body, t.separator)
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return skipped, nil
		} else if err != nil {
			return 0, fmt.Errorf("%w; check the quotes", err)
		}
		line, _ := reader.FieldPos(0)
		trim(cells)
		switch {
		case !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }):
		case t.isComment(cells), slices.Equal(cells, t.header):
			skipped++
		case slices.ContainsFunc(cells, t.swallowsRows):
			return 0, fmt.Errorf("line %d: a quote opens here and takes in the rows below; close it or remove it", t.firstLine+line)
		default:
			visit(t.firstLine+line, cells)
		}
	}
}

// isComment tells a line of remarks from a row that starts with "#N/A" or a unit's "#12".
func (t *table) isComment(cells []string) bool {
	if len(cells) == 1 {
		return strings.HasPrefix(cells[0], "#") && !isSpreadsheetError(cells[0])
	}
	return strings.HasPrefix(cells[0], "# ") && len(cells) <= t.columns[timeRole]
}

func isSpreadsheetError(cell string) bool {
	return cell == strings.ToUpper(cell) && !strings.Contains(cell, " ")
}

// swallowsRows reports whether a cell of several lines holds what looks like a whole row.
func (t *table) swallowsRows(cell string) bool {
	_, below, several := strings.Cut(cell, "\n")
	if !several {
		return false
	}
	next, _, _ := strings.Cut(below, "\n")
	cells := strings.Split(next, string(t.separator))
	return len(cells) >= t.width && looksNumeric(cells[t.columns[timeRole]])
}

func (t *table) cell(cells []string, r role) string {
	if i := t.columns[r]; i >= 0 && i < len(cells) {
		return cells[i]
	}
	return ""
}

func (t *table) record(cells []string, s style) (r Record, err error) {
	if len(cells) > t.width && strings.Join(cells[t.width:], "") != "" {
		return r, fmt.Errorf("it has %d cells for %d columns; put a cell that holds a %s in quotes", len(cells), t.width, separators[t.separator])
	}
	if isSummary(cells) {
		return r, fmt.Errorf("%s looks like a summary, not a unit; remove the row", text.Quote(cells[0]))
	}
	r = Record{Count: 1, Failed: true}
	for _, field := range [...]struct {
		role   role
		target *float64
	}{{timeRole, &r.Time}, {entryRole, &r.Entry}, {countRole, &r.Count}} {
		cell := t.cell(cells, field.role)
		if t.columns[field.role] < 0 || cell == "" && field.role == entryRole {
			continue
		}
		if *field.target, err = s.number(cell); err != nil {
			return r, fmt.Errorf("%s: %w", t.name(field.role), err)
		}
	}
	for _, status := range [...]role{eventRole, censoredRole} {
		if t.columns[status] < 0 {
			continue
		}
		failed, err := s.failed(t.cell(cells, status), status == censoredRole)
		if err != nil {
			return r, fmt.Errorf("%s: %w", t.name(status), err)
		}
		if status == censoredRole && t.columns[eventRole] >= 0 && failed != r.Failed {
			return r, fmt.Errorf("%s and %s disagree; mend one", t.name(eventRole), t.name(censoredRole))
		}
		r.Failed = failed
	}
	switch {
	case r.Count != math.Round(r.Count) || r.Count > 1e12:
		return r, fmt.Errorf("%s: %s is not a number of units; give a whole number", t.name(countRole), text.Number(r.Count, 6))
	case r.Entry > r.Time:
		return r, fmt.Errorf("%s (%s) is after %s (%s); both are ages of the unit", t.name(entryRole), text.Number(r.Entry, 6), t.name(timeRole), text.Number(r.Time, 6))
	case r.Time == 0 && r.Failed && r.Count > 0:
		return r, errors.New("a failure at age 0 fits no law; remove the row, or give the small age at which it failed")
	}
	return r, nil
}

func (t *table) describe(encoding string, s style, skipped int) string {
	parts := []string{encoding, "one column", "decimal point"}
	if t.width > 1 {
		parts[1] = separators[t.separator] + "-separated"
	}
	if s.comma {
		parts[2] = "decimal comma"
	}
	if t.header == nil {
		parts = append(parts, "no header")
	} else if t.firstLine > 1 {
		parts = append(parts, fmt.Sprintf("header on line %d", t.firstLine))
	}
	var used, unused []string
	for r, meaning := range [...]string{"age", "1 is a failure", "1 is still running", "age at entry", "units"} {
		if t.columns[r] >= 0 {
			used = append(used, t.name(role(r))+" ("+meaning+")")
		}
	}
	for i, name := range t.header {
		if name != "" && !slices.Contains(t.columns[:], i) {
			unused = append(unused, text.Quote(name))
		}
	}
	reading := strings.Join(parts, ", ") + "; columns " + strings.Join(used, ", ")
	if t.columns[eventRole] < 0 && t.columns[censoredRole] < 0 {
		reading += "; no event column, so every row is a failure"
	}
	if len(unused) > 0 {
		reading += "; ignored " + strings.Join(unused, ", ")
	}
	if skipped > 0 {
		reading += "; passed over " + text.Count(skipped, "line") + " of comment or repeated header"
	}
	return reading
}
