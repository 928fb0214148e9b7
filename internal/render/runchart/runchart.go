// Package runchart turns a snapshot into the charts and tables that are the same for every problem.
package runchart

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/analysis/simulate"
	"mdptui/internal/model"
	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/phrase"
	"mdptui/internal/text"
)

const noFunction = "This result has no cost by state to draw."

// Value draws V with its bounds.
func Value(s *engine.Snapshot, slice float64) chart.Chart {
	line, exists := model.AnswerOf(s).Line(slice)
	if !exists {
		return chart.Chart{Title: "Cost to go", Note: noFunction}
	}
	curve := chart.Sample("V", chart.Main, line.Points(201), func(x float64) float64 { return s.At(line.State(x)) })
	c := chart.Chart{Title: "Cost to go", XLabel: line.Label, YLabel: "cost to go", WholeX: line.Names != nil, XNames: line.Names, Note: line.Note, Series: []chart.Series{curve}}
	if s.Description.Criterion == engine.Average {
		c.Title, c.YLabel = "Cost relative to new", "relative cost"
	}
	if s.Check != nil {
		lower, upper := chart.Series{Name: "bounds", Role: chart.Bound, X: curve.X}, chart.Series{Role: chart.Bound, X: curve.X}
		for _, value := range curve.Y {
			band := model.AnswerOf(s).Band(model.Advice{Value: value})
			lower.Y, upper.Y = append(lower.Y, band.Lower), append(upper.Y, band.Upper)
		}
		c.Series = append(c.Series, lower, upper)
	}
	return c
}

// Convergence draws the change, δ and the bounds' half-width by iteration.
func Convergence(s *engine.Snapshot) chart.Chart {
	c := chart.Chart{Title: "Convergence", XLabel: "iteration", YLabel: "size", Log: true, WholeX: true}
	change, delta, margin := chart.Series{Name: "change", Role: chart.Main}, chart.Series{Name: "δ", Role: chart.Second}, chart.Series{Name: "ε", Role: chart.Third}
	add := func(series *chart.Series, iteration int, y float64) {
		if numeric.Finite(y) && y > 0 {
			series.X, series.Y = append(series.X, float64(iteration)), append(series.Y, y)
		}
	}
	for i, row := range s.Iterations {
		add(&change, i+1, max(row.Rise, row.Fall))
		add(&delta, i+1, row.Delta)
		add(&margin, i+1, row.Margin)
		if label := schemeChange(s.Iterations[max(i-1, 0)], row); label != "" {
			c.Marks = append(c.Marks, chart.Mark{X: float64(i + 1), Label: label})
		}
	}
	c.Series, c.Marks = []chart.Series{change, delta, margin}, c.Marks[max(len(c.Marks)-12, 0):]
	if len(s.Iterations) == 0 {
		c.Note = "No iteration yet."
	}
	return c
}

