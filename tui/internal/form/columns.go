package form

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"mdptui/internal/model"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

const (
	// columnGap stands between two columns.
	columnGap = 2
	// narrowest is the width below which a column is not squeezed.
	// The table scrolls sideways instead.
	narrowest = 12
	// measuredRows are the first rows of a table, whose cells set its widths wherever it is
	// scrolled to.
	measuredRows = 100
	// shownEntries is more of a cell's names and numbers than any screen has room for.
	shownEntries = 60
)

// column is a column of a table that is in sight.
type column struct {
	index    int
	x, width int
}

// cellText returns a cell as it is shown: its text, or else its column's default.
func cellText(cell model.Cell, field model.Field) string {
	cell.Entries = cell.Entries[:min(len(cell.Entries), shownEntries)]
	return text.Safe(cmp.Or(cell.String(), field.Default))
}

// gutter returns the width of the marks and the numbers before the rows.
func (m *Model) gutter() int { return len(strconv.Itoa(len(m.rows()))) + 3 }

// naturalWidths returns the width in which each column of the selected table is whole.
func (m *Model) naturalWidths() []int {
	rows := m.rows()
	top := min(m.table.top, len(rows))
	measured := slices.Concat(
		rows[:min(measuredRows, len(rows))], rows[top:min(top+m.table.height, len(rows))])
	var widths []int
	for i, field := range m.Selected().Columns {
		width := m.look.Width(labelOf(field))
		for _, row := range measured {
			width = max(width, m.look.Width(cellText(row.Cells[i], field)))
		}
		widths = append(widths, width)
	}
	return widths
}

// squeezed returns the widths of the columns.
// The widest give way first, and the one being typed in last.
func (m *Model) squeezed(natural []int) []int {
	room := m.table.width - m.gutter()
	for limit := min(slices.Max(natural), room); ; limit-- {
		widths, total := make([]int, len(natural)), -columnGap
		for i := range widths {
			widths[i] = min(natural[i], limit)
			if m.edit != nil && i == m.at.Column {
				typed := m.look.Width(m.edit.input.Value()) + 1
				widths[i] = min(max(widths[i], typed), room*2/3)
			}
			total += widths[i] + columnGap
		}
		if total <= room || limit <= narrowest {
			return widths
		}
	}
}

// columns returns those in sight: the first, which names the row, and others from one on.
func (m *Model) columns(widths []int, from int) []column {
	var shown []column
	x := m.gutter()
	for i, width := range widths {
		if i > 0 && i < from {
			continue
		}
		if x+width > m.table.width && len(shown) > 1 {
			break
		}
		shown = append(shown, column{i, x, max(min(width, m.table.width-x), 1)})
		x += width + columnGap
	}
	return shown
}

// scrollAcross brings the selected column into sight, and leaves no room unused at the right.
func (m *Model) scrollAcross(widths []int) {
	reaches := func(from, index int) bool {
		shown := m.columns(widths, from)
		return shown[len(shown)-1].index >= index
	}
	m.firstColumn = max(min(m.firstColumn, m.at.Column), 1)
	for !reaches(m.firstColumn, m.at.Column) {
		m.firstColumn++
	}
	for m.firstColumn > 1 && reaches(m.firstColumn-1, len(widths)-1) {
		m.firstColumn--
	}
}

func titleOf(table model.Field) string {
	label := labelOf(table)
	return strings.ToUpper(label[:1]) + label[1:]
}

// Tables returns the first rows of each of a model's tables, to be read and not edited.
func Tables(spec model.Spec) []chart.Chart {
	var charts []chart.Chart
	for _, field := range spec.Kind.Tables() {
		rows := spec.Tables[field.Key]
		if len(rows) == 0 {
			continue
		}
		shown := rows[:min(len(rows), measuredRows)]
		c := chart.Chart{Title: titleOf(field), Table: usedColumns(field, shown)}
		if len(shown) < len(rows) {
			c.Note = "The form has all " + text.Count(len(rows), "row") + "."
		}
		charts = append(charts, c)
	}
	return charts
}

// usedColumns returns some rows of a table, without the columns in which they are all empty.
func usedColumns(table model.Field, rows []model.Row) *chart.Table {
	used := &chart.Table{Rows: make([][]string, len(rows))}
	for i, field := range table.Columns {
		isGiven := func(row model.Row) bool { return !isEmpty(row.Cells[i]) }
		if i > 0 && !slices.ContainsFunc(rows, isGiven) {
			continue
		}
		used.Header = append(used.Header, labelOf(field))
		for r, row := range rows {
			used.Rows[r] = append(used.Rows[r], cellText(row.Cells[i], field))
		}
	}
	return used
}

func isEmpty(cell model.Cell) bool { return cell.Text == "" && len(cell.Entries) == 0 }
