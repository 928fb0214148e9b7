package page

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/pane"
)

// viewLabel is the name of a view in the bottom border.
type viewLabel struct{ view, painted string }

func paintedLabels(labels []viewLabel) []string {
	painted := make([]string, len(labels))
	for i, label := range labels {
		painted[i] = label.painted
	}
	return painted
}

// viewLabels lists the views, as far as they fit in a width around the one that is shown.
func (m *Model) viewLabels(width int) []viewLabel {
	var labels []viewLabel
	views := m.Tab.Views()
	for _, view := range views {
		painted := m.look.Paint(terminal.Quiet, view)
		if view == m.Tab.View() {
			painted = m.look.Paint(terminal.Heading, "["+view+"]")
		}
		labels = append(labels, viewLabel{view, " " + painted})
	}
	shown := slices.Index(views, m.Tab.View())
	for m.look.Width(strings.Join(paintedLabels(labels), "")) >= width && len(labels) > 1 {
		if shown > len(labels)/2 {
			labels, shown = labels[1:], shown-1
		} else {
			labels = labels[:len(labels)-1]
		}
	}
	labels[len(labels)-1].painted += " "
	return labels
}

// point gives the mouse to the part of the page that it is on. During an edit, only the form has it.
func (m *Model) point(mouse tea.MouseMsg) tea.Msg {
	l := m.layout
	switch {
	case l.fields.Holds(mouse) && mouse.Action == tea.MouseActionPress:
		reply := m.takeEdit(m.Form.Point(l.fields.Local(mouse)))
		if reply != nil {
			return reply
		}
		return m.help()
	case l.table.Inside().Holds(mouse):
		return m.takeEdit(m.Form.PointInTable(l.table.Inside().Local(mouse)))
	case m.Form.Editing():
		return nil
	case mouse.Y == l.area.Bottom()-1 && pane.IsClick(mouse):
		x := mouse.X - l.area.X - l.sidebar.Width - 1
		i := pane.LabelAt(paintedLabels(l.views), x)
		if i >= 0 {
			m.Show(l.views[i].view)
		}
		return nil
	}
	if l.graphs.Height > 0 {
		m.Gallery.Update(mouse)
	}
	var chosen tea.Msg
	if l.start.Height > 0 {
		chosen = m.start.Update(l.start.Inside().Local(mouse))
	}
	if l.next.Height > 0 && chosen == nil {
		chosen = m.next.Update(l.next.Local(mouse))
	}
	return chosen
}
