package terminal

import (
	"slices"
	"strconv"
	"strings"

	"mdptui/internal/render/chart"
)

// leastWordsWidth is the width to which a column of words may be cut.
const leastWordsWidth = 9

type column struct {
	width   int
	numeric bool
}

// Table lays out a header and rows in columns, numbers to the right. Where the width, if
// positive, is too small, the widest columns of words are cut, and then the last are dropped,
// which a sign after the header shows.
func (l Look) Table(t chart.Table, width int) []string {
	columns, gap := l.columnsOf(t), 2
	if width > 0 && widthOf(columns, gap) > width {
		gap = 1
		columns = squeezed(columns, gap, width)
	}
	header := l.Paint(Quiet, l.tableLine(t.Header, columns, gap))
	if len(columns) < len(t.Header) {
		header = l.Fit(header, width-1) + l.Paint(Accent, "›")
	}
	lines := []string{header}
	for _, row := range t.Rows {
		lines = append(lines, l.tableLine(row, columns, gap))
	}
	return lines
}

func (l Look) columnsOf(t chart.Table) []column {
	columns := make([]column, len(t.Header))
	for i, name := range t.Header {
		columns[i] = column{l.Width(name), true}
		for _, row := range t.Rows {
			columns[i].width = max(columns[i].width, l.Width(row[i]))
			columns[i].numeric = columns[i].numeric && IsNumber(row[i])
		}
	}
	return columns
}

func widthOf(columns []column, gap int) (sum int) {
	for _, c := range columns {
		sum += c.width + gap
	}
	return sum - gap
}

// squeezed fits columns in a width. It never cuts a number short, which would mislead.
func squeezed(columns []column, gap, width int) []column {
	lessSign := width - 1
	for len(columns) > 0 && widthOf(columns, gap) > width {
		widest := -1
		for i, c := range columns {
			canShrink := !c.numeric && c.width > leastWordsWidth
			if canShrink && (widest < 0 || c.width > columns[widest].width) {
				widest = i
			}
		}
		if widest < 0 {
			columns, width = columns[:len(columns)-1], lessSign
			continue
		}
		cut := max((widthOf(columns, gap)-width)/4, 1) // a part, so that other columns share it
		columns[widest].width = max(columns[widest].width-cut, leastWordsWidth)
	}
	return columns
}

func (l Look) tableLine(row []string, columns []column, gap int) string {
	cells := make([]string, len(columns))
	for i, c := range columns {
		if c.numeric {
			cells[i] = strings.Repeat(" ", c.width-l.Width(row[i])) + l.Text(row[i])
		} else {
			cells[i] = l.Fit(row[i], c.width)
		}
	}
	return strings.TrimRight(strings.Join(cells, strings.Repeat(" ", gap)), " ")
}

// IsNumber reports whether a table's cell belongs in a column of numbers.
func IsNumber(cell string) bool {
	first, _, _ := strings.Cut(strings.TrimLeft(cell, "±+"), " ±")
	_, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSuffix(first, "%"), ",", ""), 64)
	return err == nil || slices.Contains([]string{"", "-", "∞", "-∞", "never"}, first)
}
