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

// confirmed returns a snapshot with a monotone check, whose bounds are guaranteed if a proof
// backs them. The check needs no sample, but it trusts the values that T computes.
func (s *Snapshot) confirmed(ctx context.Context) (*Snapshot, error) {
	const (
		share            = 0.25 // of the check's own error, which the proof may use
		finest, coarsest = 1e-9, 1e-2
	)
	prover, provable := s.Problem.(Prover)
	if !provable || s.Cut.Estimated {
		return s, nil
	}
	check := *s.Check
	tol := coarsest
	if relative := share * check.Cost.Margin() / math.Abs(s.Cost()); relative < tol {
		tol = max(relative, finest)
	}
	proof, err := prover.Prove(ctx, s.Value, tol)
	hull := Interval{min(check.Cost.Lower, proof.Cost.Lower), max(check.Cost.Upper, proof.Cost.Upper)}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err == nil && check.isRefutedBy(proof):
		return s.withProof(proof), nil
	case err != nil || hull != check.Cost && math.IsInf(hull.Margin(), 1):
		check.Remark = "No proof confirms these bounds, so they are an estimate. Try the step prove."
	case hull != check.Cost:
		check.Guaranteed, check.Cost = true, hull
		check.Remark = "The bounds are widened to what a proof confirms."
	default:
		check.Guaranteed = true
	}
	return s.withCheck(check), nil
}
