package engine

import (
	"context"
	"errors"
	"math"
)

const (
	maxEliminationRounds = 20
	// leastDelayGain is the relative rise of the shortest delay that is worth another round.
	leastDelayGain = 1e-5
)

// eliminate is the step that drops actions which cannot be optimal, and checks
// the problem that is left, again and again while the narrower bounds drop more.
func (r *Run) eliminate(ctx context.Context, _ Step) error {
	if _, ok := r.problem.(Eliminator); !ok {
		return errors.New("this problem has no rule for eliminating actions")
	}
	s, how := r.current, sampling{fineness: defaultFineness, fitted: true}
	if s.Check == nil {
		var err error
		s, err = s.checked(ctx, how)
		if err != nil {
			return err
		}
	}
	// Guaranteed bounds that meet the tolerance come from prove,
	// and the monotone check would be far wider.
	how.monotone = s.Check.Guaranteed && !s.Converged()
	for range maxEliminationRounds {
		next, err := r.cutOnce(ctx, s, how)
		if err != nil {
			return err
		}
		if next == nil {
			break
		}
		s = next
	}
	if s.Cut.isEmpty() && (math.IsInf(s.Check.Above, 1) || !s.Converged()) {
		return errors.New("the bounds are too wide to rule out any action; narrow them first, as solve does")
	}
	r.publish(s)
	return nil
}

// cutOnce returns a checked snapshot with more actions dropped, or nil if its bounds drop no more.
func (r *Run) cutOnce(ctx context.Context, s *Snapshot, how sampling) (*Snapshot, error) {
	eliminator, ok := s.Problem.(Eliminator)
	if !ok {
		return nil, nil
	}
	cut, err := eliminator.Eliminate(ctx, s.Value, s.Check.Below, s.Check.Above)
	gained := cut.MinDelay > s.Cut.MinDelay*(1+leastDelayGain) || len(cut.Dropped) > len(s.Cut.Dropped)
	if err != nil || !gained {
		return nil, err
	}
	next := *s
	next.Cut = cut
	next.Cut.Estimated = !s.Check.Guaranteed
	if err := next.restrict(r.problem); err != nil {
		return nil, err
	}
	return next.checked(ctx, how)
}

// restrict sets the snapshot's problem to p less the snapshot's cut.
func (s *Snapshot) restrict(p Problem) (err error) {
	if eliminator, ok := p.(Eliminator); ok && !s.Cut.isEmpty() {
		p = eliminator.Restrict(s.Cut)
	}
	s.Problem = p
	s.Description, err = describe(p)
	return err
}
