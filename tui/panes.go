package tui

import (
	"fmt"
	"slices"
	"strings"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/phrase"
	"mdptui/internal/render/terminal"
	"mdptui/internal/text"
)

// pane is a titled box.
type pane struct {
	title, note, legend string
	// height is the number of lines that it wants inside, or 0 for an even share.
	height int
	draw   func(width, height int) []string
}

// stack draws panes one above the other, sharing their borders, with a label in the last.
func (a *app) stack(panes []pane, width, height int, label string) (lines []string) {
	l, inner := a.look, width-2
	edge := func(s string) string { return l.Paint(terminal.Quiet, s) }
	rule := func(left, start, end, right string) string {
		return edge(left) + start + edge(strings.Repeat("─", max(inner-l.Width(start+end), 0))) + end + edge(right)
	}
	left, right, room := "╭", "╮", height-len(panes)-1
	for i, p := range panes {
		size := room / (len(panes) - i)
		if p.height > 0 && i < len(panes)-1 {
			size = min(p.height, max(room-3, size))
		}
		// The note and the legend go in the border if they fit, and else on a line below it.
		title, legend := " "+l.Paint(terminal.Strong, l.Cut(p.title, inner-2))+" ", ""
		var spilled []string
		if p.note != "" && l.Width(title+p.note)+3 <= inner {
			title += edge("("+p.note+")") + " "
		} else if p.note != "" {
			spilled = append(spilled, " "+edge(p.note))
		}
		if p.legend != "" && l.Width(title+p.legend)+2 <= inner {
			legend = " " + p.legend + " "
		} else if p.legend != "" {
			spilled = []string{strings.Join(append(spilled, " "+p.legend), " ")}
		}
		lines = append(lines, rule(left, title, legend, right))
		for _, line := range l.Block(append(spilled, p.draw(inner, size-len(spilled))...), inner, size) {
			lines = append(lines, edge("│")+line+edge("│"))
		}
		left, right, room = "├", "┤", room-size
	}
	return append(lines, rule("╰", "", l.Cut(label, inner), "╯"))
}

func beside(columns ...[]string) []string {
	lines := make([]string, len(columns[0]))
	for _, column := range columns {
		for i, line := range column {
			lines[i] += line
		}
	}
	return lines
}

func (a *app) body(height int) []string {
	t := a.tab()
	var panes []pane
	for i, c := range a.shownCharts() {
		panes = append(panes, a.chartPane(c, i == 0))
	}
	// Wide tables take the form's room in a small window.
	if wide := t.reports[t.view] != nil && t.view != sweepView && a.width < 120 && !t.onAction(); t.zoom > 0 || wide && a.mode == nil {
		return a.stack(panes, a.width, height, a.viewLabel(a.width))
	}
	formWidth := min(30+(a.width-80)/4, 48)
	form, width := a.stack(a.formPanes(), formWidth, height, ""), a.width-formWidth
	if len(panes) > 2 {
		return beside(form, a.stack(panes[:2], width/2, height, a.viewLabel(width/2)), a.stack(panes[2:], width-width/2, height, ""))
	}
	return beside(form, a.stack(panes, width, height, a.viewLabel(width)))
}

// viewLabel lists the views, as far as they fit around the current one.
func (a *app) viewLabel(width int) string {
	t := a.tab()
	var words []string
	for _, name := range t.views() {
		word := a.look.Paint(terminal.Quiet, string(name))
		if name == t.view {
			word = a.look.Paint(terminal.Accent, "["+string(name)+"]")
		}
		words = append(words, word)
	}
	for at := slices.Index(t.views(), t.view); a.look.Width(strings.Join(words, " ")) > width-4 && len(words) > 1; {
		if at > len(words)/2 {
			words, at = words[1:], at-1
		} else {
			words = words[:len(words)-1]
		}
	}
	return " " + strings.Join(words, " ") + " "
}

// charts returns what the right of the screen shows: at least one.
func (a *app) charts() []chart.Chart {
	t := a.tab()
	if e, editing := a.mode.(*editor); editing && e.preview != nil {
		return e.preview
	}
	switch {
	case t.onAction():
		return []chart.Chart{a.actionsChart()}
	case t.reports[t.view] != nil:
		return t.reports[t.view].charts
	case t.fault() != nil:
		return []chart.Chart{{Title: "No result", Note: "The model has an error. Mend the field marked !, or press U to undo the edit."}}
	case len(t.scene.charts) == 0:
		return []chart.Chart{{Title: "Drawing"}}
	case !t.sceneIsCurrent(): // for a moment: keep the curves still, but without their bounds
		var stale []chart.Chart
		for _, c := range t.scene.charts {
			c.Series = slices.DeleteFunc(slices.Clone(c.Series), func(s chart.Series) bool { return s.Role == chart.Bound })
			c.Note, c.Table = "before the edit", nil
			stale = append(stale, c)
		}
		return stale
	}
	return t.scene.charts
}

// shownCharts is charts, or the one that fills the screen.
func (a *app) shownCharts() []chart.Chart {
	charts := a.charts()
	if zoom := min(a.tab().zoom, len(charts)); zoom > 0 {
		return charts[zoom-1 : zoom]
	}
	return charts
}

