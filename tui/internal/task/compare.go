package task

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"strings"

	"mdptui/internal/analysis/simulate"
	"mdptui/internal/model"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/runchart"
	"mdptui/tui/internal/worker"
)

const compareView = "compare"

func compare(request Request) (worker.Job, error) {
	seed, err := strconv.ParseUint(cmp.Or(request.Argument, "1"), 10, 64)
	if err != nil {
		return worker.Job{}, errors.New("the seed is a whole number, such as 1")
	}
	return worker.Job{Label: "simulating", Do: func(ctx context.Context, w *worker.Worker) error {
		if !w.Run().Snapshot().Converged() {
			if err := w.Run().Do(ctx, "solve"); err != nil {
				return err
			}
		}
		contest, err := model.AnswerOf(w.Run().Snapshot()).Contest()
		if err != nil {
			return err
		}
		results, err := simulate.Compare(ctx, contest, seed)
		if err != nil {
			return err
		}
		report := tableReport(compareView, request.Version,
			runchart.Comparison(results, contest.Counts))
		foldSettings(report.Charts[0].Table)
		if bars, exists := runchart.Savings(results); exists {
			report.Pictures = []chart.Chart{bars}
		}
		w.Post(report)
		return nil
	}}, nil
}

// foldSettings gives each part of a rule's setting its own row, so that the table fits
// in 80 columns.
func foldSettings(table *chart.Table) {
	var rows [][]string
	for _, row := range table.Rows {
		last := len(row) - 1
		for part := range strings.SplitSeq(row[last], ", ") {
			row[last] = part
			rows = append(rows, row)
			row = make([]string, len(row))
		}
	}
	table.Rows = rows
}
