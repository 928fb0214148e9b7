package engine

import (
	"context"
	"errors"
	"math"
)

// eliminate drops actions by theorem 3.3 and checks the reformulated problem,
// again and again while the narrower bounds drop more.
func (r *Run) eliminate(ctx context.Context, _ Step) error {
	if _, ok := r.problem.(Eliminator); !ok {
		return errors.New("this problem has no rule for eliminating actions")
	}
	s, how := r.current, sampling{fineness: 4, fitted: true}
	var err error
	if s.Check == nil {
		if s, err = s.checked(ctx, how); err != nil {
			return err
		}
	}
	how.monotone = s.Check.Guaranteed
	for round := range 20 {
		eliminator, ok := s.Problem.(Eliminator)
		if !ok {
			break
		}
		cut, err := eliminator.Eliminate(ctx, s.Value, s.Check.Below, s.Check.Above)
		if err != nil {
			return err
		}
		if cut.MinDelay <= s.Cut.MinDelay*(1+1e-5) && len(cut.Dropped) <= len(s.Cut.Dropped) {
			if round == 0 && s.Cut.MinDelay == 0 && len(s.Cut.Dropped) == 0 && (math.IsInf(s.Check.Above, 1) || !s.Converged()) {
				return errors.New("the bounds are too wide to rule out any action; narrow them first, as solve does")
			}
			break
		}
		cut.Estimated = !s.Check.Guaranteed
		next := *s
		next.Cut = cut
		next.restrict(r.problem)
		if s, err = next.checked(ctx, how); err != nil {
			return err
		}
	}
	r.publish(s)
	return nil
}
