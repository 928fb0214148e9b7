package chart

import (
	"math"
	"slices"

	"mdptui/internal/num/numeric"
)

// slack is the share of a range or a step that is put down to rounding.
const slack = 1e-9

// Range is an interval of positions. It is empty unless From is less than To.
type Range struct{ From, To float64 }

// nothing is the range that holds no position, from which others grow.
var nothing = Range{math.Inf(1), math.Inf(-1)}

// Empty reports whether the range has no size.
func (r Range) Empty() bool { return !(r.From < r.To) }

// Size returns the distance between the ends.
func (r Range) Size() float64 { return r.To - r.From }

// At returns the position that lies a share of the way along.
func (r Range) At(share float64) float64 { return r.From + share*r.Size() }

// Share is the inverse of At.
func (r Range) Share(position float64) float64 { return (position - r.From) / r.Size() }

// Clamp returns the nearest position in the range. A NaN stays one.
func (r Range) Clamp(position float64) float64 { return min(max(position, r.From), r.To) }

// Contains reports whether a position is in the range, but for rounding.
func (r Range) Contains(position float64) bool {
	return position >= r.At(-slack) && position <= r.At(1+slack)
}

// Inside moves the range as little as it must to lie within another, and cuts it to fit.
func (r Range) Inside(whole Range) Range {
	if r.Empty() || r.Size() >= whole.Size() {
		return whole
	}
	switch {
	case r.From < whole.From:
		return Range{whole.From, whole.From + r.Size()}
	case r.To > whole.To:
		return Range{whole.To - r.Size(), whole.To}
	}
	return r
}

// with returns the range grown to hold a position, if that is finite.
func (r Range) with(position float64) Range {
	if !numeric.Finite(position) {
		return r
	}
	return Range{min(r.From, position), max(r.To, position)}
}

func (r Range) union(other Range) Range {
	return Range{min(r.From, other.From), max(r.To, other.To)}
}

// Window is a rectangle of positions.
type Window struct{ X, Y Range }

// Whole returns the horizontal range of all that the chart holds. It is never empty.
func (c Chart) Whole() Range {
	if c.Regions != nil {
		return c.Regions.Window().X
	}
	across, whole := c.Horizontal(), nothing
	onAxis := func(x float64) bool { return numeric.Finite(across.Position(x)) }
	hold := func(xs []float64) {
		first := slices.IndexFunc(xs, onAxis)
		if first >= 0 {
			whole = whole.with(across.Position(xs[first])).with(across.Position(xs[len(xs)-1]))
		}
	}
	for _, s := range c.Series {
		hold(s.X)
	}
	for _, b := range c.Bands {
		hold(b.X)
	}
	pitch := c.BarSlots().Pitch
	if c.XNames != nil || c.WholeX && whole.Empty() { // these need room on both sides
		pitch = max(pitch, 1)
	}
	switch {
	case whole == nothing:
		return Range{0, 1}
	case pitch > 0:
		return Range{whole.From - pitch/2, whole.To + pitch/2}
	case whole.Empty():
		return Range{whole.From, whole.From + max(1, math.Abs(whole.From)/10)}
	}
	return whole
}

// Frame returns the window that a picture should show: the zoom, with heights that suit what
// is in it. Neither range is empty. The chart is drawable if it has regions or any point.
func (c Chart) Frame() (frame Window, drawable bool) {
	frame.X = c.Zoom.X.Inside(c.Whole())
	if c.Regions != nil {
		frame.Y = c.Zoom.Y.Inside(c.Regions.Window().Y)
		return frame, true
	}
	heights := c.heights(frame.X)
	if heights == nothing { // the zoom may be on a gap
		heights = c.heights(c.Whole())
	}
	if heights == nothing {
		return Window{frame.X, Range{0, 1}}, false
	}
	frame.Y = c.rounded(heights)
	return frame, true
}

// heights returns the vertical range of what lies over a horizontal one. A backdrop or a
// band is taken in only if it is near, since a far one would flatten the curves.
func (c Chart) heights(across Range) Range {
	core := nothing
	var loose []Range
	take := func(s Series, framed bool) {
		heights := heightsOf(c.Path(s), across)
		if framed {
			core = core.union(heights)
		} else {
			loose = append(loose, heights)
		}
	}
	for _, s := range c.Series {
		take(s, !s.Role.Backdrop())
	}
	for _, b := range c.Bands {
		lower, upper := b.Edges()
		take(lower, b.Framed)
		take(upper, b.Framed)
	}
	if core == nothing {
		return core
	}
	zoomed := across != c.Whole()
	if c.Vertical().Scale == Linear && (c.FromZero && !zoomed || c.BarSlots().Count > 0) {
		core = core.with(0)
	}
	return withNear(core, loose)
}

// withNear grows a range by those others that lie within its own size of it.
func withNear(core Range, others []Range) Range {
	near := Range{core.At(-1), core.At(2)}
	if isFlat(core) {
		near = Range{math.Inf(-1), math.Inf(1)} // there is no shape to lose
	}
	for _, other := range others {
		if other.From >= near.From && other.To <= near.To {
			core = core.union(other)
		}
	}
	return core
}

func heightsOf(path Series, across Range) Range {
	heights := nothing.with(path.ValueAt(across.From)).with(path.ValueAt(across.To))
	for i, x := range path.X {
		if across.Contains(x) {
			heights = heights.with(path.Y[i])
		}
	}
	return heights
}

// isFlat reports whether a range is no wider than the rounding of its ends.
func isFlat(r Range) bool {
	const rounding = 1e-12
	return r.Size() <= rounding*max(math.Abs(r.From), math.Abs(r.To))
}

// rounded gives a range of heights the ends that suit the vertical axis.
func (c Chart) rounded(r Range) Range {
	const mostDecades = 18 // of a float's 16 digits, and a little more
	switch {
	case c.YNames != nil:
		return Range{-0.5, float64(len(c.YNames)) - 0.5}
	case c.Probability:
		readable := Range{Weibull.Position(1e-6), Weibull.Position(0.9999)}
		const margin = 0.15
		return Range{readable.Clamp(r.From) - margin, readable.Clamp(r.To) + margin}
	case c.Log:
		if math.Floor(r.To) <= math.Ceil(r.From) { // it holds fewer than two powers of ten
			return Range{math.Floor(r.From), max(math.Ceil(r.To), math.Floor(r.From)+1)}
		}
		return Range{max(r.From, r.To-mostDecades), r.To}
	case !isFlat(r):
		return r
	case r.To == 0:
		return Range{0, 1}
	}
	return Range{min(r.From, 0), max(r.To, 0)}
}
