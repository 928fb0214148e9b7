package tui

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"mdptui/internal/store/autosave"
	"mdptui/internal/store/loader"
	"mdptui/internal/store/userfile"
	"mdptui/internal/text"
	"mdptui/problems"
)

func readState[T tabState | workbenchState](p autosave.Part) (state T, err error) {
	var header struct{ Version int }
	data, err := userfile.Read(p.Path, 1024)
	switch {
	case err != nil:
		return state, err
	case json.Unmarshal(data, &header) != nil || header.Version < 1:
		return state, errors.New("it is damaged")
	case header.Version > stateVersion:
		return state, errors.New("it was saved by a newer mdptui")
	}
	return state, json.Unmarshal(data, &state)
}

func startSaved(data []byte) (loader.Document, error) {
	source, err := loader.DecodeRun(data)
	if err != nil {
		return loader.Document{}, err
	}
	return source.Start()
}

// restore puts a saved state in its tab.
func (t *tab) restore(p autosave.Part) error {
	state, err := readState[tabState](p)
	if err != nil {
		return err
	}
	doc, err := startSaved(state.Run)
	if err != nil {
		return err
	}
	draft, err := problems.Catalogue().Parse([]byte(state.Draft))
	if err != nil || draft.Kind != t.spec.Kind || doc.Spec.Kind != t.spec.Kind {
		return errors.New("its model is damaged")
	}
	t.remember()
	t.replace(doc)
	if t.path, t.fitted, t.pinned = state.Path, state.Fitted, nil; slices.Contains(runViews, state.View) {
		t.show(state.View)
	}
	if pinned, err := startSaved(state.Pinned); err == nil {
		t.pinned = &work{pinned.Spec, pinned.Run.Snapshot()}
	}
	if draft.TOML(false) != doc.Spec.TOML(false) {
		t.earlier = append(t.earlier, past{work{doc.Spec, doc.Run.Snapshot()}, t.path})
		t.edit(draft, false)
	}
	return nil
}

func partsNamed(parts []autosave.Part, name string) []autosave.Part {
	return slices.DeleteFunc(slices.Clone(parts), func(p autosave.Part) bool { return p.Name != name })
}

// resume gives each tab the newest state that any session saved for it, and that can be read.
func (a *app) resume() {
	parts, restored := a.saver.store.Parts(), 0
	var faults []error
	for _, t := range a.tabs {
		for _, p := range partsNamed(parts, t.spec.Kind.Name) {
			err := t.restore(p)
			if err == nil {
				restored++
				break
			}
			faults = append(faults, fmt.Errorf("%s is left untouched: %w", p.Path, err))
		}
	}
	for _, p := range partsNamed(parts, workbenchPart) {
		if state, err := readState[workbenchState](p); err == nil {
			a.history = state.History
			a.active = max(slices.IndexFunc(a.tabs, func(t *tab) bool { return t.spec.Kind.Name == state.Tab }), 0)
			break
		}
	}
	if a.say("Resumed " + text.Count(restored, "tab") + "."); restored == 0 {
		a.say("There is no earlier work to resume.")
	}
	if len(faults) > 0 {
		a.warn(faults[0])
	}
}

// resumeTab lists the tab's automatic saves, or restores one by its number.
func (a *app) resumeTab(argument string) error {
	t := a.tab()
	parts := partsNamed(a.saver.store.Parts(), t.spec.Kind.Name)
	if len(parts) == 0 {
		return errors.New("this tab has no automatic save yet")
	}
	if argument != "" {
		n, err := strconv.Atoi(argument)
		if err != nil || n < 1 || n > len(parts) {
			return fmt.Errorf("give a number from 1 to %d; resume alone lists them", len(parts))
		}
		return t.restore(parts[n-1])
	}
	lines := []string{"Each session keeps its own save of this tab. :resume N brings one back.", ""}
	for i, p := range parts {
		lines = append(lines, fmt.Sprintf("%3d  %s", i+1, p.Saved.Format("Mon 2 Jan 2006, 15:04:05")))
	}
	a.mode = &pager{title: "Automatic saves", content: func(*app, int) []string { return lines }}
	return nil
}
