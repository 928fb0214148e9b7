package engine

import (
	"context"
	"errors"
	"math"

	"mdptui/approx"
	"mdptui/internal/num/mesh"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

// adapt is the step that evens out the error, and breaks the spline at the policy's jumps.
func (r *Run) adapt(ctx context.Context, step Step) error {
	s := r.current
	if s.Scheme.Method == approx.Chebyshev {
		return errors.New("one polynomial has fixed points and cannot be broken; use method spline first")
	}
	count := step.count
	if count == 0 {
		count = pointsPerAxis(s.Scheme)
	} else if err := s.space().validate(resized(s.Scheme, count)); err != nil {
		return err
	}
	scheme, err := s.adapted(ctx, count)
	if err != nil {
		return err
	}
	return r.changeScheme(scheme, s.Moving)
}

// adapted returns a better scheme for the snapshot's function, with about count points an axis.
func (s *Snapshot) adapted(ctx context.Context, count int) (approx.Scheme, error) {
	m, err := s.space().mesher()
	if err != nil {
		return s.Scheme, err
	}
	return m.adapt(ctx, s, count)
}

// pointsPerAxis returns the number of points on a scheme's axes, or on unlike ones their mean.
func pointsPerAxis(scheme approx.Scheme) int { return int(math.Round(meanPoints(scheme.Axes()))) }

// resized returns a scheme with count even points on each axis, between the same ends.
func resized(scheme approx.Scheme, count int) approx.Scheme {
	return eachAxis(scheme, func(_ int, axis approx.Axis) approx.Axis {
		return approx.Axis{Points: numeric.Even(axis.Points[0], lastOf(axis.Points), count)}
	})
}

// maxBreaks is how many breaks an axis of count points can take, with a point between each two.
func maxBreaks(count int) int { return (count - 2) / 2 }

// line is T along one coordinate, with any others held.
type line func(x float64) Choice

// policyJumps returns the places up to an end where the best action jumps by more than grain.
func policyJumps(ctx context.Context, along line, points []float64, end, grain float64) ([]float64, error) {
	const enoughSamples = 128 // to tell neighbouring jumps apart on a coarse mesh
	samples := numeric.Subdivide(numeric.Merge(points[0], end, points), max(2, enoughSamples/len(points)))
	return mesh.Jumps(ctx, func(x float64) float64 { return along(x).Delay }, samples, grain)
}

// lineMisfit interpolates T on a scheme of one axis, and returns the error of that in each mesh interval.
func lineMisfit(ctx context.Context, along line, scheme approx.Scheme) ([]float64, error) {
	const parts = 3
	places := numeric.Subdivide(scheme.Points, parts)
	choices, err := parallel.Map(ctx, places, along)
	sizes := make([]float64, len(scheme.Points)-1)
	tooNarrowToCut := len(places) != parts*len(sizes)+1
	if err != nil || tooNarrowToCut {
		return sizes, err
	}
	values := make([]float64, len(scheme.Points))
	for i := range values {
		values[i] = choices[parts*i].Value
	}
	if scheme.Method == approx.LeastSquares {
		scheme.Method = approx.Spline
	}
	fitted := scheme.Fit(1, values)
	for i, state := range asStates(places)[1:] {
		choice := choices[i+1]
		sizes[i/parts] = max(sizes[i/parts], math.Abs(choice.Value-fitted.At(state))*weight(choice))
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
