package panels

import (
	"math"
	"slices"

	"mdptui/internal/num/numeric"
)

// A kink is found from values alone. Over three even places that straddle it,
// the change of slope stays as the places close in. On a smooth curve it halves
// with their spacing, and at a jump it doubles.

// bend is three evenly spaced places on a line, with its values.
type bend struct{ x, y [3]float64 }

// size is the second difference, and turn the change of slope.
func (b bend) size() float64 { return math.Abs(b.y[0] - 2*b.y[1] + b.y[2]) }
func (b bend) turn() float64 { return b.size() / (b.x[1] - b.x[0]) }

func bendAround(line Line, from, to float64) bend {
	b := bend{x: [3]float64{from, (from + to) / 2, to}}
	for i, x := range b.x {
		b.y[i] = line(x).Value
	}
	return b
}

// halved returns the sharpest of the three bends of half the width within this one.
func (b bend) halved(line Line) bend {
	left, right := (b.x[0]+b.x[1])/2, (b.x[1]+b.x[2])/2
	x := []float64{b.x[0], left, b.x[1], right, b.x[2]}
	y := []float64{b.y[0], line(left).Value, b.y[1], line(right).Value, b.y[2]}
	var sharpest bend
	for i := range 3 {
		part := bend{[3]float64(x[i:]), [3]float64(y[i:])}
		if i == 0 || part.size() > sharpest.size() {
			sharpest = part
		}
	}
	return sharpest
}

// findKink returns the place of a kink in a trace, the two ends of a sliver around a jump, or nothing.
func (f *Fitter) findKink(t trace) []float64 {
	const (
		// A turn that falls under this share of the first belongs to a smooth curve. A kink's never falls under half.
		smoothShare = 0.3
		// leastHalvings is enough for a smooth curve's to do so.
		leastHalvings = 3
	)
	centre := t.sharpest()
	b := bendAround(t.line, t.x[centre-1], t.x[centre+1])
	first := b.turn()
	for halvings := 0; halvings < leastHalvings || b.size() > f.slight(); halvings++ {
		if IsSliver(b.x[0], b.x[2], f.To-f.From) {
			return f.sliverOf(t.line, b)
		}
		b = b.halved(t.line)
		if !(b.turn() > smoothShare*first) {
			return nil
		}
	}
	return b.x[1:2]
}

// sliverOf returns a sliver that has a bend's jump right in its middle.
func (f *Fitter) sliverOf(line Line, b bend) []float64 {
	isPast := func(x float64) bool {
		y := line(x).Value
		return math.Abs(y-b.y[2]) < math.Abs(y-b.y[0])
	}
	jump := numeric.Boundary(isPast, b.x[0], b.x[2])
	reach := sliverAround(jump, f.To-f.From)
	return []float64{jump - reach, jump + reach}
}

// sharpest returns the inner sample at which the curvature stands out most from the usual one.
func (t trace) sharpest() int {
	slope := func(i int) float64 { return (t.samples[i+1].Value - t.samples[i].Value) / (t.x[i+1] - t.x[i]) }
	curvatures := make([]float64, len(t.x)-2)
	for i := range curvatures {
		curvatures[i] = (slope(i+1) - slope(i)) / (t.x[i+2] - t.x[i])
	}
	usual := slices.Sorted(slices.Values(curvatures))[len(curvatures)/2]
	sharpest, most := 1, 0.0
	for i, curvature := range curvatures {
		if turn := math.Abs(curvature-usual) * (t.x[i+2] - t.x[i]); turn > most {
			sharpest, most = i+1, turn
		}
	}
	return sharpest
}

// isShared reports whether one of the first few of some other traces has a kink at a place too.
func (f *Fitter) isShared(kink float64, others []trace) bool {
	const (
		samePlace = 1e-3 // of the panel
		mostTried = 2
	)
	return slices.ContainsFunc(others[:min(len(others), mostTried)], func(t trace) bool {
		found := f.findKink(t)
		return len(found) > 0 && math.Abs(found[0]-kink) < samePlace*(t.x[len(t.x)-1]-t.x[0])
	})
}
