package terminal

import (
	"slices"
	"strconv"
	"strings"

	"mdptui/internal/render/chart"
)

// Table lays out a header and rows in columns, numbers to the right. Where the
// width, if positive, is too small, the widest columns of words are cut first.
func (l Look) Table(t chart.Table, width int) []string {
	widths, numeric := make([]int, len(t.Header)), make([]bool, len(t.Header))
	for column, name := range t.Header {
		widths[column], numeric[column] = l.Width(name), true
		for _, row := range t.Rows {
			widths[column] = max(widths[column], l.Width(row[column]))
			numeric[column] = numeric[column] && isNumber(row[column])
		}
	}
	gap := 2
	total := func() (sum int) {
		for _, w := range widths {
			sum += w + gap
		}
		return sum - gap
	}
	if width > 0 && total() > width {
		gap = 1
	}
	for width > 0 && total() > width {
		widest := -1
		for column, w := range widths {
			if !numeric[column] && w > 9 && (widest < 0 || w > widths[widest]) {
				widest = column
			}
		}
		if widest < 0 {
			widths = widths[:len(widths)-1] // a number cut short would mislead
			continue
		}
		widths[widest] = max(widths[widest]-max((total()-width)/4, 1), 9)
	}
	var lines []string
	for _, row := range slices.Concat([][]string{t.Header}, t.Rows) {
		cells := make([]string, len(widths))
		for column, w := range widths {
			if cells[column] = l.Fit(row[column], w); numeric[column] {
				cells[column] = strings.Repeat(" ", w-l.Width(row[column])) + l.Text(row[column])
			}
		}
		lines = append(lines, strings.TrimRight(strings.Join(cells, strings.Repeat(" ", gap)), " "))
	}
	lines[0] = l.Paint(Quiet, lines[0])
	return lines
}

func isNumber(cell string) bool {
	first, _, _ := strings.Cut(strings.TrimLeft(cell, "±+"), " ±")
	_, err := strconv.ParseFloat(strings.TrimSuffix(first, "%"), 64)
	return err == nil || slices.Contains([]string{"", "-", "∞", "-∞", "never"}, first)
}
