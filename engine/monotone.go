package engine

import (
	"context"
	"errors"
	"fmt"
	"math"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

// If two functions are both monotone, their difference within a mesh interval
// is bounded by their values at its ends. That needs no sampling (equation 6.22).

// monotone returns the condition of that check which fails for v, if one does.
func (s *Snapshot) monotone(v Value) error {
	problem, ok := s.Problem.(Monotonic)
	if !ok {
		return errors.New("T(V) is not known to be monotone for this problem")
	}
	if err := problem.Monotone(v); err != nil {
		return err
	}
	curve, ok := v.Shape.(*approx.Curve)
	if !ok {
		return errors.New("the check needs a state of one coordinate")
	}
	neverFalls, neverRises := curve.Monotone()
	if !neverFalls && !neverRises {
		return errors.New("the function is not monotone; iterate with order 2 or method monotone first")
	}
	return nil
}

// monotoneSteps bounds T − V₁ from their values at the ends of each mesh interval.
func (s *Snapshot) monotoneSteps(ctx context.Context, t Operator) (extremes, error) {
	if err := s.monotone(s.Value); err != nil {
		return extremes{}, fmt.Errorf("%w. The sampled check, bound, needs no conditions", err)
	}
	d, curve := &s.Description, curveOf(s.Value.Shape)
	last := d.To
	if d.Open {
		last = max(last, lastOf(curve.Knots()))
	}
	points := numeric.Merge(d.From, last, s.Scheme.Points)
	choices, err := parallel.Map(ctx, asStates(points), t.Apply)
	var m extremes
	for i := range len(points) - 1 {
		for _, choice := range choices[i : i+2] {
			choice.Rarity = 0
			m.include(measure(choice, curve.Eval(points[i]), math.Inf(1)))
			m.include(measure(choice, curve.Eval(points[i+1]), math.Inf(1)))
		}
	}
	return m, err
}
