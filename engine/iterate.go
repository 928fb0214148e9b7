package engine

import (
	"context"
	"errors"
	"math"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

var errDiverged = errors.New("the values are growing without limit; undo, then use a finer mesh or a lower order")

func (r *Run) iterate(ctx context.Context, step Step) error {
	for range max(step.count, 1) {
		next, err := r.current.iterated(ctx)
		if err != nil {
			return err
		}
		if r.CheckEveryIteration {
			if checked, err := next.checked(ctx, sampling{fineness: 2, light: true}); err == nil {
				// The new row is not yet shared, so it can take the check's figures in place.
				last := len(next.Iterations) - 1
				next.Check, next.Iterations[last] = checked.Check, checked.Iterations[last]
			}
		}
		r.publish(next)
	}
	return nil
}

// iterated is one plain iteration: T(V) on the mesh, and V₁ fitted to it.
func (s *Snapshot) iterated(ctx context.Context) (*Snapshot, error) {
	d, t := s.Description, s.Operator()
	scheme := s.spanning(t)
	choices, err := parallel.Map(ctx, d.nodes(scheme), t.Apply)
	if err != nil {
		return nil, err
	}
	values, rate := d.rebase(choices, s.Value.Rate, d.Criterion == Average)
	if !allFinite(values) || !allFinite([]float64{rate}) {
		return nil, errDiverged
	}
	return s.advanced(Value{d.fit(scheme, values), rate}, scheme), nil
}

// spanning returns the scheme, stretched to the operator's span if the mesh moves.
func (s *Snapshot) spanning(t Operator) approx.Scheme {
	if spanner, ok := t.(Spanner); ok && s.Moving {
		if moved := stretch(s.Scheme, spanner.Span()); s.Description.validate(moved) == nil {
			return moved
		}
	}
	return s.Scheme
}

// rebase turns T's choices into node values and a rate. A Relative problem's
// shape is kept at 0 on the first node. The plain way leaves V as it is; Newton's
// corrects the rate so that T keeps it there, which removes the slow mode.
func (d Description) rebase(choices []Choice, rate float64, newton bool) (values []float64, newRate float64) {
	values = make([]float64, len(choices))
	first := choices[0]
	var constant, correction float64
	switch {
	case !d.Relative:
	case newton && first.Time > 0:
		correction = first.Value / first.Time
		rate += correction
	case d.DiscountRate == 0: // the rate is so low that the best stage takes no time: guess one as long as the first mesh
		constant = first.Value
		rate += constant / (meshEnd(d.Scheme) - d.From)
	default:
		constant = first.Value
		rate += d.DiscountRate * constant
	}
	for i, choice := range choices {
		values[i] = choice.Value - constant - correction*choice.Time
	}
	return values, rate
}

// advanced returns the snapshot with a new function, its row in the history, and no check.
func (s *Snapshot) advanced(v Value, scheme approx.Scheme) *Snapshot {
	next := *s
	next.Value, next.Previous, next.Scheme, next.Check, next.Shortfall = v, s.Value, scheme, nil, ""
	row := Iteration{Points: s.Description.States, Value: s.Description.cost(v), Delta: math.NaN(), Margin: math.NaN()}
	if row.Points == 0 {
		row.Points, row.End, row.Order, row.Method = len(scheme.Points), meshEnd(scheme), scheme.Order, scheme.Method
	}
	row.Rise, row.Fall = next.change()
	next.Iterations = append(next.Iterations, row)
	return &next
}

// change returns Δ(V₁,V) and Δ(V,V₁).
func (s *Snapshot) change() (rise, fall float64) {
	d := s.Description
	var states [][]float64
	if now, ok := s.Value.Shape.(*approx.Curve); ok {
		knots, earlier := now.Knots(), s.Previous.Shape.(*approx.Curve).Knots()
		end := max(knots[len(knots)-1], earlier[len(earlier)-1])
		if !d.Open {
			end = min(end, d.To)
		}
		states = asStates(numeric.Subdivide(numeric.Merge(d.From, end, knots, earlier), 8))
	} else {
		states = d.nodes(s.Scheme)
	}
	level := d.level(Value{Rate: s.Value.Rate - s.Previous.Rate})
	for _, x := range states {
		now := s.Value.Shape.At(x)
		if difference := level + now - s.Previous.Shape.At(x); math.Abs(difference) > 1e-15*math.Abs(now) {
			rise, fall = max(rise, difference), max(fall, -difference)
		}
	}
	return rise, fall
}
