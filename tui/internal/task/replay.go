package task

import (
	"context"
	"strings"

	"mdptui/internal/analysis/replay"
	"mdptui/internal/render/chart"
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
		figures := chart.Chart{Title: outcome.Title, Table: &outcome.Table,
			Note: strings.Join(outcome.Notes, "\n")}
		w.Post(tableReport("replay", version, figures))
		w.Post(event.Say(words))
		return nil
	}}
}
