package worker

import (
	"context"
	"errors"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/store/loader"
	"mdptui/tui/internal/event"
)

// watched is a worker on the first preset, and the messages that it has posted.
type watched struct {
	*Worker
	news     chan struct{}
	messages []tea.Msg
}

func watch(t *testing.T) *watched {
	doc, err := loader.StartPreset(loader.Presets()[0])
	if err != nil {
		t.Fatal(err)
	}
	w := &watched{news: make(chan struct{}, 1)}
	w.Worker = Start(t.Context(), doc, func() {
		select {
		case w.news <- struct{}{}:
		default:
		}
	})
	return w
}

// do submits jobs, and returns the status once they are done.
func (w *watched) do(jobs ...Job) Status {
	w.Submit(jobs...)
	for {
		status, messages := w.Read()
		w.messages = append(w.messages, messages...)
		if !status.Working() {
			return status
		}
		<-w.news
	}
}

func TestTheTrailHoldsTheLastFunctionsUntilAnUndo(t *testing.T) {
	w := watch(t)
	trail := w.do(Step("iterate 5"), Step("refine")).Trail.Snapshots()
	if len(trail) != 3 || len(trail[0].Iterations) != 2 || len(trail[2].Iterations) != 4 {
		t.Errorf("the trail has %d functions", len(trail))
	}
	if trail := w.do(Step("undo"), Step("undo")).Trail.Snapshots(); len(trail) != 0 {
		t.Errorf("after an undo, it has %d", len(trail))
	}
}

func TestAFailedJobIsToldAndTakesThoseBehindIt(t *testing.T) {
	w := watch(t)
	failure := errors.New("planted")
	status := w.do(Job{Label: "failing", Do: func(context.Context, *Worker) error {
		return failure
	}}, Step("iterate"))
	if HasAnswer(status.Snapshot) || len(w.messages) != 1 || w.messages[0] != event.Failure(failure) {
		t.Errorf("after %d iterations, the messages are %v", len(status.Snapshot.Iterations),
			w.messages)
	}
}

func TestAnUpgradeHoldsOnlyForTheSnapshotThatItIsOf(t *testing.T) {
	w := watch(t)
	first := w.do(Step("iterate")).Reached
	better := *first
	w.Upgrade(first, &better)
	if w.Snapshot() != &better {
		t.Error("the upgrade is not shown")
	}
	second := w.do(Step("iterate")).Reached
	w.Upgrade(first, &better)
	if w.Snapshot() != second {
		t.Error("a late upgrade hides the next iteration")
	}
}
