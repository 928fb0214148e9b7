package engine

import (
	"context"
	"math/rand/v2"
	"slices"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

// coneAxis returns the mesh on which V₁ was fitted.
func (s *Snapshot) coneAxis() []float64 {
	scheme, _, _ := s.Value.Shape.(*approx.Cone).Parts()
	return scheme.Points
}

// coneSamples returns the nodes of a finer mesh where they are few enough, and
// seeded random states: mostly ones at which V₁ matters, some past the mesh.
func (s *Snapshot) coneSamples(ctx context.Context, how sampling, current Operator) [][]float64 {
	d, axis := s.Description, s.coneAxis()
	nodes := approx.Scheme{Points: axis}.Size(d.Dimension)
	count := max(nodes*how.fineness/2, 150*d.Dimension*how.fineness)
	if how.light {
		count = 100 * d.Dimension
	}
	count = min(count, 400_000)
	var states [][]float64
	if fine := (approx.Scheme{Points: numeric.Subdivide(axis, how.fineness)}); fine.Size(d.Dimension) <= 4*count {
		states, count = fine.Nodes(d.Dimension), count/4
	} else if !how.light { // the centre of every cell, and of every face where some ages are 0
		centres := approx.Scheme{Points: axis[:1:1]}
		for i := range len(axis) - 1 {
			centres.Points = append(centres.Points, (axis[i]+axis[i+1])/2)
		}
		states = centres.Nodes(d.Dimension)
	}
	outer, drawn := append(d.beyond(axis[len(axis)-1]), axis[len(axis)-1]), make([][]float64, count)
	err := parallel.Each(ctx, count, func(i int) {
		random, x := rand.New(rand.NewPCG(uint64(nodes), uint64(i)*0x9e3779b97f4a7c15)), make([]float64, d.Dimension)
		for range 30 {
			drawState(x, axis, random)
			if i%5 == 0 || s.Value.Shape.At(x) < exit(current, x) {
				break
			}
		}
		if i%10 == 0 {
			for j := range 1 + random.IntN(d.Dimension) {
				x[j] = outer[random.IntN(len(outer))]
			}
			numeric.SortFalling(x)
		}
		drawn[i] = x
	})
	if err != nil {
		return nil
	}
	return append(states, drawn...)
}

// drawState favours the centres of cells, where interpolation errs most, and the faces of the cone.
func drawState(x, axis []float64, random *rand.Rand) {
	cells := 1 + max(random.IntN(len(axis)-1), random.IntN(len(axis)-1))
	centred, used := random.IntN(2) == 0, len(x)
	if random.IntN(3) == 0 {
		used = 1 + random.IntN(len(x))
	}
	for j := range x {
		cell, share := random.IntN(cells), 0.5
		if !centred {
			share = random.Float64()
		}
		if x[j] = axis[0]; j < used {
			x[j] = axis[cell] + share*(axis[cell+1]-axis[cell])
		}
	}
	numeric.SortFalling(x)
}

// climbCone looks for the peak of one side of the residual, along one coordinate at a time and then all together.
func (s *Snapshot) climbCone(ctx context.Context, f residual, states [][]float64, index int, best excess, side int) excess {
	axis, at := s.coneAxis(), states[index]
	for share := 0.3; share > 0.02 && ctx.Err() == nil; share /= 2.5 {
		for j := range len(at) + 1 {
			for _, direction := range []float64{share, -share} {
				trial := slices.Clone(at)
				for k, x := range trial {
					if cell := numeric.Locate(axis, x); k == j || j == len(at) {
						trial[k] = max(x+direction*(axis[cell+1]-axis[cell]), axis[0])
					}
				}
				numeric.SortFalling(trial)
				if e := f(trial); e.counted(side) > best.counted(side) {
					at, best = trial, e
					break
				}
			}
		}
	}
	return best
}
