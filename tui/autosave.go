package tui

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/engine"
	"mdptui/internal/store/autosave"
	"mdptui/internal/store/runfile"
)

const (
	saveAfter     = 1500 * time.Millisecond
	stateVersion  = 1
	workbenchPart = "workbench"
)

// tabState is a tab on disk. Draft is the model in the form, which may have faults, and Run is a saved run.
type tabState struct {
	Version int             `json:"version"`
	Draft   string          `json:"draft"`
	Path    string          `json:"path,omitempty"`
	Fitted  string          `json:"fitted,omitempty"`
	View    viewName        `json:"view"`
	Run     json.RawMessage `json:"run"`
	Pinned  json.RawMessage `json:"pinned,omitempty"`
}

type workbenchState struct {
	Version int      `json:"version"`
	Tab     string   `json:"tab"`
	History []string `json:"history"`
}

// mark stands for the state of one saved part: if it is the same, there is nothing new to save.
type mark struct {
	version  int
	snapshot *engine.Snapshot
	pinned   *work
	typed    string
}

// part is a state to encode and write, away from the screen's goroutine.
type part struct {
	name   string
	encode func() ([]byte, error)
}

type (
	saveDueMsg struct{}
	savedMsg   struct {
		marks []mark
		err   error
	}
)

// saver writes the parts that have changed.
type saver struct {
	store   *autosave.Store
	writing sync.Mutex
	saved   []mark // of each tab, then of the workbench
	failed  []mark // at the last save that failed, which is not tried again until something changes
	waiting bool
}

func (a *app) marks() []mark {
	var marks []mark
	for _, t := range a.tabs {
		m := mark{version: t.version, snapshot: t.status.snapshot, pinned: t.pinned}
		if e, editing := a.mode.(*editor); editing && t == a.tab() && e.input.Value() != e.stored(t) {
			m.typed = "=" + e.input.Value()
		}
		marks = append(marks, m)
	}
	last := mark{version: a.active}
	if len(a.history) > 0 {
		last.typed = a.history[len(a.history)-1]
	}
	return append(marks, last)
}

// unsaved returns the parts that have changed since they were saved.
func (a *app) unsaved() (parts []part) {
	marks := a.marks()
	for i, t := range a.tabs {
		if marks[i] == a.saver.saved[i] {
			continue
		}
		draft, state := t.spec, tabState{Version: stateVersion, Path: t.path, Fitted: t.fitted, View: t.view}
		if marks[i].typed != "" {
			draft, _ = a.mode.(*editor).draft(t)
		}
		run, pinned := work{t.status.spec, t.status.snapshot}, t.pinned
		parts = append(parts, part{t.spec.Kind.Name, func() (data []byte, err error) {
			state.Draft = draft.TOML(false)
			if state.Run, err = runfile.Encode(run.spec, run.snapshot); err == nil && pinned != nil {
				state.Pinned, err = runfile.Encode(pinned.spec, pinned.snapshot)
			}
			if err != nil {
				return nil, err
			}
			return json.Marshal(state)
		}})
	}
	if !slices.Equal(marks, a.saver.saved) {
		state := workbenchState{stateVersion, a.tab().spec.Kind.Name, a.history}
		parts = append(parts, part{workbenchPart, func() ([]byte, error) { return json.Marshal(state) }})
	}
	return parts
}

func (s *saver) write(parts []part) (err error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	for _, p := range parts {
		data, partErr := p.encode()
		if partErr == nil {
			partErr = s.store.Save(p.name, data)
		}
		err = cmp.Or(err, partErr)
	}
	return err
}

func (a *app) scheduleSave() tea.Cmd {
	if marks := a.marks(); a.saver.waiting || slices.Equal(marks, a.saver.saved) || slices.Equal(marks, a.saver.failed) {
		return nil
	}
	a.saver.waiting = true
	return tea.Tick(saveAfter, func(time.Time) tea.Msg { return saveDueMsg{} })
}

func (a *app) save() tea.Cmd {
	marks, parts := a.marks(), a.unsaved()
	return func() tea.Msg { return savedMsg{marks, a.saver.write(parts)} }
}

func (a *app) finishSave(msg savedMsg) {
	if a.saver.waiting = false; msg.err == nil {
		a.saver.saved, a.saver.failed = msg.marks, nil
		return
	}
	if a.saver.failed == nil {
		a.warn(fmt.Errorf("warning: your work is not being saved: %w. Press S to save it elsewhere", msg.err))
	}
	a.saver.failed = msg.marks
}
