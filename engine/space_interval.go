package engine

import (
	"context"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/internal/num/mesh"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

// intervalSpace is states of one coordinate. A function is an *approx.Curve.
type intervalSpace struct{ meshed }

const (
	// firstPoints is the size of an axis of the first mesh, if the problem gives none.
	firstPoints = 11
	// probesPerPiece is enough to see the range of a quintic to a percent or so.
	probesPerPiece = 8
	// A check takes at least leastSamples, however coarse the mesh, and at most about mostSamples.
	leastSamples = 64
	mostSamples  = 2_000_000
)

func curveOf(f approx.Function) *approx.Curve { return f.(*approx.Curve) }

func (v intervalSpace) complete(d *Description) error {
	if err := v.completeScheme(d, firstPoints); err != nil {
		return err
	}
	if err := d.Scheme.Validate(1); err != nil {
		return err
	}
	return v.completeStart(d, v.extent)
}

func (intervalSpace) traits() traits { return traits{} }

func (v intervalSpace) mesher() (mesher, error) { return v, nil }

func (v intervalSpace) validate(scheme approx.Scheme) error {
	if err := scheme.Validate(1); err != nil {
		return err
	}
	return v.validateEnds(scheme)
}

func (intervalSpace) nodes(scheme approx.Scheme) [][]float64 { return scheme.Nodes(1) }

func (intervalSpace) size(scheme approx.Scheme) int { return len(scheme.Points) }

func (intervalSpace) fit(scheme approx.Scheme, values []float64) approx.Function {
	return scheme.Fit(1, values)
}

func (v intervalSpace) holds(f approx.Function) bool {
	curve, ok := f.(*approx.Curve)
	return ok && curve.Pieces[0].From == v.extent[0].From
}

func (intervalSpace) audit(Operator, approx.Function, approx.Scheme) error { return nil }

func (v intervalSpace) probes(_ approx.Scheme, f, earlier approx.Function) [][]float64 {
	knots, earlierKnots := curveOf(f).Knots(), curveOf(earlier).Knots()
	end := max(lastOf(knots), lastOf(earlierKnots))
	if !v.open {
		end = min(end, v.extent[0].To)
	}
	return asStates(numeric.Subdivide(numeric.Merge(v.extent[0].From, end, knots, earlierKnots), probesPerPiece))
}

// samples covers the mesh, both sides of any step of V₁, the kinks, the ends, and the states past the mesh.
func (v intervalSpace) samples(_ context.Context, s *Snapshot, how sampling, _ Operator) [][]float64 {
	curve, points := curveOf(s.Value.Shape), s.Scheme.Points
	knots := curve.Knots()
	if lastOf(points) != lastOf(knots) || len(points) < len(knots) {
		// The scheme has changed since V₁ was fitted.
		points = numeric.Merge(v.extent[0].From, lastOf(knots), points, knots)
	}
	return asStates(v.lineSamples(v.extent[0], points, how.fineness, sidesOfSteps(curve)))
}

// lineSamples returns the places at which to check an axis with these mesh points, among them some extra ones.
func (m meshed) lineSamples(r Range, points []float64, fineness int, extra []float64) []float64 {
	intervals, end := len(points)-1, lastOf(points)
	parts := max(min(fineness, mostSamples/len(points)), (leastSamples+intervals-1)/intervals)
	samples := numeric.Subdivide(points, parts)
	// V may behave as a root of the distance to an end, with its error crowded there.
	for share := 0.1; share > 1e-5; share /= 20 {
		samples = append(samples, r.From+share*(points[1]-r.From), end-share*(end-points[intervals-1]))
	}
	last := r.To
	if m.open {
		last = max(last, end)
	}
	return numeric.Merge(r.From, last, samples, extra, r.Kinks, r.beyond(end))
}

// sidesOfSteps returns a place on each side of every step of a curve.
func sidesOfSteps(curve *approx.Curve) (sides []float64) {
	const slight = 1e-9 // relative: a smaller step is rounding, and a place this close is at the step
	for i := range len(curve.Pieces) - 1 {
		left, after := &curve.Pieces[i], curve.Pieces[i+1].Coef[0]
		if math.Abs(left.Eval(left.To)-after) > slight*math.Abs(after) {
			sides = append(sides, left.To, left.To-slight*(left.To-left.From))
		}
	}
	return sides
}

func (intervalSpace) peaks(ctx context.Context, _ *Snapshot, how sampling, f residual, at sampled) ([]excess, error) {
	return parallel.Map(ctx, at.highest(how.climbs(), true), func(p peak) excess { return climbLine(f, at, p) })
}

// climbLine finds the peak of one side of the residual between a sample's neighbours, along the first coordinate.
func climbLine(f residual, at sampled, p peak) excess {
	const precision = 500 // the distance between those neighbours over the error in the peak's place
	state, best := slices.Clone(at.states[p.index]), at.found[p.index]
	before := at.states[max(p.index-1, 0)][0]
	after := at.states[min(p.index+1, len(at.states)-1)][0]
	from, to := min(before, state[0]), max(after, state[0])
	depth := func(x float64) float64 {
		state[0] = x
		e := f(state)
		if e.counted(p.side) > best.counted(p.side) {
			best = e
		}
		return -e.counted(p.side)
	}
	numeric.Minimize(depth, from, to, state[0], -best.counted(p.side), (to-from)/precision)
	return best
}

func (v intervalSpace) adapt(ctx context.Context, s *Snapshot, count int) (approx.Scheme, error) {
	t, scheme := s.Operator(), s.Scheme
	along := func(x float64) Choice { return t.Apply([]float64{x}) }
	end := neededEnd(t, scheme.Axes()[0])
	jumps, err := policyJumps(ctx, along, scheme.Points, end, mesh.Graininess(curveOf(s.Value.Shape)))
	if err != nil {
		return scheme, err
	}
	breaks := slices.Concat(v.extent[0].Kinks, jumps)
	scheme.Points, scheme.Breaks = mesh.Break(scheme.Points, end, breaks, maxBreaks(count))
	sizes, err := lineMisfit(ctx, along, scheme)
	if err != nil {
		return scheme, err
	}
	scheme.Points = mesh.Equidistribute(scheme.Points, scheme.Breaks, sizes, scheme.Order, count)
	return scheme, nil
}
