package form

import (
	"errors"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/model"
	"mdptui/tui/internal/event"
)

// draft is a change of several values, which reaches the model whole or not at all:
// a new row, or the answers to some questions.
type draft struct {
	spec model.Spec
	// places are the values to be given. None may have a fault when the draft is applied.
	places []Place
	// reason says why questions are asked. It is empty for a new row.
	reason string
}

// CannotAdd says why AddRow would do nothing, or returns nil.
func (m *Model) CannotAdd() error {
	if len(m.spec.Kind.Tables()) == 0 {
		return errors.New("this problem has no table")
	}
	return nil
}

// AddRow starts a row after the selected one.
// If no table is selected, it goes at the end of the last.
func (m *Model) AddRow() {
	if m.Selected().Type != model.Table {
		m.Home()
		m.Move(-1)
	}
	table, after := m.Selected(), min(m.at.Row, len(m.rows())-1)
	m.draft = &draft{spec: m.spec.WithNewRow(table, after)}
	for column := range table.Columns {
		m.draft.places = append(m.draft.places, Place{table.Key, after + 1, column})
	}
	m.editAt(m.draft.places[0])
}

// CannotDelete says why DeleteRow would do nothing, or returns nil.
func (m *Model) CannotDelete() error {
	err := m.CannotAdd()
	if err != nil || m.InTable() {
		return err
	}
	return errors.New("choose the row to delete with ↑ ↓ first")
}

// DeleteRow deletes the selected row of a table.
func (m *Model) DeleteRow() Changed {
	m.SetSpec(m.spec.WithoutRow(m.Selected(), m.at.Row))
	return Changed{Spec: m.spec}
}

// Ask shows a changed model, and asks for the fields of some keys in turn, for a reason.
// Nothing is applied until the last is answered.
func (m *Model) Ask(spec model.Spec, keys []string, reason string) {
	m.draft = &draft{spec: spec, reason: reason}
	for _, key := range keys {
		m.draft.places = append(m.draft.places, Place{Key: key})
	}
	m.editAt(m.draft.places[0])
}

// Asking reports whether the questions of Ask are being asked.
// The form then shows another model than the run's.
func (m *Model) Asking() bool { return m.draft != nil && m.draft.reason != "" }

// Question returns why questions are being asked, and how far they have come.
// It is empty if none are.
func (m *Model) Question() (reason string, number, count int) {
	if !m.Asking() {
		return "", 0, 0
	}
	return m.draft.reason, slices.Index(m.draft.places, m.at) + 1, len(m.draft.places)
}

func (m *Model) editAt(place Place) {
	m.at = place
	m.Edit()
}

// moveInDraft goes to the next or the previous question. To leave a new row is to add it.
func (m *Model) moveInDraft(by int) tea.Msg {
	if by > 0 || m.InTable() {
		return m.advanceDraft()
	}
	m.editAt(m.draft.places[max(slices.Index(m.draft.places, m.at)-1, 0)])
	return nil
}

// advanceDraft goes to the next question, or else to a value with a fault.
// With neither, it applies the draft.
func (m *Model) advanceDraft() tea.Msg {
	reason, number, count := m.Question()
	if number < count {
		m.editAt(m.draft.places[number])
		return nil
	}
	for _, place := range m.draft.places {
		if m.faultIn(m.describing(place), m.stored(place)) != nil {
			m.editAt(place)
			m.edit.refused = true
			return nil
		}
	}
	m.spec, m.edit, m.draft = m.draft.spec, nil, nil
	return Changed{Spec: m.spec, Answered: reason != ""}
}

func (m *Model) dropDraft() tea.Msg {
	m.draft = nil
	m.at.Row = max(m.at.Row-1, 0) // the row that a new one was to follow
	m.SetSpec(m.spec)
	m.at.Column = 0
	return event.Say("Cancelled. The model is as it was.")
}

// Progress is an edit that has not been applied, as it is saved and brought back.
type Progress struct {
	At    Place
	Typed string
	// Draft is the model with the new row or the answers so far.
	// It is nil for the edit of one value.
	Draft *model.Spec
	// Places are the values of the draft that are to be given, and Reason why they are asked for.
	Places []Place
	Reason string
}

// Progress returns the edit at hand, or nil if there is none or it has changed nothing yet.
func (m *Model) Progress() *Progress {
	if m.edit == nil || m.draft == nil && m.untouched() {
		return nil
	}
	progress := &Progress{At: m.at, Typed: m.edit.input.Value()}
	if m.draft != nil {
		spec := m.draft.spec
		progress.Draft, progress.Places, progress.Reason = &spec, m.draft.places, m.draft.reason
	}
	return progress
}

// Resume takes up an edit where it was left, and reports whether it suits the model.
func (m *Model) Resume(progress Progress) bool {
	m.edit, m.draft = nil, nil
	if progress.Draft != nil {
		m.draft = &draft{*progress.Draft, progress.Places, progress.Reason}
	}
	for _, place := range append(slices.Clip(progress.Places), progress.At) {
		if !m.exists(place) || m.describing(place).Type == model.Table {
			m.draft = nil
			return false
		}
	}
	m.editAt(progress.At)
	m.edit.input.SetValue(progress.Typed)
	m.check()
	return true
}
