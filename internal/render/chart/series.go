package chart

import (
	"cmp"
	"math"
	"slices"

	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

// Role says what part a series plays, and so its colour.
type Role int

// The roles. The first five are for curves of equal standing.
const (
	Main Role = iota
	Second
	Third
	Fourth
	Fifth
	Pinned   // a run that is kept for comparison
	Dots     // points that single out places on another curve
	Bound    // a limit, which may run off the picture
	Earlier  // the iterate before the current one, which may run off the picture
	Earlier2 // the one before that, fainter
	Earlier3 // the one before that, faintest
)

// Nth returns the role for the i-th of several curves of equal standing, counted from 0.
func Nth(i int) Role { return Role(i % int(Fifth+1)) }

// Backdrop reports whether the role stands behind the others, and does not set the scale.
func (r Role) Backdrop() bool { return r >= Bound }

// Form says how the points of a series are drawn.
type Form int

// The forms.
const (
	Line   Form = iota // joined by straight lines
	Steps              // each Y holds until the next X
	Points             // not joined
	Bars               // each rising from 0
)

// Series is a set of points. X does not fall, and a NaN in Y leaves a gap.
type Series struct {
	// Name is its entry in the legend. Without one, it has no entry and no reading.
	Name string
	Role Role
	Form Form
	X, Y []float64
	// Gain multiplies Y in the picture, but not in readings. 0 means 1.
	Gain float64
	// Exact, if set, gives Y at any X in range. It may be called from several goroutines.
	Exact func(x float64) float64
}

// Sample returns the series of f at the given points. It calls f once at each, in order.
func Sample(name string, role Role, x []float64, f func(float64) float64) Series {
	y := make([]float64, len(x))
	for i := range x {
		y[i] = finiteOrGap(f(x[i]))
	}
	return Series{Name: name, Role: role, X: x, Y: y}
}

// Curve is Sample for an f that may be called again at any time, to show detail.
func Curve(name string, role Role, x []float64, f func(float64) float64) Series {
	curve := Sample(name, role, x, f)
	curve.Exact = f
	return curve
}

func finiteOrGap(y float64) float64 {
	if !numeric.Finite(y) {
		return math.NaN()
	}
	return y
}

// Shape returns the form in which the series is drawn.
func (s Series) Shape() Form {
	if s.Role == Dots {
		return Points
	}
	return s.Form
}

// Caption returns the series' name with its gain, for a legend.
func (s Series) Caption() string {
	const digits = 3
	switch {
	case s.Gain > 1:
		return s.Name + " ×" + text.Grouped(s.Gain, digits)
	case s.Gain > 0 && s.Gain < 1:
		return s.Name + " ÷" + text.Grouped(1/s.Gain, digits)
	}
	return s.Name
}

// ValueAt reads the series at x. It is NaN in a gap, and between points or bars.
func (s Series) ValueAt(x float64) float64 {
	next, atPoint := slices.BinarySearch(s.X, x)
	switch {
	case atPoint:
		return s.Y[next]
	case next == 0 || next == len(s.X):
		return math.NaN()
	case s.Shape() == Steps:
		return s.Y[next-1]
	case s.Shape() != Line:
		return math.NaN()
	case s.Y[next-1] == s.Y[next]: // which may be infinite
		return s.Y[next]
	}
	share := (x - s.X[next-1]) / (s.X[next] - s.X[next-1])
	return s.Y[next-1] + share*(s.Y[next]-s.Y[next-1])
}

// Path returns a series in positions, ready to draw: with its gain, with the corners of its
// steps, and with a gap for each value that the axes cannot show.
func (c Chart) Path(s Series) Series {
	across, up := c.Horizontal(), c.Vertical()
	path := Series{Name: s.Name, Role: s.Role, Form: s.Shape()}
	path.X, path.Y = make([]float64, 0, len(s.X)), make([]float64, 0, len(s.X))
	for i := range s.X {
		x := across.Position(s.X[i])
		if !numeric.Finite(x) {
			continue
		}
		if path.Form == Steps && len(path.Y) > 0 {
			path.X, path.Y = append(path.X, x), append(path.Y, path.Y[len(path.Y)-1])
		}
		y := finiteOrGap(up.Position(s.Y[i] * cmp.Or(s.Gain, 1)))
		path.X, path.Y = append(path.X, x), append(path.Y, y)
	}
	if path.Form == Steps {
		path.Form = Line
	}
	return path
}

// Shows reports whether a series has any part within a range of heights.
func (c Chart) Shows(s Series, heights Range) bool {
	own := heightsOf(c.Path(s), c.Whole())
	return own.From <= heights.To && own.To >= heights.From
}

// Band is the room between two bounds. X does not fall. A bound may be infinite, and a NaN
// leaves a gap.
type Band struct {
	Name            string
	X, Lower, Upper []float64
	// Framed makes the picture hold the band's finite edges. Otherwise they may run off it.
	Framed bool
	// Exact, if set, gives the bounds at any X in range. It may be called from several goroutines.
	Exact func(x float64) (lower, upper float64)
}

// Between returns the band of f at the given points, and keeps f as Curve does.
func Between(name string, x []float64, f func(float64) (lower, upper float64)) Band {
	band := Band{Name: name, X: x, Exact: f}
	band.Lower, band.Upper = make([]float64, len(x)), make([]float64, len(x))
	for i := range x {
		band.Lower[i], band.Upper[i] = f(x[i])
	}
	return band
}

// Edges returns the band's two bounds as series.
func (b Band) Edges() (lower, upper Series) {
	return Series{Role: Bound, X: b.X, Y: b.Lower}, Series{Role: Bound, X: b.X, Y: b.Upper}
}

// Outline returns a band in positions. A bound that is far off a range of heights, or
// infinite, is brought in to a place that is still well outside it.
func (c Chart) Outline(b Band, heights Range) Band {
	const farOff = 1000 // so many frames away, an edge that leaves the picture looks upright
	across, up := c.Horizontal(), c.Vertical()
	reach := Range{heights.At(-farOff), heights.At(farOff)}
	outline := Band{Name: b.Name}
	for i := range b.X {
		x := across.Position(b.X[i])
		if numeric.Finite(x) {
			outline.X = append(outline.X, x)
			outline.Lower = append(outline.Lower, reach.Clamp(up.Position(b.Lower[i])))
			outline.Upper = append(outline.Upper, reach.Clamp(up.Position(b.Upper[i])))
		}
	}
	return outline
}

// BarSlots says where the bars of a chart stand. Each X has a slot, which its bars share.
type BarSlots struct {
	// Pitch is the least distance between two slots. It is 0 if the chart has no bars.
	Pitch float64
	// Count is the number of bars in a slot.
	Count int
}

// BarSlots returns the layout of the chart's bars.
func (c Chart) BarSlots() BarSlots {
	var slots BarSlots
	pitch := math.Inf(1)
	for _, s := range c.Series {
		if s.Shape() != Bars {
			continue
		}
		slots.Count++
		if c.XNames != nil { // known without a search, which a million states would make slow
			pitch = 1
			continue
		}
		for i := 1; i < len(s.X); i++ {
			gap := s.X[i] - s.X[i-1]
			if gap > 0 {
				pitch = min(pitch, gap)
			}
		}
	}
	switch {
	case numeric.Finite(pitch):
		slots.Pitch = pitch
	case slots.Count > 0:
		slots.Pitch = 1
	}
	return slots
}

// Span returns the positions that the nth bar covers in the slot at x.
func (b BarSlots) Span(x float64, nth int) Range {
	const filled = 0.64 // of a slot; the rest sets it apart from the next
	width := filled * b.Pitch / float64(b.Count)
	from := x - filled*b.Pitch/2 + width*float64(nth)
	return Range{from, from + width}
}
