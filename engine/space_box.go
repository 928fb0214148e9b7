package engine

import (
	"context"
	"fmt"
	"math/rand/v2"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

// boxSpace is states of unlike coordinates, each with an axis of its own, and
// then a mode if there are any. A function is an *approx.Box.
type boxSpace struct {
	meshed
	modes int
}

// fittedScheme returns the scheme on which a snapshot's function was fitted.
func (boxSpace) fittedScheme(s *Snapshot) approx.Scheme {
	scheme, _, _ := s.Value.Shape.(*approx.Box).Parts()
	return scheme
}

func (b boxSpace) complete(d *Description) error {
	// The first mesh gets coarser with each coordinate, down to what a cubic needs.
	const fewestPoints = 4
	if err := b.completeScheme(d, max(firstPoints-2*(len(b.extent)-1), fewestPoints)); err != nil {
		return err
	}
	if err := b.validate(d.Scheme); err != nil {
		return err
	}
	d.Dimension = len(b.extent)
	if err := b.completeStart(d, b.extent); err != nil {
		return err
	}
	if b.modes > 0 && len(d.Start) == d.Dimension {
		d.Start = append(d.Start, 0)
	}
	mode := lastOf(d.Start)
	switch {
	case len(d.Start) != b.width():
		return fmt.Errorf("its Start must have %d entries, and has %d", b.width(), len(d.Start))
	case b.modes > 0 && !(mode >= 0 && mode < float64(b.modes)):
		return fmt.Errorf("its Start must end with a mode from 0 to %d", b.modes-1)
	}
	return nil
}

// width is the length of a state.
func (b boxSpace) width() int { return len(b.extent) + min(b.modes, 1) }

func (b boxSpace) traits() traits {
	sparse := len(b.extent) > 1
	return traits{sparse: sparse, brackets: sparse && b.open}
}

func (b boxSpace) mesher() (mesher, error) { return b, nil }

func (b boxSpace) validate(scheme approx.Scheme) error {
	if err := scheme.ValidateBox(b.modes); err != nil {
		return err
	}
	return b.validateEnds(scheme)
}

func (b boxSpace) nodes(scheme approx.Scheme) [][]float64 { return scheme.BoxNodes(b.modes) }

func (b boxSpace) size(scheme approx.Scheme) int { return scheme.BoxSize(b.modes) }

func (b boxSpace) fit(scheme approx.Scheme, values []float64) approx.Function {
	return scheme.FitBox(b.modes, values)
}

func (b boxSpace) holds(f approx.Function) bool {
	box, ok := f.(*approx.Box)
	if !ok {
		return false
	}
	scheme, modes, _ := box.Parts()
	return modes == b.modes && b.validateEnds(scheme) == nil
}

func (boxSpace) audit(Operator, approx.Function, approx.Scheme) error { return nil }

// grid returns the states of every mode whose coordinates are among the places that each axis gives.
func (b boxSpace) grid(scheme approx.Scheme, places func(j int, points []float64) []float64) approx.Scheme {
	scheme.Method = approx.Spline
	return eachAxis(scheme, func(j int, axis approx.Axis) approx.Axis {
		return approx.Axis{Points: places(j, axis.Points)}
	})
}

// probes are as fine as an interval's along one coordinate. On more they are the nodes and the centres of the cells.
func (b boxSpace) probes(scheme approx.Scheme, _, _ approx.Function) [][]float64 {
	if len(b.extent) == 1 {
		fine := func(_ int, points []float64) []float64 { return numeric.Subdivide(points, probesPerPiece) }
		return b.nodes(b.grid(scheme, fine))
	}
	return append(b.nodes(scheme), b.centres(scheme)...)
}

func (b boxSpace) centres(scheme approx.Scheme) [][]float64 {
	return b.nodes(b.grid(scheme, func(_ int, points []float64) []float64 { return numeric.Centres(points) }))
}

// samples are an interval's in each mode, if there is one coordinate. Otherwise they are the nodes
// of a finer mesh, or if those are too many the centres of the cells, and seeded random states.
func (b boxSpace) samples(ctx context.Context, s *Snapshot, how sampling, current Operator) [][]float64 {
	scheme := b.fittedScheme(s)
	if len(b.extent) == 1 {
		return b.nodes(b.grid(scheme, func(_ int, points []float64) []float64 {
			return b.lineSamples(b.extent[0], points, how.fineness, nil)
		}))
	}
	nodes := b.size(scheme)
	count := how.randomCount(nodes, len(b.extent))
	fine := b.grid(scheme, func(j int, points []float64) []float64 {
		return numeric.Merge(points[0], lastOf(points), numeric.Subdivide(points, how.fineness), b.extent[j].Kinks)
	})
	var states [][]float64
	switch {
	case b.size(fine) <= gridPerRandom*count:
		states = b.nodes(fine)
		count /= gridPerRandom
	case !how.light:
		states = b.centres(scheme)
	}
	axes, drawn := scheme.Axes(), make([][]float64, count)
	err := parallel.Each(ctx, count, func(i int) {
		random, x := randomFor(nodes, i), make([]float64, b.width())
		drawWhereItMatters(s, current, i, x, func() { b.draw(x, axes, random) })
		if i%pastMeshEvery == 0 {
			b.movePastMesh(x, axes, random)
		}
		drawn[i] = x
	})
	if err != nil {
		return nil
	}
	return append(states, drawn...)
}

// draw favours the centres of cells, where interpolation errs most, and the faces of the box.
func (b boxSpace) draw(x []float64, axes []approx.Axis, random *rand.Rand) {
	const kinds = 8 // of place for a coordinate: each end once, the centre of a cell thrice, anywhere thrice
	for j, axis := range axes {
		cell := random.IntN(len(axis.Points) - 1)
		from, to := axis.Points[cell], axis.Points[cell+1]
		switch random.IntN(kinds) {
		case 0:
			x[j] = axis.Points[0]
		case 1:
			x[j] = lastOf(axis.Points)
		case 2, 3, 4:
			x[j] = (from + to) / 2
		default:
			x[j] = from + random.Float64()*(to-from)
		}
	}
	if b.modes > 0 {
		x[len(axes)] = float64(random.IntN(b.modes))
	}
}

// movePastMesh puts one coordinate, and perhaps more, between the end of its axis and that of its range.
func (b boxSpace) movePastMesh(x []float64, axes []approx.Axis, random *rand.Rand) {
	chosen := random.IntN(len(axes))
	for j, axis := range axes {
		outer := b.extent[j].beyond(lastOf(axis.Points))
		if len(outer) > 0 && (j == chosen || random.IntN(len(axes)+1) == 0) {
			x[j] = outer[random.IntN(len(outer))]
		}
	}
}

func (b boxSpace) peaks(ctx context.Context, s *Snapshot, how sampling, f residual, at sampled) ([]excess, error) {
	// A policy's jump makes a ridge across the cells, whose top may be anywhere along it.
	const (
		climbsPerUsual = 3
		finestStep     = 0.005 // of a cell
	)
	oneLine := len(b.extent) == 1
	tops := at.highest(climbsPerUsual*how.climbs(), oneLine)
	if oneLine {
		return parallel.Map(ctx, tops, func(p peak) excess { return climbLine(f, at, p) })
	}
	axes := b.fittedScheme(s).Axes()
	search := patternSearch{directions: len(axes), finest: finestStep, persistent: true}
	search.move = func(state []float64, j int, share float64) {
		moved := max(state[j]+share*cellWidth(axes[j].Points, state[j]), b.extent[j].From)
		if !b.open {
			moved = min(moved, b.extent[j].To)
		}
		state[j] = moved
	}
	return parallel.Map(ctx, tops, func(p peak) excess { return search.climb(ctx, f, at, p) })
}
