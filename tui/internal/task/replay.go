package task

import (
	"context"
	"math"
	"strconv"
	"strings"

	"mdptui/internal/analysis/replay"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/worker"
)

// ReplayBroken says that a stage of the thesis's run did not finish, so that the next cannot follow.
type ReplayBroken struct{ Version int }

// Replay plays a stage of the thesis's run on a version of the model, and then says some words.
func Replay(stage replay.Stage, version int, words string) worker.Job {
	return worker.Job{Label: "replaying", Do: func(ctx context.Context, w *worker.Worker) error {
		outcome, err := stage.Play(ctx, w.Run())
		if err != nil {
			w.Post(ReplayBroken{version})
			return err
		}
		sizeDifferences(outcome.Table.Rows)
		figures := chart.Chart{Title: "Replay of the thesis: " + outcome.Title, Table: &outcome.Table,
			Note: strings.Join(outcome.Notes, "\n")}
		w.Post(tableReport("replay", version, figures))
		w.Post(event.Say(words))
		return nil
	}}
}

// sizeDifferences adds to each row's verdict how far the computed figure is from the printed one.
func sizeDifferences(rows [][]string) {
	const printedColumn, computedColumn, verdictColumn = 1, 2, 3
	for _, row := range rows {
		printed, _ := strconv.ParseFloat(row[printedColumn], 64)
		computed, _ := strconv.ParseFloat(row[computedColumn], 64)
		percent := 100 * math.Abs((computed-printed)/printed)
		if row[verdictColumn] != "" && percent > 0 && percent < 100 { // more is plain to see
			rounded, _ := strconv.ParseFloat(text.Number(percent, 2), 64)
			row[verdictColumn] += " by " + strconv.FormatFloat(rounded, 'f', -1, 64) + "%"
		}
	}
}
