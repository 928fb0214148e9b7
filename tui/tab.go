package tui

import (
	"errors"
	"slices"
	"strings"

	"mdptui/engine"
	"mdptui/internal/analysis/replay"
	"mdptui/internal/model"
	"mdptui/internal/store/loader"
)

// tab is one problem's model, run and view.
type tab struct {
	worker *worker
	status status

	// spec is the model in the form. Its version runs ahead of the worker's until that has built it.
	spec    model.Spec
	version int
	path    string // where the model came from or was saved
	fitted  string // the lifetime, if it was fitted to records
	earlier []past // for undoing edits

	row    int // selected in the form
	view   viewName
	zoom   int     // the chart that fills the screen, from 1
	cursor float64 // a share of the horizontal axis
	slice  float64
	scroll int // rows into a table

	pinned  *work
	scene   scene
	reports map[viewName]*report
	// script is the thesis's run that is being replayed, less the stages played.
	script *replay.Script
}

// work is a model with a state of its run.
type work struct {
	spec     model.Spec
	snapshot *engine.Snapshot
}

// past is work that an edit replaced, and the file that it belonged to.
type past struct {
	work
	path string
}

func (t *tab) title() string { return strings.ToUpper(t.spec.Kind.Name[:1]) + t.spec.Kind.Name[1:] }

// current reports whether the run belongs to the model in the form.
func (t *tab) current() bool { return t.status.version == t.version && t.status.fault == nil }

// fault returns why the model in the form cannot be built, if that is known.
func (t *tab) fault() error {
	if t.status.version == t.version {
		return t.status.fault
	}
	return nil
}

// faultyRow returns the form's row that is to blame for the fault, or −1.
func (t *tab) faultyRow() int {
	var fault *model.FieldError
	if !errors.As(t.fault(), &fault) {
		return -1
	}
	if fault.InRow {
		return len(t.spec.Kind.Scalars()) + fault.Row
	}
	return slices.IndexFunc(t.spec.Kind.Scalars(), func(f model.Field) bool { return f.Key == fault.Key })
}

// remember keeps the last model that could be built, with its run, for undoEdit.
func (t *tab) remember() {
	last := past{work{t.status.spec, t.status.snapshot}, t.path}
	if n := len(t.earlier); n == 0 || t.earlier[n-1].snapshot != last.snapshot {
		t.earlier = append(t.earlier[max(n-49, 0):], last)
	}
}

// supersede drops all that belongs to the model in the form, and puts another there.
func (t *tab) supersede(spec model.Spec) {
	t.spec, t.script = spec, nil
	t.version++
	t.row = min(t.row, t.rows()-1)
	for name := range t.reports {
		if name != fitView {
			delete(t.reports, name)
		}
	}
	if !slices.Contains(t.views(), t.view) {
		t.show(costView)
	}
	t.worker.abandon()
}

// edit changes the model. The new run starts from the current function, and is solved if the old one was.
func (t *tab) edit(spec model.Spec, solve bool) {
	steps := t.status.snapshot.Steps
	solve = solve || t.status.busy == "solve" || len(steps) > 0 && strings.HasPrefix(steps[len(steps)-1], "solve")
	t.supersede(spec)
	jobs := []job{editJob(spec, t.version)}
	if solve {
		jobs = append(jobs, stepJob("solve"))
	}
	t.worker.submit(jobs...)
}

// revise is edit for a change that the user may want to undo. It ignores one that changes nothing.
func (t *tab) revise(spec model.Spec) {
	if !spec.Equal(t.spec) {
		t.remember()
		t.edit(spec, false)
	}
}

// replace puts another model and run in the tab.
func (t *tab) replace(doc loader.Document) {
	t.supersede(doc.Spec)
	t.worker.setRunning(false)
	t.worker.submit(installJob(doc, t.version))
}

// undoEdit brings back the model before the last edit, with its run.
func (t *tab) undoEdit() error {
	if len(t.earlier) == 0 {
		return errors.New("there is no earlier model to go back to")
	}
	last := t.earlier[len(t.earlier)-1]
	t.earlier = t.earlier[:len(t.earlier)-1]
	doc, err := loader.Source{Spec: last.spec, Saved: last.snapshot}.Start()
	if err == nil {
		t.replace(doc)
		t.path = last.path
	}
	return err
}

func (t *tab) show(view viewName) { t.view, t.zoom, t.scroll = view, 0, 0 }
