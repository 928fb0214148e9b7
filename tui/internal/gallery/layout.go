package gallery

import (
	"strings"

	"github.com/charmbracelet/lipgloss"

	"mdptui/tui/internal/pane"
)

const (
	// leastHeight is the fewest lines, with a border, in which a graph can be read.
	leastHeight = 7
	// easyHeight is what each must have for more than two to be shown unasked.
	easyHeight = 12
	// twoColumnsWidth is the least in which charts are set side by side unasked: a table needs 80.
	twoColumnsWidth = 160
	// The first graph matters most, and gets more of the height than each of the others.
	firstWeight, otherWeight = 3, 2
)

// stack is a column of charts.
type stack struct {
	area   pane.Rect
	frames []int // by index
}

// Arrange lays the charts out in a part of the screen.
func (m *Model) Arrange(area pane.Rect) {
	m.stacks = nil
	columns := m.split(area)
	for i, frames := range columns {
		left, right := area.Width*i/len(columns), area.Width*(i+1)/len(columns)
		s := stack{area, frames}
		s.area.X, s.area.Width = area.X+left, right-left
		y := area.Y + 1
		for k, height := range m.heights(s) {
			m.fit(frames[k], pane.Rect{X: s.area.X + 1, Y: y, Width: s.area.Width - 2, Height: height})
			y += height + 1
		}
		m.stacks = append(m.stacks, s)
	}
}

// split returns the indices of the charts in each column. It leaves out those that have no room.
func (m *Model) split(area pane.Rect) [][]int {
	count := len(m.frames)
	if m.Alone() > 0 {
		return [][]int{{m.Alone() - 1}}
	}
	counts := m.columns
	if counts == nil && count > 2 && area.Width >= twoColumnsWidth {
		counts = []int{count - count/2, count / 2}
	} else if counts == nil {
		counts = []int{min(count, max(area.Height/easyHeight, 2))}
	}
	var columns [][]int
	first := 0
	for _, wanted := range counts {
		var column []int
		for i := range min(wanted, max(area.Height/leastHeight, 1)) {
			column = append(column, first+i)
		}
		if column != nil {
			columns = append(columns, column)
		}
		first += wanted
	}
	return columns
}

// heights shares a column's lines.
// A table that needs less than its share leaves the rest to the graphs.
func (m *Model) heights(s stack) []int {
	room := max(s.area.Height-len(s.frames)-1, 0)
	heights, weights, total := make([]int, len(s.frames)), make([]int, len(s.frames)), 0
	for k, i := range s.frames {
		weights[k] = otherWeight
		if i == 0 {
			weights[k] = firstWeight
		}
		c := m.frames[i].graph.Chart()
		if c.Table != nil && !c.Table.Growing && k > 0 {
			needed := len(c.Table.Rows) + 2 + len(m.look.Wrap(c.Note, s.area.Width-4))
			heights[k], weights[k] = min(needed, room/len(s.frames)), 0
		}
		total += weights[k]
	}
	for _, height := range heights {
		room -= height
	}
	for k := len(weights) - 1; k >= 0; k-- { // so that the first gets what rounding leaves
		if weights[k] > 0 {
			heights[k] = room * weights[k] / total
			room, total = room-heights[k], total-weights[k]
		}
	}
	return heights
}

// fit gives a chart its place. Its legend depends on what is drawn, so that may take two tries.
func (m *Model) fit(index int, inside pane.Rect) {
	f := &m.frames[index]
	f.inside = inside
	for range 2 {
		m.start(f.graph.SetSize(f.plot().Width, f.plot().Height))
		f.spill = f.box().Spill(m.look, inside.Width+2)
	}
}

func (f *frame) box() pane.Box {
	g := &f.graph
	return pane.Box{Title: g.Title(), Note: g.Note(), Legend: g.Legend(), Height: f.inside.Height}
}

// LabelWidth returns the room for the label of View.
func (m *Model) LabelWidth() int {
	if len(m.stacks) == 0 {
		return 0
	}
	return m.stacks[0].area.Width - 2
}

// View draws the charts, with a label in the bottom border.
func (m *Model) View(label string) string {
	var columns []string
	for _, s := range m.stacks {
		var boxes []pane.Box
		for _, i := range s.frames {
			box := m.frames[i].box()
			box.Lines = strings.Split(m.frames[i].graph.View(), "\n")
			boxes = append(boxes, box)
		}
		columns = append(columns, pane.Stack(m.look, s.area.Width, label, boxes...))
		label = ""
	}
	return lipgloss.JoinHorizontal(lipgloss.Top, columns...)
}