func schemeChange(before, now engine.Iteration) string {
	switch {
	case now.Method != before.Method:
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

// Error draws T(V) − V₁ across the states, with the mesh points.
func Error(ctx context.Context, s *engine.Snapshot, slice float64) chart.Chart {
	line, exists := model.AnswerOf(s).Line(slice)
	if !exists {
		return chart.Chart{Title: "Error", Note: noFunction}
	}
	residual := s.Residual()
	c := chart.Chart{Title: "Error T(V) − V₁", XLabel: line.Label, YLabel: "error", WholeX: line.Names != nil, XNames: line.Names, Note: line.Note, FromZero: true}
	points := line.Points(201)
	mesh := chart.Series{Name: "mesh", Role: chart.Dots}
	if line.Names == nil {
		mesh.X = slices.DeleteFunc(slices.Clone(s.Scheme.Points), func(x float64) bool { return x > line.To })
		if mesh.Y = make([]float64, len(mesh.X)); len(mesh.X) < 2000 && s.Description.Dimension == 1 {
			points = numeric.Merge(0, line.To, points, numeric.Subdivide(s.Scheme.Points, 4))
		}
	}
	errors, _ := parallel.Map(ctx, points, func(x float64) float64 { return residual(line.State(x)) })
	c.Series = []chart.Series{{Name: "error", Role: chart.Main, X: points, Y: errors}, mesh}
	return c
}

// History is the table of iterations.
func History(s *engine.Snapshot) chart.Chart {
	table := &chart.Table{Header: []string{"#", "mesh", "order", "cost", "rise", "fall", "ε", "δ"}, Growing: true}
	for i, row := range s.Iterations {
		order := strconv.Itoa(row.Order)
		if row.Order == 0 {
			order = "-"
		} else if row.Method != approx.Spline {
			order = string(row.Method)
		}
		table.Rows = append(table.Rows, []string{strconv.Itoa(i + 1), strconv.Itoa(row.Points), order,
			text.Number(row.Value, 9), phrase.Small(row.Rise), phrase.Small(row.Fall), phrase.Small(row.Margin), phrase.Small(row.Delta)})
	}
	return chart.Chart{Title: "Iterations", Table: table}
}

// Bounds sets the thesis's bound beside the stage-count bound, with the figures behind them.
func Bounds(s *engine.Snapshot) chart.Chart {
	c := s.Check
	if c == nil {
		return chart.Chart{Title: "Bounds", Note: "This function is not checked yet: the step bound does that."}
	}
	table := &chart.Table{Header: []string{"on the cost", "lower", "upper"}}
	interval := func(name string, i engine.Interval) {
		digits := text.Digits(s.Cost(), c.Cost.Margin())
		table.Rows = append(table.Rows, []string{name, text.Outward(i.Lower, digits, false), text.Outward(i.Upper, digits, true)})
	}
	pair := func(name string, lower, upper float64) {
		table.Rows = append(table.Rows, []string{name, phrase.Small(lower), phrase.Small(upper)})
	}
	single := func(name, value string) { table.Rows = append(table.Rows, []string{name, "", value}) }
	interval("theorem 3.2", c.Theorem)
	interval("stage count", c.StageCount)
	interval("reported", c.Cost)
	single("", "")
	pair("δ⁻, δ⁺", c.DeltaMinus, c.DeltaPlus)
	if numeric.Finite(c.N0) {
		pair("ε⁻, ε⁺", c.EpsMinus, c.EpsPlus)
		single("n₀", text.Number(c.N0, 6))
		single("α₁", text.Number(c.Alpha1, 4))
	}
	pair("η⁻, η⁺", c.EtaMinus, c.EtaPlus)
	single("policy's loss", phrase.Small(c.Loss))
	single("ε₀", phrase.Small(c.Eps0))
	if c.FittedLoss != c.Loss {
		single("fitted policy's loss", phrase.Small(c.FittedLoss))
	}
	if s.Cut.MinDelay > 0 {
		single("d₀, least delay", text.Number(s.Cut.MinDelay, 5))
	}
	if len(s.Cut.Dropped) > 0 {
		single("actions eliminated", strconv.Itoa(len(s.Cut.Dropped)))
	}
	note := "The bounds are " + phrase.Kind(s) + ". " + strings.Join(model.AnswerOf(s).Structure(), " ")
	return chart.Chart{Title: "Bounds", Note: note, Table: table}
}

// Lifetime draws a law's hazard and its survival.
func Lifetime(life *law.Lifetime, unit model.Unit) []chart.Chart {
	end := min(life.Age(5), 8*life.Scale)
	ages := numeric.Even(0, end, 201)
	return []chart.Chart{
		{Title: "Hazard", XLabel: unit.Axis("age"), FromZero: true, Series: []chart.Series{chart.Sample("hazard", chart.Main, ages, life.Hazard)}},
		{Title: "Survival", XLabel: unit.Axis("age"), FromZero: true, Series: []chart.Series{
			chart.Sample("survival", chart.Main, ages, func(age float64) float64 { return math.Exp(-life.Cumulative(age)) })}},
	}
}

// Overlay adds the main curve of a pinned run's chart to another.
func Overlay(c, pinned chart.Chart) chart.Chart {
	if len(c.Series) > 0 && len(pinned.Series) > 0 {
		curve := pinned.Series[0]
		curve.Name, curve.Role = "pinned", chart.Pinned
		c.Series = append(slices.Clip(c.Series), curve)
	}
	return c
}

// Comparison is the table of simulated policies, the computed one first.
func Comparison(results []simulate.Result, counts string) chart.Chart {
	table := &chart.Table{Header: []string{"policy", "cost", "±", "saving", "failures", "planned", "best setting"}}
	for i, r := range results {
		saving := ""
		if i > 0 && r.Cost != 0 {
			if saving = fmt.Sprintf("%.1f%%", 100*r.Saving/max(r.Cost, -r.Cost)); r.Saving <= 2*r.SavingStderr {
				saving = "-"
			}
		}
		table.Rows = append(table.Rows, []string{r.Name, text.Number(r.Cost, min(text.Digits(r.Cost, r.Stderr), 7)), text.Number(r.Stderr, 2), saving,
			text.Number(r.Failures, 3), text.Number(r.Planned, 3), r.Setting})
	}
	note := "± is one standard error; a dash is a saving within two of zero."
	if counts == "" {
		table.Header = table.Header[:4]
	} else {
		note += " Failures and planned replacements are " + counts + "."
	}
	if results[0].Rare {
		note += " Failures are too rare for the simulation to measure well."
	}
	return chart.Chart{Title: "Simulated policies", Table: table, Note: note}
}
