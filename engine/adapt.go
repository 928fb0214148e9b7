package engine

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"mdptui/approx"
	"mdptui/internal/num/mesh"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

func (r *Run) adapt(ctx context.Context, step Step) error {
	s := r.current
	if s.Scheme.Method == approx.Chebyshev {
		return errors.New("one polynomial has fixed points and cannot be broken; use method spline first")
	}
	sized := s.Scheme
	if step.count > 0 {
		sized.Points = numeric.Even(0, 1, step.count)
	}
	if err := sized.Validate(s.Description.Dimension); err != nil {
		return err
	}
	scheme, err := s.adapted(ctx, len(sized.Points))
	if err != nil {
		return err
	}
	return r.changeScheme(func(next *Snapshot) { next.Scheme = scheme })
}

// adapted returns a scheme of about count points that breaks at the kinks of
// T(V₁) and shares the error of its fit evenly between the mesh intervals.
func (s *Snapshot) adapted(ctx context.Context, count int) (approx.Scheme, error) {
	d, t := s.Description, s.Operator()
	scheme, end := s.Scheme, meshEnd(s.Scheme)
	if spanner, ok := t.(Spanner); ok {
		if span := spanner.Span(); span > d.From {
			end = span
		}
	}
	breaks := d.Kinks
	if d.Dimension == 1 {
		delay := func(x float64) float64 { return t.Apply([]float64{x}).Delay }
		samples := numeric.Subdivide(numeric.Merge(d.From, end, scheme.Points), max(2, 128/len(scheme.Points)))
		jumps, err := mesh.Jumps(ctx, delay, samples, mesh.Graininess(s.Value.Shape.(*approx.Curve)))
		if err != nil {
			return scheme, err
		}
		breaks = slices.Concat(breaks, jumps)
	}
	scheme.Points, scheme.Breaks = mesh.Break(scheme.Points, end, breaks, (count-2)/2)
	misfit := s.coneMisfit
	if d.Dimension == 1 {
		misfit = s.lineMisfit
	}
	sizes, err := misfit(ctx, t, scheme)
	if err != nil {
		return scheme, err
	}
	scheme.Points = mesh.Equidistribute(scheme.Points, scheme.Breaks, sizes, scheme.Order, count)
	return scheme, nil
}

// lineMisfit interpolates T(V₁) on a scheme, and returns its error in each mesh interval.
func (s *Snapshot) lineMisfit(ctx context.Context, t Operator, scheme approx.Scheme) ([]float64, error) {
	const parts = 3
	states := asStates(numeric.Subdivide(scheme.Points, parts))
	choices, err := parallel.Map(ctx, states, t.Apply)
	values, sizes := make([]float64, len(scheme.Points)), make([]float64, len(scheme.Points)-1)
	if err != nil || len(states) != parts*len(sizes)+1 {
		return sizes, err
	}
	for i := range values {
		values[i] = choices[parts*i].Value
	}
	if scheme.Method == approx.LeastSquares {
		scheme.Method = approx.Spline
	}
	fitted := scheme.Fit(1, values)
	for i, x := range states[1:] {
		sizes[i/parts] = max(sizes[i/parts], math.Abs(choices[i+1].Value-fitted.At(x))*weight(choices[i+1]))
	}
	return sizes, nil
}

// weight is how much a state's error matters to the mesh. One that no stage visits is still shown to the user.
func weight(c Choice) float64 {
	if c.Rarity == 1 {
		return 1
	}
	return 1 - c.Rarity
}

// coneMisfit returns, for each interval of the axis, the largest residual with one coordinate in its middle.
func (s *Snapshot) coneMisfit(ctx context.Context, t Operator, scheme approx.Scheme) ([]float64, error) {
	axis, at := s.coneAxis(), s.errorAt(t, t)
	sizes := make([]float64, len(scheme.Points)-1)
	err := parallel.Each(ctx, len(sizes), func(i int) {
		random := rand.New(rand.NewPCG(1983, uint64(i)))
		x := make([]float64, s.Description.Dimension)
		for trial := range 24 {
			for j := range x {
				x[j] = axis[random.IntN(1+trial*(len(axis)-1)/23)]
			}
			x[0] = (scheme.Points[i] + scheme.Points[i+1]) / 2
			numeric.SortFalling(x)
			e := at(x)
			sizes[i] = max(sizes[i], math.Abs(e.signed)*(1-e.rarity))
		}
	})
	// Errors in several coordinates add up, so no interval may grow wide on its own merit.
	floor := slices.Max(sizes) / 30
	for i := range sizes {
		sizes[i] = max(sizes[i], floor)
	}
	return sizes, err
}
