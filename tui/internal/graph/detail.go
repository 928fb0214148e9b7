package graph

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/chart"
)

// A map may take long to sample, so it gets no more tiles than this along a side.
const mostMapColumns, mostMapRows = 128, 96

// DetailMsg carries a chart that a widget has computed in detail. Other widgets ignore it.
type DetailMsg struct {
	owner  *identity
	serial int
	chart  chart.Chart
}

// identity tells widgets apart by its address, which needs it to have a size.
type identity struct{ _ byte }

// details keeps track of the charts that are computed away from the screen's goroutine.
type details struct {
	owner *identity
	// issued is the serial number of the last request, and settled the last that needs no answer.
	issued, settled int
	// At most two run at once. The older is left to finish, or else a stream of new charts
	// would keep any from being shown.
	older, newer job
}

type job struct {
	// ctx ends when the job does. It is nil if there is none.
	ctx    context.Context
	cancel context.CancelFunc
}

func (j job) running() bool { return j.ctx != nil && j.ctx.Err() == nil }

func (j job) stop() {
	if j.cancel != nil {
		j.cancel()
	}
}

func newDetails() details { return details{owner: new(identity)} }

// request returns the command that computes a chart on a grid of dots.
func (d *details) request(c chart.Chart, columns, rows int) tea.Cmd {
	if d.older.running() {
		d.newer.stop()
	} else {
		d.older = d.newer
	}
	ctx, cancel := context.WithCancel(context.Background())
	d.newer = job{ctx, cancel}
	d.issued++
	owner, serial := d.owner, d.issued
	return func() tea.Msg {
		defer cancel()
		detailed, err := c.Detailed(ctx, columns, rows)
		if err != nil {
			return nil
		}
		return DetailMsg{owner, serial, detailed}
	}
}

// outdate stops the jobs, and makes any answer that is on its way unwelcome.
func (d *details) outdate() {
	d.older.stop()
	d.newer.stop()
	d.settled = d.issued
}

// accept reports whether an answer is this widget's, and newer than what it shows.
func (d *details) accept(msg DetailMsg) bool {
	if msg.owner != d.owner || msg.serial <= d.settled {
		return false
	}
	d.settled = msg.serial
	return true
}

func (m *Model) needsDetail() bool { return m.Zoomed() || m.chart.Heavy() }

func (m *Model) requestDetail() tea.Cmd {
	if !m.needsDetail() || m.width == 0 || m.height == 0 {
		return nil
	}
	if m.chart.Regions == nil {
		const perColumn = 4 // two to a dot
		return m.details.request(m.chart, perColumn*m.width, 0)
	}
	columns, rows := m.plot.Cells()
	if !m.plot.Drawn() {
		return nil
	}
	return m.details.request(m.chart, min(columns, mostMapColumns), min(2*rows, mostMapRows))
}

// showAnew shows the chart at once, as far as that is quick, and asks for its detail.
func (m *Model) showAnew() tea.Cmd {
	m.details.outdate()
	if m.chart.Heavy() && m.chart.Regions == nil { // a map has at least its axes to show
		m.show(chart.Chart{})
	} else {
		m.show(m.chart)
	}
	return m.requestDetail()
}

// showZoom shows a new zoom at once, and asks for its detail. A heavy chart has the old detail
// magnified until then.
func (m *Model) showZoom() tea.Cmd {
	if !m.chart.Heavy() {
		return m.showAnew()
	}
	rough := m.shown
	rough.Zoom = m.chart.Zoom
	m.details.outdate()
	m.show(rough)
	return m.requestDetail()
}
