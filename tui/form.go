package tui

import (
	"cmp"
	"errors"
	"strconv"

	"mdptui/internal/model"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/terminal"
	"mdptui/internal/text"
)

// The form's rows are the kind's fields, and then a discrete model's actions.

func (t *tab) rows() int { return len(t.spec.Kind.Scalars()) + len(t.tableRows()) }

func (t *tab) onAction() bool { return t.row >= len(t.spec.Kind.Scalars()) }

// action returns the index of the selected action.
func (t *tab) action() int { return t.row - len(t.spec.Kind.Scalars()) }

// leaveActions selects a field in place of an action, whose table would cover the view.
func (t *tab) leaveActions() { t.row = min(t.row, len(t.spec.Kind.Scalars())-1) }

func (a *app) selectRow(by int) {
	t := a.tab()
	if t.zoom > 0 {
		a.scrollTable(by)
		return
	}
	if t.row = (t.row + t.rows() + by) % t.rows(); !t.onAction() {
		a.say(t.spec.Kind.Scalars()[t.row].Help)
	}
}

// changeRows adds an action after the selected one, or deletes that.
func (a *app) changeRows(index int) {
	t := a.tab()
	spec := t.spec
	switch {
	case len(spec.Kind.Tables()) == 0:
		a.warn(errors.New("only a discrete model has a table of actions"))
	case index == 0:
		if !t.onAction() {
			t.row = t.rows() - 1
		}
		t.revise(spec.WithNewRow(t.table(), t.action()))
		t.row++
		a.startEditing()
	case !t.onAction():
		a.warn(errors.New("choose the action to delete with ↑ ↓ first"))
	default:
		t.revise(spec.WithoutRow(t.table(), t.action()))
		a.say("Deleted. U brings it back.")
	}
}

// window returns the first of count rows to show in a height, so that the selected one is in sight.
func window(selected, count, height int) int { return max(min(selected-height/2, count-height), 0) }

// formLines draws the rows of the form.
func (a *app) formLines(width, height int) []string {
	t, l := a.tab(), a.look
	const labelWidth = 13
	faulty, fields := t.faultyRow(), t.spec.Kind.Scalars()
	var lines []string
	for row := window(t.row, t.rows(), height); row < t.rows() && len(lines) < height; row++ {
		var label, value string
		mark, ink := " ", terminal.Plain
		if row < len(fields) {
			label, value = fields[row].Label, cmp.Or(t.spec.Texts[fields[row].Key], fields[row].Default)
		} else {
			label, value = t.tableRows()[row-len(fields)].Cells[0].Text, t.tableRows()[row-len(fields)].Cells[1].Text
		}
		if row == t.row {
			if mark, ink = ">", terminal.Strong; row < len(fields) {
				if e, editing := a.mode.(*editor); editing {
					value = e.input.Value()
				}
			}
		}
		label = l.Fit(text.Safe(label), labelWidth)
		if row == faulty {
			ink, value = terminal.Bad, "! "+value
		}
		lines = append(lines, l.Paint(terminal.Accent, mark)+l.Paint(labelInk(row == t.row), label)+" "+l.Paint(ink, l.Cut(text.Safe(value), width-labelWidth-2)))
	}
	return lines
}

func labelInk(selected bool) terminal.Ink {
	if selected {
		return terminal.Accent
	}
	return terminal.Quiet
}

// actionsChart is the part of a discrete model's table around the selected action.
func (a *app) actionsChart() chart.Chart {
	t, height := a.tab(), max(a.height-12, 3)
	table := &chart.Table{Header: []string{"  state", "action", "cost", "time", "next"}}
	for i := window(t.action(), len(t.tableRows()), height); i < len(t.tableRows()) && len(table.Rows) < height; i++ {
		action, mark := t.tableRows()[i], "  "
		if i == t.action() {
			mark = "> "
		}
		var row []string
		for j, cell := range action.Cells {
			cell.Entries = cell.Entries[:min(len(cell.Entries), 20)]
			row = append(row, text.Safe(cmp.Or(cell.String(), t.table().Columns[j].Default)))
		}
		row[0] = mark + row[0]
		table.Rows = append(table.Rows, row)
	}
	return chart.Chart{Title: "Action " + strconv.Itoa(t.action()+1) + " of " + strconv.Itoa(len(t.tableRows())), Table: table}
}

func (t *tab) table() model.Field { return t.spec.Kind.Tables()[0] }

func (t *tab) tableRows() []model.Row {
	if len(t.spec.Kind.Tables()) == 0 {
		return nil
	}
	return t.spec.Tables[t.table().Key]
}
