// Package scene computes the charts and the words that show a snapshot. That can
// take as long as an iteration, so it is done away from the screen's goroutine.
package scene

import (
	"context"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/tui/internal/worker"
)

// patience is how long the last view stays on the screen while the next is computed. Most
// come sooner, and an empty frame between the two would flicker.
const patience = 100 * time.Millisecond

// Subject is all that a scene depends on.
type Subject struct {
	// Version is that of the model whose run it is.
	Version  int
	Snapshot *engine.Snapshot
	Trail    worker.Trail
	// Pinned is a run to draw over this one, or nil.
	Pinned *engine.Snapshot
	View   string
	Room   Room
	// Slice moves the coordinates that a graph has no axis for, and State is where
	// the choices are shown. Each runs from 0 to 1.
	Slice, State float64
}

// Scene is a subject, ready to show. The zero value is of no run.
type Scene struct {
	Subject
	Sheet
	// Summary is the policy in words. It is empty until the run has an answer.
	Summary string
	// Structure says what is known of the model.
	Structure []string
	// HasSlices says that Slice moves the line along which the graphs are drawn.
	HasSlices bool
	// Named counts the states along the graphs if they have names, and is otherwise 0.
	Named int
}

// Painted brings a scene to the painter that asked for it.
type Painted struct {
	painter   *Painter
	scene     Scene
	cancelled bool
	// missed is set, in place of a scene, for a wait that has run out.
	missed chan struct{}
}

// Painter computes one scene at a time: the latest that is wanted. The zero value is ready to use.
type Painter struct {
	// Scene is the last that was completed.
	Scene Scene
	// Late says that the scene of another view has been long in coming.
	Late    bool
	pending *Subject
	cancel  context.CancelFunc
	// arrival is closed by the next scene. It is nil while nothing waits for one.
	arrival chan struct{}
}

// Await returns a command that makes the painter late unless a scene comes soon.
// It returns nil if the scene is of the view, or is awaited already.
func (p *Painter) Await(view string) tea.Cmd {
	if p.Scene.View == view || p.pending == nil || p.arrival != nil {
		return nil
	}
	arrival := make(chan struct{})
	p.arrival = arrival
	return func() tea.Msg {
		select {
		case <-arrival:
			return nil
		case <-time.After(patience):
			return Painted{painter: p, missed: arrival}
		}
	}
}

// Paint returns a command that computes a scene, or nil if that is done or another is under way.
func (p *Painter) Paint(ctx context.Context, want Subject) tea.Cmd {
	if p.pending != nil {
		// A scene of an earlier iteration is still worth having, or a quick run would never be seen.
		if p.pending.View != want.View || p.pending.Version != want.Version {
			p.cancel()
		}
		return nil
	}
	if p.Scene.Subject == want {
		return nil
	}
	ctx, p.cancel = context.WithCancel(ctx)
	p.pending = &want
	before := p.Scene
	return func() tea.Msg {
		scene := compose(ctx, want, before)
		return Painted{painter: p, scene: scene, cancelled: ctx.Err() != nil}
	}
}

// compose computes a scene, and takes from the one before it what has not changed.
func compose(ctx context.Context, subject Subject, before Scene) Scene {
	scene := before
	scene.Subject, scene.Sheet = subject, subject.Draw(ctx)
	answer := model.AnswerOf(subject.Snapshot)
	if before.Snapshot != subject.Snapshot {
		first, _ := answer.Line(0)
		last, _ := answer.Line(1)
		scene.HasSlices = first.HasSlices || first.Note != last.Note
		scene.Named, scene.Summary = len(first.Names), ""
		if worker.HasAnswer(subject.Snapshot) {
			scene.Summary = answer.Policy(ctx).Summary
		}
	}
	if before.Version != subject.Version || before.Snapshot == nil {
		scene.Structure = answer.Structure()
	}
	return scene
}

// Update takes a scene, if it is this painter's.
func (p *Painter) Update(msg Painted) {
	if msg.painter != p {
		return
	}
	if msg.missed != nil {
		p.Late = p.Late || msg.missed == p.arrival
		return
	}
	p.cancel()
	p.pending = nil
	if msg.cancelled {
		return
	}
	if p.arrival != nil {
		close(p.arrival)
	}
	p.Scene, p.Late, p.arrival = msg.scene, false, nil
}
