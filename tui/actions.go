package tui

import (
	"errors"
	"math"

	"mdptui/internal/render/terminal"
)

func (a *app) runStep(source string) { a.tab().worker.submit(stepJob(source)) }

func (a *app) toggleRun() {
	t := a.tab()
	if t.fault() != nil {
		a.warn(errMendModel)
	} else if on := !t.status.running; on || t.status.busy != runLabel {
		t.worker.setRunning(on)
	} else {
		t.worker.setRunning(false)
		t.worker.abandon()
	}
}

// escape stops work if there is any, and otherwise leaves one level of the view.
func (a *app) escape() {
	switch t := a.tab(); {
	case t.status.busy != "" || t.status.queued > 0 || t.status.running && !t.status.settled:
		t.worker.setRunning(false)
		t.worker.abandon()
		a.say("Stopped. What was completed is kept.")
	case t.zoom > 0:
		t.zoom = 0
	case t.cursor >= 0:
		t.cursor = terminal.NoCursor
	default:
		t.worker.setRunning(false)
		t.leaveActions()
		t.show(costView)
	}
}

func (a *app) moveCursor(index int) {
	t, parts := a.tab(), 50.0
	if states := t.status.snapshot.Description.States; states > 1 && states <= 50 && t.view != sweepView {
		parts = float64(states - 1)
	} else if index >= 2 {
		parts = 500
	}
	if t.cursor < 0 && t.view != choicesView {
		t.cursor = float64(1 - index%2)
		return
	}
	t.cursor = min(max((math.Round(max(t.cursor, 0)*parts*10)/10+float64(direction(index)))/parts, 0), 1)
}

func (a *app) moveSlice(index int) {
	t := a.tab()
	if t.status.snapshot.Description.Dimension < 2 {
		a.warn(errors.New("only a group of 3 units or more has other ages to slice through"))
		return
	}
	t.slice = min(max(math.Round(t.slice*10)+float64(direction(index)), 0), 10) / 10
}

func (a *app) togglePin() {
	switch t := a.tab(); {
	case t.pinned != nil:
		t.pinned = nil
		a.say("Unpinned.")
	case !t.current() || len(t.status.snapshot.Iterations) == 0:
		a.warn(errors.New("there is nothing to pin yet; press s to solve first"))
	default:
		t.pinned = &work{t.status.spec, t.status.snapshot}
		a.say("Pinned. Change the model or the method, and the graphs show both runs.")
	}
}
