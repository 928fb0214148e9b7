// Package export writes a run as a table or as plots, by the file's extension.
package export

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/image"
	"mdptui/internal/render/phrase"
	"mdptui/internal/render/runchart"
	"mdptui/internal/store/atomicfile"
	"mdptui/internal/text"
)

// Check says early why a path cannot be exported to.
func Check(path string) error {
	if !slices.Contains([]string{"csv", "svg", "png", "pdf"}, image.Format(path)) {
		return fmt.Errorf("cannot export to %s; end the name in .csv, .svg, .png or .pdf", text.Quote(path))
	}
	return atomicfile.CheckWritable(path)
}

// IsTable reports whether a path asks for a table rather than plots.
func IsTable(path string) bool { return image.Format(path) == "csv" }

// Run writes a run: a table by state, or the plots of its cost and policy.
func Run(ctx context.Context, path string, spec model.Spec, s *engine.Snapshot) error {
	if IsTable(path) {
		rows, err := byState(ctx, s)
		if err != nil {
			return err
		}
		return Rows(path, rows)
	}
	charts := []chart.Chart{runchart.Value(s, 0), model.AnswerOf(s).PolicyChart(ctx, 0)}
	if len(s.Iterations) > 3 {
		charts = append(charts, runchart.Convergence(s))
	}
	return image.Charts(path, Caption(spec, s), charts)
}

// Caption heads the plots of a run.
func Caption(spec model.Spec, s *engine.Snapshot) string {
	return spec.Name() + "\n" + phrase.CostName(s, spec.Unit()) + " " + phrase.Cost(s)
}

// Rows writes cells as CSV.
func Rows(path string, rows [][]string) error {
	var out bytes.Buffer
	if err := csv.NewWriter(&out).WriteAll(rows); err != nil {
		return err
	}
	return atomicfile.Write(path, out.Bytes())
}

// byState returns the value, the bounds and the policy over the states, under a header.
func byState(ctx context.Context, s *engine.Snapshot) ([][]string, error) {
	answer, dimension := model.AnswerOf(s), s.Description.Dimension
	line, _ := answer.Line(0)
	advise := answer.Adviser()
	grid, header := approx.Scheme{Points: line.Points(201)}, []string{line.Name}
	if dimension > 1 {
		for n := 41; grid.Size(dimension) > 8000/dimension; n-- {
			grid.Points = numeric.Even(0, 1.25*line.To, n)
		}
		header = nil
		for i := range dimension {
			header = append(header, line.Name+strconv.Itoa(i+1))
		}
	}
	states := grid.Nodes(dimension)
	advice, err := parallel.Map(ctx, states, advise)
	if err != nil {
		return nil, err
	}
	header = append(header, "value", "lower", "upper")
	for _, f := range advice[0].Figures {
		header = append(header, f.Key)
	}
	rows := [][]string{header}
	short := func(x float64) string { return text.Number(x, 10) }
	for i, state := range states {
		var row []string
		for _, x := range state {
			row = append(row, short(x))
		}
		if line.Names != nil {
			row[0] = text.Cell(line.Names[i])
		}
		band := answer.Band(advice[i])
		row = append(row, text.NumberCell(advice[i].Value), text.NumberCell(band.Lower), text.NumberCell(band.Upper))
		for _, f := range advice[i].Figures {
			row = append(row, text.Cell(f.Text(short)))
		}
		rows = append(rows, row)
	}
	return rows, nil
}
