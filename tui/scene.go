package tui

import (
	"context"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/parallel"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/runchart"
	"mdptui/internal/text"
)

type viewName string

// The views of a run, then those that hold the report of a task.
const (
	costView    viewName = "cost"
	policyView  viewName = "policy"
	tableView   viewName = "table"
	errorView   viewName = "error"
	choicesView viewName = "choices"
	boundsView  viewName = "bounds"

	fitView     viewName = "fit"
	compareView viewName = "compare"
	sweepView   viewName = "sweep"
	replayView  viewName = "replay"
)

var runViews = []viewName{costView, policyView, tableView, errorView, choicesView, boundsView}

func (t *tab) views() []viewName {
	names := slices.Clone(runViews)
	for _, name := range []viewName{fitView, compareView, sweepView, replayView} {
		if t.reports[name] != nil {
			names = append(names, name)
		}
	}
	return names
}

func (t *tab) turnView(by int) {
	names, zoomed := t.views(), t.zoom > 0
	t.leaveActions()
	if t.show(names[(slices.Index(names, t.view)+len(names)+by)%len(names)]); zoomed {
		t.zoom = 1
	}
}

// subject is all that a scene depends on.
type subject struct {
	tab      *tab
	version  int
	snapshot *engine.Snapshot
	pinned   *work
	view     viewName
	roomy    bool // the window has room for four charts
	exact    bool // for a file, not the screen
	slice    float64
	state    float64 // the share of the line at which the choices are shown
}

// scene is what must be computed to show a snapshot. That is done away from the screen's goroutine.
type scene struct {
	subject
	summary   string
	structure []string
	charts    []chart.Chart
}

type sceneMsg struct {
	scene
	cancelled bool
}

// painter computes one scene at a time: the latest that is wanted.
type painter struct {
	pending *subject
	cancel  context.CancelFunc
}

func (a *app) subject() subject {
	t := a.tab()
	s := subject{tab: t, version: t.status.version, snapshot: t.status.snapshot, pinned: t.pinned, view: t.view, roomy: a.roomy(), slice: t.slice}
	if t.view == choicesView {
		s.state = max(t.cursor, 0)
	}
	return s
}

func (p *painter) paint(a *app) tea.Cmd {
	want := a.subject()
	if p.pending != nil {
		if p.pending.tab != want.tab || p.pending.view != want.view || p.pending.version != want.version {
			p.cancel()
		}
		return nil
	}
	before := want.tab.scene
	if before.subject == want {
		return nil
	}
	var ctx context.Context
	ctx, p.cancel = context.WithCancel(a.ctx)
	p.pending = &want
	return func() tea.Msg {
		s := scene{want, before.summary, before.structure, want.draw(ctx)}
		m := model.AnswerOf(want.snapshot)
		if before.snapshot != want.snapshot && len(want.snapshot.Iterations) > 0 {
			s.summary = m.Policy(ctx).Summary
		}
		if before.version != want.version || before.snapshot == nil {
			s.structure = m.Structure()
		}
		return sceneMsg{s, ctx.Err() != nil}
	}
}

func (p *painter) receive(msg sceneMsg) {
	p.cancel()
	if p.pending = nil; !msg.cancelled {
		msg.tab.scene = msg.scene
	}
}

func (s subject) draw(ctx context.Context) []chart.Chart {
	// overlaid draws the run, and the pinned run over it.
	overlaid := func(draw func(*engine.Snapshot) chart.Chart) chart.Chart {
		if s.pinned == nil || s.pinned.snapshot == s.snapshot {
			return draw(s.snapshot)
		}
		return runchart.Overlay(draw(s.snapshot), draw(s.pinned.snapshot))
	}
	value := func(run *engine.Snapshot) chart.Chart { return runchart.Value(run, s.slice) }
	policy := func(run *engine.Snapshot) chart.Chart {
		if len(run.Iterations) == 0 {
			return chart.Chart{Title: "Policy", Note: "No iteration yet."}
		}
		c := model.AnswerOf(run).PolicyChart(ctx, s.slice)
		if c.Regions != nil && !s.exact {
			c.Regions = rasterised(ctx, *c.Regions)
		}
		return c
	}
	switch s.view {
	case costView:
		charts := []chart.Chart{overlaid(value), overlaid(runchart.Convergence)}
		if s.roomy {
			charts = append(charts, overlaid(policy), runchart.History(s.snapshot))
		}
		return charts
	case policyView:
		return []chart.Chart{overlaid(policy)}
	case tableView:
		return []chart.Chart{runchart.History(s.snapshot)}
	case errorView:
		return []chart.Chart{overlaid(func(run *engine.Snapshot) chart.Chart { return runchart.Error(ctx, run, s.slice) })}
	case choicesView:
		return []chart.Chart{s.choices()}
	case boundsView:
		return []chart.Chart{runchart.Bounds(s.snapshot)}
	default:
		return nil
	}
}

func (s subject) choices() chart.Chart {
	m := model.AnswerOf(s.snapshot)
	line, exists := m.Line(s.slice)
	if !exists {
		return chart.Chart{Title: "Choices", Note: "This result has no cost by state."}
	}
	x := s.state * line.To
	where := line.Name + " " + text.Number(x, 4)
	if line.Names != nil {
		x = float64(int(x + 0.5))
		where = text.Safe(line.Names[int(x)])
	}
	c := m.Choices(line.State(x))
	if c.Title += " at " + where; c.Note == "" {
		c.Note = line.Note
	}
	return c
}

// rasterised samples a chart's regions once, so that drawing them costs no evaluation.
func rasterised(ctx context.Context, regions chart.Regions) *chart.Regions {
	const cells = 96
	exact := regions.At
	var grid [cells + 1][cells + 1]uint8
	_ = parallel.Each(ctx, cells+1, func(i int) {
		for j := range cells + 1 {
			grid[i][j] = uint8(exact(regions.Size*float64(i)/cells, regions.Size*float64(j)/cells))
		}
	})
	regions.At = func(x, y float64) int { return int(grid[int(x/regions.Size*cells+0.5)][int(y/regions.Size*cells+0.5)]) }
	return &regions
}
