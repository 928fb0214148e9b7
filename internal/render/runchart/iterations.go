package runchart

import (
	"fmt"
	"slices"
	"strconv"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/phrase"
	"mdptui/internal/text"
)

const noIteration = "No iteration yet."

// figure reads a number from a row of the history.
type figure func(engine.Iteration) float64

// sizes returns the series of a figure over the rows of a run in which it is finite and above 0,
// as a logarithmic scale needs.
func sizes(s *engine.Snapshot, name string, role chart.Role, of figure) chart.Series {
	series := chart.Series{Name: name, Role: role}
	for i, row := range s.Iterations {
		size := of(row)
		if size > 0 && numeric.Finite(size) {
			series.X, series.Y = append(series.X, float64(i+1)), append(series.Y, size)
		}
	}
	return series
}

func halfWidthOf(row engine.Iteration) float64 { return row.Margin }
func changeOf(row engine.Iteration) float64    { return max(row.Rise, row.Fall) }
func deltaOf(row engine.Iteration) float64     { return row.Delta }

// Convergence draws by iteration the half-width of the bounds, the change, and the fit's error δ.
func Convergence(s *engine.Snapshot) chart.Chart {
	c := chart.Chart{
		Title: "Convergence", XLabel: "iteration", YLabel: "size", Log: true, WholeX: true,
		Marks: schemeMarks(s.Iterations),
		Series: []chart.Series{
			sizes(s, phrase.HalfWidth, chart.Main, halfWidthOf),
			sizes(s, "change", chart.Second, changeOf),
		},
	}
	if s.Description.States == 0 { // a table is not fitted, so its δ is mere rounding
		c.Series = append(c.Series, sizes(s, "δ", chart.Third, deltaOf))
	}
	_, drawable := c.Frame()
	switch {
	case len(s.Iterations) == 0:
		c.Note = noIteration
	case !drawable:
		c.Note = "Nothing has changed, and no error is left to draw."
	}
	return c
}

// schemeMarks marks the last few iterations at which the mesh or the fit changed.
func schemeMarks(rows []engine.Iteration) (marks []chart.Mark) {
	const most = 12
	for i := 1; i < len(rows); i++ {
		label := schemeChange(rows[i-1], rows[i])
		if label != "" {
			marks = append(marks, chart.Mark{X: float64(i + 1), Label: label})
		}
	}
	return marks[max(len(marks)-most, 0):]
}

func schemeChange(before, now engine.Iteration) string {
	switch {
	case now.Points == 0 && before.Points > 0:
		return "no mesh"
	case now.Method != before.Method && before.Points > 0:
		return string(now.Method)
	case now.Order != before.Order && now.Points != before.Points:
		return fmt.Sprintf("mesh %d order %d", now.Points, now.Order)
	case now.Order != before.Order:
		return fmt.Sprintf("order %d", now.Order)
	case now.Points != before.Points:
		return fmt.Sprintf("mesh %d", now.Points)
	}
	return ""
}

// historyColumn is a column of the table of iterations. It writes a dash where it has no figure.
type historyColumn struct {
	name  string
	write func(engine.Iteration) string
}

func historyColumns(s *engine.Snapshot) []historyColumn {
	const digits = 9 // enough to see an iteration move a cost that is within the usual tolerance
	cost := s.Cost()
	return []historyColumn{
		{"mesh", meshCell},
		{"order", orderCell},
		{"cost", func(row engine.Iteration) string { return text.Aligned(row.Value, cost, digits) }},
		{phrase.HalfWidth, func(row engine.Iteration) string { return phrase.Small(row.Margin) }},
		{"rise", func(row engine.Iteration) string { return phrase.Small(row.Rise) }},
		{"fall", func(row engine.Iteration) string { return phrase.Small(row.Fall) }},
		{"δ", deltaCell},
	}
}

func meshCell(row engine.Iteration) string {
	if row.Order == 0 {
		return "-"
	}
	return strconv.Itoa(row.Points)
}

func deltaCell(row engine.Iteration) string {
	if !numeric.Finite(row.Delta) { // it does not apply
		return "-"
	}
	return phrase.Small(row.Delta)
}

func orderCell(row engine.Iteration) string {
	switch {
	case row.Order == 0:
		return "-"
	case row.Method != approx.Spline:
		return string(row.Method)
	}
	return strconv.Itoa(row.Order)
}

// History is the table of iterations. It leaves out a column that no row has a figure for.
func History(s *engine.Snapshot) chart.Chart {
	columns := historyColumns(s)
	table := &chart.Table{Header: []string{"#"}, Growing: true}
	table.Rows = make([][]string, len(s.Iterations))
	for i := range table.Rows {
		table.Rows[i] = append(make([]string, 0, 1+len(columns)), strconv.Itoa(i+1))
	}
	for _, column := range columns {
		hasFigure := func(row engine.Iteration) bool { return column.write(row) != "-" }
		if len(s.Iterations) > 0 && !slices.ContainsFunc(s.Iterations, hasFigure) {
			continue
		}
		table.Header = append(table.Header, column.name)
		for i, row := range s.Iterations {
			table.Rows[i] = append(table.Rows[i], column.write(row))
		}
	}
	c := chart.Chart{Title: "Iterations", Table: table}
	if len(s.Iterations) == 0 {
		c.Note = noIteration
	}
	return c
}
