package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

// changeScheme publishes a changed scheme, for use from the next iteration.
func (r *Run) changeScheme(change func(*Snapshot)) error {
	next := *r.current
	change(&next)
	if err := next.Description.validate(next.Scheme); err != nil {
		return err
	}
	if next.Scheme.Method == approx.Chebyshev {
		next.Scheme.Points, next.Scheme.Breaks = slices.Concat(next.Scheme.Nodes(1)...), nil
	}
	r.publish(&next)
	return nil
}

func (d Description) validate(s approx.Scheme) error {
	if err := s.Validate(d.Dimension); err != nil {
		return err
	}
	if s.Points[0] != d.From {
		return fmt.Errorf("the mesh must start at %s", text.Exact(d.From))
	}
	if end := meshEnd(s); !d.Open && end > d.To {
		return fmt.Errorf("the states end at %s; end the mesh there", text.Exact(d.To))
	} else if end > 1e60 || end-d.From < 1e-60 {
		return errors.New("the mesh must span between 1e-60 and 1e60")
	}
	return nil
}

func meshEnd(s approx.Scheme) float64 { return s.Points[len(s.Points)-1] }

// stretch moves the mesh's end, and every other point in proportion.
func stretch(s approx.Scheme, end float64) approx.Scheme {
	from, was := s.Points[0], meshEnd(s)
	moved := func(points []float64) []float64 {
		result := make([]float64, len(points))
		for i, x := range points {
			result[i] = from + (x-from)/(was-from)*(end-from)
		}
		return result
	}
	s.Points, s.Breaks = moved(s.Points), moved(s.Breaks)
	s.Points[len(s.Points)-1] = end
	return s
}

func (r *Run) mesh(_ context.Context, step Step) error {
	return r.changeScheme(func(s *Snapshot) {
		d, end := s.Description, meshEnd(s.Scheme)
		if step.end != nil {
			end = *step.end
		} else if !d.Open {
			end = d.To
		}
		if s.Scheme.Points = step.points; step.points == nil {
			s.Scheme.Points = numeric.Even(d.From, end, step.count)
		}
		s.Scheme.Breaks, s.Scheme.Trend = nil, nil
		s.Moving = d.MovingMesh && step.points == nil && step.end == nil
	})
}

func (r *Run) refine(context.Context, Step) error {
	return r.changeScheme(func(s *Snapshot) { s.Scheme.Points = numeric.Subdivide(s.Scheme.Points, 2) })
}

// coarsen drops every other point. Breaks stay, until they are all that is left.
func (r *Run) coarsen(context.Context, Step) error {
	old := r.current.Scheme
	if len(old.Points) == 2 {
		return errors.New("the mesh has only its two ends left")
	}
	return r.changeScheme(func(s *Snapshot) {
		if len(old.Breaks) >= len(old.Points)-2 {
			s.Scheme.Breaks = nil
		}
		s.Scheme.Points = nil
		keep := true
		for i, x := range old.Points {
			_, isBreak := slices.BinarySearch(s.Scheme.Breaks, x)
			if keep = keep || isBreak || i == len(old.Points)-1; keep {
				s.Scheme.Points = append(s.Scheme.Points, x)
			}
			keep = !keep
		}
	})
}

// order sets the spline order. It brings back splines in place of a method that has none.
func (r *Run) order(_ context.Context, step Step) error {
	return r.changeScheme(func(s *Snapshot) {
		if s.Scheme.Order = step.count; s.Scheme.Method != approx.LeastSquares {
			s.Scheme.Method = approx.Spline
		}
	})
}

func (r *Run) method(_ context.Context, step Step) error {
	return r.changeScheme(func(s *Snapshot) {
		if s.Scheme.Method, s.Scheme.Pieces = step.method, step.count; step.method == approx.Monotone {
			s.Scheme.Order = 4
		}
	})
}
