package tui

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"mdptui/internal/chart"
	"mdptui/internal/look"
	"mdptui/internal/model"
	"mdptui/internal/text"
)

// The form's rows are the kind's fields, and then a discrete model's actions.

func (t *tab) rows() int { return len(t.spec.Kind.Fields) + len(t.spec.Actions) }

func (t *tab) onAction() bool { return t.row >= len(t.spec.Kind.Fields) }

// action returns the index of the selected action.
func (t *tab) action() int { return t.row - len(t.spec.Kind.Fields) }

// leaveActions selects a field in place of an action, whose table would cover the view.
func (t *tab) leaveActions() { t.row = min(t.row, len(t.spec.Kind.Fields)-1) }

func (a *app) selectRow(by int) {
	t := a.tab()
	if t.zoom > 0 {
		a.scrollTable(by)
		return
	}
	if t.row = (t.row + t.rows() + by) % t.rows(); !t.onAction() {
		a.say(t.spec.Kind.Fields[t.row].Help)
	}
}

// changeRows adds an action after the selected one, or deletes that.
func (a *app) changeRows(index int) {
	t := a.tab()
	spec := t.spec
	switch {
	case !spec.Kind.HasActions:
		a.warn(errors.New("only a discrete model has a table of actions"))
	case index == 0:
		if !t.onAction() {
			t.row = t.rows() - 1
		}
		added := model.Action{State: "new", Name: "action " + strconv.Itoa(len(spec.Actions)+1), Cost: "0"}
		if t.onAction() {
			added.State = spec.Actions[t.action()].State
		}
		added.Next = []model.Transition{{State: added.State, Probability: 1}}
		spec.Actions = slices.Insert(slices.Clone(spec.Actions), t.action()+1, added)
		t.revise(spec)
		t.row++
		a.startEditing()
	case !t.onAction():
		a.warn(errors.New("choose the action to delete with ↑ ↓ first"))
	default:
		spec.Actions = slices.Delete(slices.Clone(spec.Actions), t.action(), t.action()+1)
		t.revise(spec)
		a.say("Deleted. U brings it back.")
	}
}

// window returns the first of count rows to show in a height, so that the selected one is in sight.
func window(selected, count, height int) int { return max(min(selected-height/2, count-height), 0) }

// formLines draws the rows of the form.
func (a *app) formLines(width, height int) []string {
	t, l := a.tab(), a.look
	const labelWidth = 13
	faulty, fields := t.faultyRow(), t.spec.Kind.Fields
	var lines []string
	for row := window(t.row, t.rows(), height); row < t.rows() && len(lines) < height; row++ {
		var label, value string
		mark, ink := " ", look.Plain
		if row < len(fields) {
			label, value = fields[row].Label, cmp.Or(t.spec.Texts[fields[row].Key], fields[row].Default)
		} else {
			label, value = t.spec.Actions[row-len(fields)].State, t.spec.Actions[row-len(fields)].Name
		}
		if row == t.row {
			if mark, ink = ">", look.Strong; row < len(fields) {
				if e, editing := a.mode.(*editor); editing {
					value = e.input.Value()
				}
			}
		}
		label = l.Fit(text.Safe(label), labelWidth)
		if row == faulty {
			ink, value = look.Bad, "! "+value
		}
		lines = append(lines, l.Paint(look.Accent, mark)+l.Paint(labelInk(row == t.row), label)+" "+l.Paint(ink, l.Cut(text.Safe(value), width-labelWidth-2)))
	}
	return lines
}

func labelInk(selected bool) look.Ink {
	if selected {
		return look.Accent
	}
	return look.Quiet
}

// actionsChart is the part of a discrete model's table around the selected action.
func (a *app) actionsChart() chart.Chart {
	t, height := a.tab(), max(a.height-12, 3)
	table := &chart.Table{Header: []string{"  state", "action", "cost", "time", "next"}}
	for i := window(t.action(), len(t.spec.Actions), height); i < len(t.spec.Actions) && len(table.Rows) < height; i++ {
		action, mark := t.spec.Actions[i], "  "
		if i == t.action() {
			mark = "> "
		}
		action.Next = action.Next[:min(len(action.Next), 20)]
		row := []string{mark + action.State, action.Name, action.Cost, cmp.Or(action.Duration, "1"), action.NextText()}
		for j := range row {
			row[j] = text.Safe(row[j])
		}
		table.Rows = append(table.Rows, row)
	}
	return chart.Chart{Title: "Action " + strconv.Itoa(t.action()+1) + " of " + strconv.Itoa(len(t.spec.Actions)), Table: table}
}
