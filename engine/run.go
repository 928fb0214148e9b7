package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
)

// ErrNotConverged is wrapped by the error of a solve that ends short of its
// goal. The run then holds the best result that was found.
var ErrNotConverged = errors.New("not converged")

// Run is one value iteration, steered by steps. Use it from one goroutine at a
// time; its snapshots can go anywhere.
type Run struct {
	// Observe, if set, is called with each new snapshot, also those within a long step.
	Observe func(*Snapshot)
	// CheckEveryIteration follows each plain iteration by a light sampled check.
	CheckEveryIteration bool
	// Tolerance is for a solve step that names none. 0 means the problem's default.
	Tolerance float64

	problem Problem
	current *Snapshot
	earlier []*Snapshot
}

// NewRun starts a run at the problem's initial function.
func NewRun(p Problem) *Run { return &Run{problem: p, current: start(p)} }

func start(p Problem) *Snapshot {
	d := p.Describe().withDefaults()
	v := Value{Shape: d.fit(d.Scheme, slices.Repeat([]float64{d.Initial}, len(d.nodes(d.Scheme))))}
	return &Snapshot{Problem: p, Description: d, Value: v, Previous: v, Scheme: d.Scheme, Moving: d.MovingMesh, Tolerance: d.Tolerance}
}

// WarmRun starts a run of a changed problem from another run's function and
// mesh, where their states are alike. It keeps none of its history or bounds.
func WarmRun(p Problem, from *Snapshot) *Run {
	r := NewRun(p)
	s, was := r.current, from.Description
	d := s.Description
	if d.Dimension != was.Dimension || d.States != was.States || d.Criterion != was.Criterion && d.Relative {
		return r
	}
	s.Value, s.Previous = from.Value, from.Value
	if d.States == 0 {
		s.Scheme, s.Moving = from.Scheme, from.Moving
		s.Scheme.Trend = nil
		if !d.Open && d.To != was.To {
			s.Scheme = stretch(s.Scheme, d.To)
		}
		if s.Scheme.Validate(d.Dimension) != nil {
			s.Scheme = d.Scheme
		}
	}
	return r
}

// ResumeRun carries on from a snapshot of the same problem, of which Problem
// and Description may be left out. It refuses one that does not fit.
func ResumeRun(p Problem, saved Snapshot) (*Run, error) {
	saved.restrict(p)
	d := saved.Description
	if d.States == 0 {
		if err := d.validate(saved.Scheme); err != nil {
			return nil, err
		}
	}
	if !d.holds(saved.Value.Shape) || !d.holds(saved.Previous.Shape) || !(saved.Tolerance > 0) {
		return nil, errors.New("the function does not fit the model's states")
	}
	saved.Iterations = slices.Clip(saved.Iterations)
	return &Run{problem: p, current: &saved}, nil
}

// holds reports whether f is a function on these states.
func (d Description) holds(f approx.Function) bool {
	switch f := f.(type) {
	case approx.Table:
		return d.States > 0 && len(f) == d.States
	case *approx.Curve:
		return d.States == 0 && d.Dimension == 1 && f.Pieces[0].From == d.From
	case *approx.Cone:
		_, dimension, _ := f.Parts()
		return dimension == d.Dimension
	}
	return false
}

// restrict sets the snapshot's problem to p less the snapshot's cut.
func (s *Snapshot) restrict(p Problem) {
	if eliminator, ok := p.(Eliminator); ok && (s.Cut.MinDelay > 0 || len(s.Cut.Dropped) > 0) {
		p = eliminator.Restrict(s.Cut)
	}
	s.Problem, s.Description = p, p.Describe().withDefaults()
}

// Snapshot returns the run's current state.
func (r *Run) Snapshot() *Snapshot { return r.current }

// Do parses steps and applies them in order, stopping at the first error.
func (r *Run) Do(ctx context.Context, steps string) error {
	parsed, err := ParseSteps(steps)
	for i := 0; err == nil && i < len(parsed); i++ {
		err = r.Apply(ctx, parsed[i])
	}
	return err
}

// Apply carries out a step. If it fails or is cancelled, the run keeps the iterations that were completed.
func (r *Run) Apply(ctx context.Context, step Step) error {
	if step.verb == nil {
		return errors.New("the step is empty; get one from ParseSteps")
	}
	before := r.current
	if before.Description.States > 0 && step.verb.needsMesh {
		return fmt.Errorf("%s: this problem has finitely many states and keeps a value for each, so it has no mesh to change", step)
	}
	err := step.verb.apply(r, ctx, step)
	if r.current != before && step.verb.name != "undo" {
		r.remember(before)
		logged := *r.current
		logged.Steps = logStep(logged.Steps, step, len(logged.Iterations)-len(before.Iterations))
		r.publish(&logged)
	}
	if err != nil && ctx.Err() == nil && !errors.Is(err, ErrNotConverged) {
		return fmt.Errorf("%s: %w", step.brief(), err)
	}
	return err
}

// logStep adds a step to a log, merging iterations that follow each other.
func logStep(log []string, step Step, iterations int) []string {
	if step.verb.name == "reset" {
		return nil
	}
	if step.verb.name != "iterate" {
		return append(slices.Clip(log), step.String())
	}
	if len(log) > 0 {
		if count, err := strconv.Atoi(strings.TrimPrefix(log[len(log)-1], "iterate ")); err == nil {
			log, iterations = log[:len(log)-1], iterations+count
		}
	}
	return append(slices.Clip(log), "iterate "+strconv.Itoa(iterations))
}

func (r *Run) publish(s *Snapshot) {
	r.current = s
	if r.Observe != nil {
		r.Observe(s)
	}
}

// remember keeps a snapshot for undo: the last thousand, or fewer of large functions.
func (r *Run) remember(s *Snapshot) {
	size := max(s.Description.States, s.Scheme.Size(s.Description.Dimension))
	keep := min(max(1_000_000/size, 10), 1000)
	r.earlier = append(slices.Delete(r.earlier, 0, max(len(r.earlier)-keep+1, 0)), s)
}

func (r *Run) undo(context.Context, Step) error {
	if len(r.earlier) == 0 {
		return errors.New("there is no earlier step to go back to")
	}
	restored := *r.earlier[len(r.earlier)-1]
	r.earlier = r.earlier[:len(r.earlier)-1]
	// Later snapshots share the history's array, and must not see it overwritten.
	restored.Iterations = slices.Clip(restored.Iterations)
	r.publish(&restored)
	return nil
}

func (r *Run) reset(context.Context, Step) error {
	r.publish(start(r.problem))
	return nil
}

func allFinite(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return !numeric.Finite(v * 1e100) })
}