func (a *app) scrollTable(by int) {
	t := a.tab()
	if t.onAction() {
		t.row = min(max(t.row+by, 0), t.rows()-1)
		return
	}
	for _, c := range a.shownCharts() {
		if c.Table != nil {
			if c.Table.Growing {
				by = -by
			}
			t.scroll = min(max(t.scroll+by, 0), max(len(c.Table.Rows)-3, 0))
		}
	}
}

func (a *app) chartPane(c chart.Chart, first bool) pane {
	t, l := a.tab(), a.look
	if c.Table != nil {
		return pane{title: c.Title, draw: func(width, height int) []string { return a.tableLines(c, width, height) }}
	}
	p, cursor := pane{title: c.Title, legend: l.Legend(c)}, float64(terminal.NoCursor)
	if first && t.view != choicesView {
		cursor = t.cursor
	}
	if _, _, _, _, drawable := c.Extent(); drawable || c.Regions != nil {
		p.note = c.Note
	}
	p.draw = func(width, height int) []string { return l.Graph(c, width, height, cursor) }
	return p
}

// tableLines shows the rows that fit, above the table's note. A table that grows is shown from its end.
func (a *app) tableLines(c chart.Chart, width, height int) []string {
	table, scroll := *c.Table, a.tab().scroll
	var note []string
	if c.Note != "" {
		note = a.look.Wrap(c.Note, width-2)
		note = note[:min(len(note), max(height-1-len(table.Rows), height/4))]
	}
	room, count := max(height-1-len(note), 1), len(table.Rows)
	if count > room && !a.tab().onAction() {
		room = max(room-1, 1)
		first := min(scroll, count-room)
		if table.Growing {
			first = count - room - first
		}
		table.Rows = table.Rows[first : first+room]
		note = slices.Insert(note, 0, fmt.Sprintf("rows %d to %d of %d; pgup and pgdn scroll", first+1, first+room, count))
	} else if count < room && note != nil {
		note = slices.Insert(note, 0, "")
	}
	lines := a.look.Table(table, width-1)
	for _, line := range note {
		lines = append(lines, a.look.Paint(terminal.Quiet, line))
	}
	for i := range lines {
		lines[i] = " " + lines[i]
	}
	return lines
}

func (a *app) formPanes() []pane {
	t := a.tab()
	return []pane{
		{title: "Model", height: min(t.rows(), max(a.height-14, len(t.spec.Kind.Scalars()))), draw: a.formLines},
		{title: "Method", draw: a.methodLines},
	}
}

func describeScheme(s *engine.Snapshot) string {
	if s.Description.States > 0 {
		return text.Count(s.Description.States, "state") + ", exact"
	}
	words := fmt.Sprintf("mesh %d, order %d", len(s.Scheme.Points), s.Scheme.Order)
	switch s.Scheme.Method {
	case approx.Monotone, approx.Chebyshev:
		words = fmt.Sprintf("mesh %d, %s", len(s.Scheme.Points), s.Scheme.Method)
	case approx.LeastSquares:
		words += fmt.Sprintf(", lsq %d", s.Scheme.Pieces)
	case approx.Spline:
	}
	if breaks := len(s.Scheme.Breaks); breaks > 0 {
		words += ", " + text.Count(breaks, "break")
	}
	return words
}

func (a *app) methodLines(width, height int) []string {
	t, l := a.tab(), a.look
	if !t.current() {
		return nil
	}
	s := t.status.snapshot
	lines := l.Wrap(describeScheme(s), width-1)
	pair := func(name, value, otherName, other string) {
		first, second, half := l.Paint(terminal.Quiet, name)+" "+value, l.Paint(terminal.Quiet, otherName)+" "+other, min(width/2, 17)
		if l.Width(first) < half && l.Width(second) < width-half {
			lines = append(lines, l.Fit(first, half)+second)
		} else {
			lines = append(lines, first, second)
		}
	}
	if c := s.Check; c != nil {
		if pair("δ⁻", phrase.Small(c.DeltaMinus), "δ⁺", phrase.Small(c.DeltaPlus)); numeric.Finite(c.N0) {
			pair("ε⁻", phrase.Small(c.EpsMinus), "ε⁺", phrase.Small(c.EpsPlus))
			pair("n₀", text.Number(c.N0, 3), "α₁", text.Number(c.Alpha1, 4))
		}
	}
	if s.Cut.MinDelay > 0 {
		lines = append(lines, l.Paint(terminal.Quiet, "delays under ")+text.Number(s.Cut.MinDelay, 4)+l.Paint(terminal.Quiet, " dropped"))
	} else if len(s.Cut.Dropped) > 0 {
		lines = append(lines, text.Count(len(s.Cut.Dropped), "action")+" eliminated")
	}
	if t.pinned != nil {
		lines = append(lines, l.Paint(terminal.Third, "× ")+"pinned cost "+text.Number(t.pinned.snapshot.Cost(), 7))
	}
	for i := 0; t.sceneIsCurrent() && i < len(t.scene.structure); i++ {
		if wrapped := l.Wrap(t.scene.structure[i], width-2); len(lines)+len(wrapped) <= height {
			for _, line := range wrapped {
				lines = append(lines, l.Paint(terminal.Quiet, line))
			}
		}
	}
	for i := range lines {
		lines[i] = " " + lines[i]
	}
	return lines
}
