package tui

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/model"
	"mdptui/internal/model/law"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/runchart"
	"mdptui/internal/render/terminal"
	"mdptui/internal/text"
)

// editor is the mode in which a field, or a cell of an action, is typed.
type editor struct {
	input   textinput.Model
	column  int // of an action
	fault   error
	refused bool // enter was pressed on the fault, so it shows even if nothing is typed
	preview []chart.Chart
}

func (a *app) startEditing() {
	e := &editor{}
	a.tab().zoom, a.mode = 0, e
	e.load(a)
}

func (e *editor) field(t *tab) model.Field {
	if t.onAction() {
		return t.table().Columns[e.column]
	}
	return t.spec.Kind.Scalars()[t.row]
}

// stored returns the text that the model has for what is being edited.
func (e *editor) stored(t *tab) string {
	if !t.onAction() {
		return t.spec.Texts[e.field(t).Key]
	}
	return t.tableRows()[t.action()].Cells[e.column].String()
}

func (e *editor) load(a *app) {
	e.input, e.preview = a.newInput(e.stored(a.tab())), nil
	e.validate(a.tab())
}

// namesRecords reports whether the lifetime field holds the name of a file to fit.
func (e *editor) namesRecords(t *tab) bool {
	name, _, _ := strings.Cut(e.input.Value(), " --")
	extension := strings.ToLower(filepath.Ext(strings.TrimSpace(name)))
	return e.field(t).Type == model.Lifetime && slices.Contains([]string{".csv", ".tsv", ".txt"}, extension)
}

// draft returns the model with the typed text in it. It fails only if the model cannot hold that text.
func (e *editor) draft(t *tab) (model.Spec, error) {
	spec, typed := t.spec, strings.TrimSpace(e.input.Value())
	if !t.onAction() {
		return spec.With(e.field(t).Key, typed)
	}
	cell, err := e.field(t).ParseCell(typed)
	if err != nil {
		return spec, err
	}
	return spec.WithCell(t.table(), t.action(), e.column, cell), nil
}

func (e *editor) validate(t *tab) {
	typed, field := strings.TrimSpace(e.input.Value()), e.field(t)
	switch e.fault, e.refused = nil, false; {
	case e.namesRecords(t):
	case !t.onAction():
		if e.fault = field.Check(typed); e.fault == nil && field.Type == model.Lifetime {
			life, _ := law.ParseLifetime(typed)
			e.preview = runchart.Lifetime(life, t.spec.Unit())
		}
	default:
		e.fault = field.Check(typed)
	}
}

// apply puts the text in the model, faults and all, and reports whether it could.
func (e *editor) apply(a *app) bool {
	t := a.tab()
	if e.namesRecords(t) {
		a.mode = nil
		a.warn(a.fit(e.input.Value()))
		return false
	}
	spec, err := e.draft(t)
	if err == nil {
		t.revise(spec)
	}
	return err == nil
}

func (e *editor) key(a *app, msg tea.KeyMsg) {
	t := a.tab()
	switch msg.Type {
	case tea.KeyEsc:
		a.mode = nil
	case tea.KeyEnter:
		if e.refused = e.fault != nil; !e.refused && e.apply(a) {
			a.mode = nil
		}
	case tea.KeyUp, tea.KeyDown, tea.KeyTab, tea.KeyShiftTab:
		if !e.apply(a) {
			return
		}
		by := 1
		if msg.Type == tea.KeyUp || msg.Type == tea.KeyShiftTab {
			by = -1
		}
		if across := msg.Type == tea.KeyTab || msg.Type == tea.KeyShiftTab; across && t.onAction() {
			e.column = (e.column + len(t.table().Columns) + by) % len(t.table().Columns)
		} else {
			t.row = (t.row + t.rows() + by) % t.rows()
		}
		e.load(a)
	default:
		e.input, _ = e.input.Update(msg)
		e.validate(t)
	}
}

func (e *editor) foot(a *app) []string {
	field := e.field(a.tab())
	words, ink := field.Help, terminal.Quiet
	if e.fault != nil && (e.refused || strings.TrimSpace(e.input.Value()) != "") {
		words, ink = text.Safe(e.fault.Error()), terminal.Bad
	} else if e.namesRecords(a.tab()) {
		words = "Press enter to fit a law to the failure records in this file."
	}
	lines := a.paragraph(words, ink, 3)
	if len(lines) == 1 {
		lines = append(lines, "") // the same height for most texts keeps the screen still
	}
	return append([]string{a.inputLine(cmp.Or(field.Key, field.Label)+" = ", e.input)}, lines...)
}

func (e *editor) keys() []hint {
	return []hint{{"enter", "apply"}, {"tab ↑ ↓", "apply and move"}, {"ctrl+u", "clear"}, {"esc", "cancel"}}
}
