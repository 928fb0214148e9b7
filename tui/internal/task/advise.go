package task

import (
	"context"

	"mdptui/internal/model"
	"mdptui/internal/render/phrase"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/worker"
)

// Advise answers "what do I do now?" for a state as the user typed it.
func Advise(typed string) worker.Job {
	return worker.Job{Label: "advising", Do: func(ctx context.Context, w *worker.Worker) error {
		if err := w.EnsureAnswer(ctx); err != nil {
			return err
		}
		s := w.Snapshot()
		answer := model.AnswerOf(s)
		state, err := model.ParseState(answer.Model, typed)
		if err != nil {
			return err
		}
		advice := answer.Adviser()(state)
		words := advice.Sentence + " " + phrase.StateCost(s, advice)
		if !s.Converged() {
			words = "Not converged yet. " + words
		}
		w.Post(event.Say(words))
		return nil
	}}
}
