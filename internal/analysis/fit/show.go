package fit

import (
	"fmt"
	"math"
	"strings"

	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

// Summary counts the records.
func (r *Result) Summary() string {
	return fmt.Sprintf("%.0f records, %.0f failures", r.Set.Units, r.Set.Failures)
}

// Reading is the sentence that says how the file was understood.
func (r *Result) Reading() string { return "Read as " + r.Set.Reading + "." }

// Table ranks the fits.
func (r *Result) Table() chart.Chart {
	table := &chart.Table{Header: []string{"law", "AIC", "95% intervals"}}
	for _, f := range r.Fits {
		var intervals []string
		for _, interval := range f.Intervals {
			intervals = append(intervals, text.Number(interval[0], 3)+".."+text.Number(interval[1], 3))
		}
		table.Rows = append(table.Rows, []string{f.Law.Text(5), fmt.Sprintf("%.2f", f.AIC), strings.Join(intervals, ", ")})
	}
	return chart.Chart{Title: "Fits, best first", Note: r.Summary(), Table: table}
}

// Rows lists the fits in full for a CSV file, a row for each argument.
func (r *Result) Rows() [][]string {
	rows := [][]string{{"law", "argument", "estimate", "lower", "upper", "log_likelihood", "aic"}}
	for _, f := range r.Fits {
		for i, name := range f.Law.Family.Arguments() {
			row := []string{f.Law.Family.String(), name}
			for _, x := range []float64{f.Law.Argument(i), f.Intervals[i][0], f.Intervals[i][1], f.LogLikelihood, f.AIC} {
				row = append(row, text.NumberCell(x))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// Chart draws the two best fits over the Kaplan–Meier curve.
func (r *Result) Chart() chart.Chart {
	watched, entered := 0.0, 0.0
	for _, exit := range r.data.exits {
		watched += exit.weight
	}
	for _, entry := range r.data.entries {
		entered += entry.weight
	}
	// With no unit watched from new, the curve starts where the best fit has it.
	from, level := 0.0, 1.0
	if entered == watched {
		from = r.data.entries[0].age
		level = r.Fits[0].Law.Survival(from)
	}
	end := r.data.exits[len(r.data.exits)-1].age
	observed := chart.Series{Name: "Kaplan–Meier", Role: chart.Main, X: []float64{from}, Y: []float64{level}}
	steps := r.data.kaplanMeier(watched)
	for i, step := range steps {
		before := observed.Y[len(observed.Y)-1]
		if len(steps) < 500 || i == len(steps)-1 || before-level*step.weight > 1e-3 || step.age-observed.X[len(observed.X)-1] > end/500 {
			observed.X = append(observed.X, math.Nextafter(step.age, 0), step.age)
			observed.Y = append(observed.Y, before, level*step.weight)
		}
	}
	observed.X, observed.Y = append(observed.X, end), append(observed.Y, observed.Y[len(observed.Y)-1])
	c := chart.Chart{Title: "Share surviving", XLabel: "age", YLabel: "survival", FromZero: true, Series: []chart.Series{observed}}
	for i, f := range r.Fits[:min(len(r.Fits), 2)] {
		c.Series = append(c.Series, chart.Sample(f.Law.Family.String(), chart.Second+chart.Role(i), numeric.Even(0, end, 201), f.Law.Survival))
	}
	return c
}
