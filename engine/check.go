package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

func (r *Run) bound(ctx context.Context, step Step) error {
	how := sampling{fineness: step.count, monotone: step.monotone, fitted: !step.monotone}
	if step.count == 0 {
		how.fineness = 4
	}
	next, err := r.current.checked(ctx, how)
	if err == nil {
		r.publish(next)
	}
	return err
}

// checked returns the snapshot with bounds on its function.
func (s *Snapshot) checked(ctx context.Context, how sampling) (*Snapshot, error) {
	d, subject := s.Description, *s
	how.monotone = how.monotone && d.States == 0
	if how.aim > 0 || how.monotone && s.monotone(s.Previous) != nil {
		subject.Previous = s.Value // theorem 3.2 holds for any pair, also V = V₁
	}
	accuracy := s.accuracy()
	if how.aim > 0 && d.Dimension == 1 {
		accuracy = min(accuracy, how.aim/100)
	} else if how.aim > 0 {
		accuracy = max(accuracy, s.Tolerance/100)
	}
	current := s.Problem.Bellman(s.Value, accuracy)
	remembered := remember(current)
	var states [][]float64
	if !how.monotone {
		states = s.samples(ctx, how, current)
	}
	find := func(t Operator) (extremes, error) {
		if how.monotone {
			return subject.monotoneSteps(ctx, t)
		}
		return subject.search(ctx, how, states, subject.errorAt(t, current))
	}
	eta, err := find(remembered)
	delta := eta
	var rise, fall float64
	if err == nil && !sameValue(subject.Previous, s.Value) {
		delta, err = find(subject.previousOperator())
		rise, fall = s.change()
	}
	if err != nil {
		return nil, err
	}
	b := newBounds(s, eta)
	b.applyTheorem(delta, rise, fall)
	b.applyStageCount()
	if share, worthwhile := b.scalingShare(how, remembered); worthwhile {
		relative, err := s.search(ctx, how, states, s.relativeResidual(remembered, current, share, accuracy))
		if err != nil {
			return nil, err
		}
		b.applyScaling(relative)
	}
	check := b.finish()
	check.Guaranteed = (how.monotone || d.States > 0) && !s.Cut.Estimated
	if fitter, ok := s.Problem.(PolicyFitter); ok && how.fitted {
		follow, alpha := fitter.FitPolicy(s.Value, s.Scheme)
		excess, err := s.search(ctx, how, states, s.errorAt(follow, current))
		if err != nil {
			return nil, err
		}
		check.Eps0 = max(excess.all[above], check.EtaPlus)
		check.FittedLoss = b.cost + b.policyExcess(check.Eps0, alpha) - check.Cost.Lower
	}
	next := s.withCheck(check)
	if miss := max(b.cost-check.Cost.Lower, check.Cost.Upper-b.cost) / (how.aim * b.cost); how.bracket > 0 && miss > how.bracket && miss < 300 {
		return next.bracketed(ctx, eta, how.aim)
	}
	return next, nil
}

func sameValue(a, b Value) bool {
	if table, finite := a.Shape.(approx.Table); finite {
		return slices.Equal(table, b.Shape.(approx.Table))
	}
	return a == b
}

func (s *Snapshot) withCheck(check Check) *Snapshot {
	next := *s
	next.Check = &check
	if last := len(s.Iterations) - 1; last >= 0 {
		row := s.Iterations[last]
		row.Delta, row.Margin = max(check.DeltaMinus, check.DeltaPlus), check.Cost.Margin()
		next.Iterations = slices.Concat(s.Iterations[:last], []Iteration{row})
	}
	return &next
}

// monotone returns the condition of the guaranteed check that fails for v, if one does.
func (s *Snapshot) monotone(v Value) error {
	problem, ok := s.Problem.(Monotonic)
	curve, isCurve := v.Shape.(*approx.Curve)
	if !ok {
		return errors.New("T(V) is not known to be monotone for this problem")
	}
	if err := problem.Monotone(v); err != nil {
		return err
	}
	if !isCurve {
		return errors.New("the check needs a state of one coordinate")
	}
	if neverFalls, neverRises := curve.Monotone(); !neverFalls && !neverRises {
		return errors.New("the function is not monotone; iterate with order 2 or method monotone first")
	}
	return nil
}

// monotoneSteps bounds T − V₁ from their values at the ends of each mesh
// interval, between which both are monotone (6.22).
func (s *Snapshot) monotoneSteps(ctx context.Context, t Operator) (extremes, error) {
	if err := s.monotone(s.Value); err != nil {
		return extremes{}, fmt.Errorf("%w. The sampled check, bound, needs no conditions", err)
	}
	d, curve := s.Description, s.Value.Shape.(*approx.Curve)
	last := d.To
	if d.Open {
		last = max(last, curve.Pieces[len(curve.Pieces)-1].To)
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

// relativeResidual measures T(V) − V against the cost of the stage at hand,
// which it reads off a second operator, T(θV) with θ = 1 − share.
//
// T(θV) − θV is concave in θ. So where T(V) < V, a θ between the two makes it
// non-negative, and then θV ≤ V*. And the greedy action's cost is at least
// (T(θV) − θT(V))/share, so each stage's residual is a known share of its cost.
func (s *Snapshot) relativeResidual(t, current Operator, share, accuracy float64) residual {
	theta := 1 - share
	scaled := Value{s.Value.Shape.Affine(theta, 0), theta * s.Value.Rate}
	scaledT := s.Problem.Bellman(scaled, accuracy)
	return func(x []float64) excess {
		choice, value := t.Apply(x), s.Value.Shape.At(x)
		e := measure(choice, value, exit(current, x))
		if e.counted(below) <= 0 && e.counted(above) <= 0 {
			return excess{}
		}
		scaledChoice := scaledT.Apply(x)
		var result excess
		if short := e.counted(below); short > 0 {
			result.sides[below] = math.Inf(1)
			forgiven := e.sides[below] - short
			if room := forgiven - measure(scaledChoice, theta*value, exit(scaledT, x)).sides[below]; room >= 0 {
				result.sides[below] = share * short / (short + room)
			}
		}
		if e.counted(above) > 0 {
			result.sides[above] = math.Inf(1)
			if cost := (scaledChoice.Value - scaledChoice.Error - theta*(choice.Value+choice.Error)) / share; cost > 0 {
				result.sides[above] = e.counted(above) / cost
			}
		}
		return result
	}
}
