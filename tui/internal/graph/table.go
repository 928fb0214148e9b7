package graph

import (
	"fmt"

	"mdptui/internal/render/terminal"
	"mdptui/internal/text"
)

// A table scrolls together with its note, under a header that stays.

// noteLines returns the table's note, after an empty line.
func (m Model) noteLines() []string {
	if m.chart.Note == "" {
		return nil
	}
	return append([]string{""}, m.look.Wrap(m.chart.Note, m.width-2)...)
}

// tableLength counts the lines that scroll.
func (m Model) tableLength() int { return len(m.chart.Table.Rows) + len(m.noteLines()) }

// tableRoom counts those that are shown. If that is not all, a line goes to saying so.
func (m Model) tableRoom() int {
	if m.tableLength() < m.height {
		return m.tableLength()
	}
	return max(m.height-2, 1)
}

func (m Model) whyNoScroll() string {
	switch {
	case m.chart.Table == nil:
		return "only a table scrolls"
	case m.tableRoom() >= m.tableLength():
		return "the whole table is shown"
	}
	return ""
}

// scrollBy moves down a table. One that grows is counted from its end, so that it stays there.
func (m *Model) scrollBy(lines int) {
	if m.chart.Table.Growing {
		lines = -lines
	}
	most := max(m.tableLength()-m.tableRoom(), 0)
	m.scroll = min(max(min(m.scroll, most)+lines, 0), most)
	m.render()
}

func (m Model) tableLines() []string {
	table, note := *m.chart.Table, m.noteLines()
	count, length, room := len(table.Rows), m.tableLength(), m.tableRoom()
	first := max(min(m.scroll, length-room), 0)
	if table.Growing {
		first = max(length-room-first, 0)
	}
	end := min(first+room, length)

	table.Rows = table.Rows[min(first, count):min(end, count)]
	lines := m.look.Table(table, max(m.width-1, 1))
	for _, line := range note[max(first-count, 0):max(end-count, 0)] {
		lines = append(lines, m.look.Paint(terminal.Quiet, line))
	}
	if room < length {
		lines = append(lines, m.look.Paint(terminal.Accent, scrollHint(first, end, count, length)))
	}
	for i := range lines {
		lines[i] = " " + lines[i]
	}
	return m.look.Block(lines, m.width, m.height)
}

// scrollHint says which of a table's rows are among the lines from first to end.
func scrollHint(first, end, rows, length int) string {
	keys := "pgup and pgdn scroll"
	switch {
	case first == 0:
		keys = "pgdn for more"
	case end == length:
		keys = "pgup for more"
	}
	if first >= rows || first == 0 && end >= rows {
		return keys
	}
	whole := func(n int) string { return text.Grouped(float64(n), text.AllDigits) }
	last := min(end, rows)
	if rows < length && first == 0 {
		keys += ", and the notes"
	}
	return fmt.Sprintf("rows %s to %s of %s; %s", whole(first+1), whole(last), whole(rows), keys)
}
