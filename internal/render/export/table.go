package export

import (
	"bytes"
	"context"
	"encoding/csv"
	"slices"

	"mdptui/internal/model"
	"mdptui/internal/num/parallel"
	"mdptui/internal/store/atomicfile"
	"mdptui/internal/text"
)

// Rows writes cells as CSV. Any that hold users' text must have passed through text.Cell.
func Rows(path string, rows [][]string) error {
	var out bytes.Buffer
	if err := csv.NewWriter(&out).WriteAll(rows); err != nil {
		return err
	}
	return atomicfile.Write(path, out.Bytes())
}

var boundedColumns = []string{"value", "lower", "upper"}

func boundedCells(value, lower, upper float64) []string {
	return []string{text.NumberCell(value), text.NumberCell(lower), text.NumberCell(upper)}
}

func safeCells(cells []string) []string {
	safe := make([]string, len(cells))
	for i, cell := range cells {
		safe[i] = text.Cell(cell)
	}
	return safe
}

// tableOf returns a result under a header: the cost, its bounds and the policy in each state of its grid.
func tableOf(ctx context.Context, answer model.Answer) ([][]string, error) {
	grid, exists := answer.Grid()
	if !exists {
		return policyTable(ctx, answer), nil
	}
	advice, err := parallel.Map(ctx, grid.States, answer.Adviser())
	if err != nil {
		return nil, err
	}
	header := slices.Concat(safeCells(grid.Header), boundedColumns)
	for _, f := range advice[0].Figures {
		header = append(header, f.Key)
	}
	rows := [][]string{header}
	for i, at := range advice {
		band := answer.Band(at)
		row := slices.Concat(safeCells(grid.Write(grid.States[i])), boundedCells(at.Value, band.Lower, band.Upper))
		for _, f := range at.Figures {
			row = append(row, text.Cell(f.Text(model.TableNumber)))
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// policyTable stands in for a result that has no cost by state: one row, with the cost and the policy's figures.
func policyTable(ctx context.Context, answer model.Answer) [][]string {
	s := answer.Snapshot
	header, row := slices.Clone(boundedColumns), boundedCells(s.Cost(), s.Bounds().Lower, s.Bounds().Upper)
	for _, f := range answer.Policy(ctx).Figures {
		header = append(header, text.Cell(f.Key))
		row = append(row, text.Cell(f.Text(model.TableNumber)))
	}
	return [][]string{header, row}
}
