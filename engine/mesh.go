package engine

import (
	"context"
	"errors"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
)

// The steps here change the scheme. They keep the function, and act from the next iteration.

// changeScheme publishes a scheme, and whether its mesh follows the operator's Span.
func (r *Run) changeScheme(scheme approx.Scheme, moving bool) error {
	if err := r.current.space().validate(scheme); err != nil {
		return err
	}
	if scheme.Method == approx.Chebyshev {
		scheme.Points, scheme.Breaks = slices.Concat(scheme.Nodes(1)...), nil
	}
	next := *r.current
	next.Scheme, next.Moving = scheme, moving
	r.publish(&next)
	return nil
}

func (r *Run) mesh(_ context.Context, step Step) error {
	s := r.current
	m, err := s.space().mesher()
	if err != nil {
		return err
	}
	placed := step.points != nil || step.end != nil
	if placed && len(m.ranges()) > 1 {
		return errors.New("the coordinates have ranges of their own; write mesh N, for N points on each")
	}
	scheme := eachAxis(s.Scheme, func(j int, axis approx.Axis) approx.Axis {
		from, end := m.ranges()[j].From, m.ranges()[j].To
		switch {
		case step.points != nil:
			return approx.Axis{Points: step.points}
		case step.end != nil:
			end = *step.end
		case s.Description.Open:
			end = lastOf(axis.Points)
		}
		return approx.Axis{Points: numeric.Even(from, end, step.count)}
	})
	scheme.Trend = nil
	return r.changeScheme(scheme, s.Description.MovingMesh && !placed)
}

func (r *Run) refine(context.Context, Step) error {
	finer := eachAxis(r.current.Scheme, func(_ int, axis approx.Axis) approx.Axis {
		return approx.Axis{Points: halved(axis.Points), Breaks: axis.Breaks}
	})
	return r.changeScheme(finer, r.current.Moving)
}

// halved cuts each interval in two, but for one so narrow that it only holds a jump.
func halved(points []float64) []float64 {
	const narrowest = 1e-12 // of its place
	finer := points[:1:1]
	for i, x := range points[1:] {
		if width := x - points[i]; width > narrowest*math.Abs(x) {
			finer = append(finer, points[i]+width/2)
		}
		finer = append(finer, x)
	}
	return finer
}

func (r *Run) coarsen(context.Context, Step) error {
	s := r.current
	coarser := eachAxis(s.Scheme, func(_ int, axis approx.Axis) approx.Axis { return everyOther(axis) })
	if s.space().size(coarser) == s.space().size(s.Scheme) {
		return errors.New("the mesh has only its two ends left")
	}
	return r.changeScheme(coarser, s.Moving)
}

// everyOther drops every other point. Breaks stay, until they are all that is left.
func everyOther(axis approx.Axis) (coarser approx.Axis) {
	if len(axis.Breaks) < len(axis.Points)-2 {
		coarser.Breaks = axis.Breaks
	}
	keptLast := false
	for i, x := range axis.Points {
		_, isBreak := slices.BinarySearch(coarser.Breaks, x)
		keptLast = !keptLast || isBreak || i == len(axis.Points)-1
		if keptLast {
			coarser.Points = append(coarser.Points, x)
		}
	}
	return coarser
}

// order sets the spline order. It brings back splines in place of a method that has none.
func (r *Run) order(_ context.Context, step Step) error {
	scheme := r.current.Scheme
	scheme.Order = step.count
	if scheme.Method != approx.LeastSquares {
		scheme.Method = approx.Spline
	}
	return r.changeScheme(scheme, r.current.Moving)
}

func (r *Run) method(_ context.Context, step Step) error {
	scheme := r.current.Scheme
	scheme.Method, scheme.Pieces = step.method, step.count
	if step.method == approx.Monotone {
		scheme.Order = cubic
	}
	return r.changeScheme(scheme, r.current.Moving)
}
