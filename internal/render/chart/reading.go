package chart

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

// Point is a pair of positions.
type Point struct{ X, Y float64 }

// Reading is what a chart shows at a point, in words.
type Reading struct {
	// Place names the point, as in "age 2.5".
	Place  string
	Values []Value
}

// Value is a series' name and value, as in "V 57.13".
type Value struct {
	Role Role
	Text string
}

func (r Reading) String() string {
	texts := make([]string, len(r.Values))
	for i, value := range r.Values {
		texts[i] = value.Text
	}
	return strings.TrimSuffix(r.Place+": "+strings.Join(texts, ", "), ": ")
}

// resolution is the share of the frame that a reading tells apart: finer than any screen's dots.
const resolution = 2e-4

// Read returns what the chart shows at a point of its frame. Only a map uses the point's height.
func (c Chart) Read(at Point, frame Window) Reading {
	across := c.Horizontal()
	x := across.Value(at.X)
	reading := Reading{Place: place(c.XLabel, across, x, frame.X)}
	if c.Regions != nil {
		reading.Place += ", " + place(c.YLabel, c.Vertical(), at.Y, frame.Y)
		reading.Values = c.Regions.read(x, at.Y)
		return reading
	}
	for _, s := range c.Series {
		value := c.readSeries(s, x, frame)
		if value != "" {
			reading.Values = append(reading.Values, Value{s.Role, value})
		}
	}
	for _, b := range c.Bands {
		value := c.readBand(b, x, frame)
		if value != "" {
			reading.Values = append(reading.Values, Value{Bound, value})
		}
	}
	return reading
}

// place writes a value after its axis's label, with any unit in that moved behind it.
func place(label string, axis Axis, value float64, shown Range) string {
	written := axis.Write(value, axis.digits(value, shown))
	if axis.Names != nil {
		return written
	}
	name, unit, _ := strings.Cut(label, " (")
	return strings.TrimSpace(name + " " + written + " " + strings.TrimSuffix(unit, ")"))
}

// digits is how many it takes to tell a value from those next to it in a range of positions.
func (a Axis) digits(value float64, shown Range) int {
	const fewest = 3
	nearby := a.Value(a.Position(value) + resolution*shown.Size())
	digits := math.Ceil(math.Log10(math.Abs(value / (nearby - value))))
	if !(digits > fewest) {
		return fewest
	}
	return int(min(digits, tickDigits))
}

func (c Chart) readSeries(s Series, x float64, frame Window) string {
	if s.Name == "" || s.Role.Backdrop() || len(s.X) == 0 {
		return ""
	}
	y := s.ValueAt(x)
	_, atPoint := slices.BinarySearch(s.X, x)
	switch {
	case atPoint:
	case c.WholeX: // a line between whole numbers only guides the eye
		return ""
	case s.Shape() == Points || s.Shape() == Bars:
		y = c.nearestPoint(s, x, frame)
	case s.Exact != nil && x > s.X[0] && x < s.X[len(s.X)-1]:
		y = s.Exact(x)
	}
	if !numeric.Finite(y) {
		return ""
	}
	up := c.Vertical()
	return text.Safe(s.Name) + " " + up.Write(y, up.digits(y*cmp.Or(s.Gain, 1), frame.Y))
}

// nearestPoint returns the value of the point or bar that a cursor at x touches, or NaN.
func (c Chart) nearestPoint(s Series, x float64, frame Window) float64 {
	const touch = 0.01 // of the frame: about a column
	across := c.Horizontal()
	y, least := math.NaN(), max(touch*frame.X.Size(), c.BarSlots().Pitch/2)
	next, _ := slices.BinarySearch(s.X, x)
	for i := max(next-1, 0); i < min(next+1, len(s.X)); i++ {
		distance := math.Abs(across.Position(s.X[i]) - across.Position(x))
		if distance <= least {
			y, least = s.Y[i], distance
		}
	}
	return y
}

func (c Chart) readBand(b Band, x float64, frame Window) string {
	lower, upper := b.At(x)
	_, atPoint := slices.BinarySearch(b.X, x)
	if b.Name == "" || math.IsNaN(lower) || math.IsNaN(upper) || c.WholeX && !atPoint {
		return ""
	}
	up := c.Vertical()
	write := func(bound float64, roundUp bool) string {
		if up.Scale == Weibull {
			return text.Outward(100*bound, up.digits(bound, frame.Y), roundUp) + "%"
		}
		return text.Group(text.Outward(bound, up.digits(bound, frame.Y), roundUp))
	}
	return text.Safe(b.Name) + " " + write(lower, false) + " to " + write(upper, true)
}

// At returns the bounds at x. They are NaN outside the band.
func (b Band) At(x float64) (lower, upper float64) {
	if b.Exact != nil && len(b.X) > 0 && x >= b.X[0] && x <= b.X[len(b.X)-1] {
		return b.Exact(x)
	}
	lowerEdge, upperEdge := b.Edges()
	return lowerEdge.ValueAt(x), upperEdge.ValueAt(x)
}

func (r Regions) read(x, y float64) []Value {
	const controlDigits = 4
	region := r.regionAt(x, y)
	if region < 0 {
		return nil
	}
	values := []Value{{Main, text.Safe(r.Names[region])}}
	control := r.controlAt(x, y)
	if !math.IsNaN(control) {
		words := r.ControlCaption() + " " + text.Grouped(control, controlDigits)
		values = append(values, Value{Main, words})
	}
	return values
}
