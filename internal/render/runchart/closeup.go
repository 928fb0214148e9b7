package runchart

import (
	"context"
	"math"
	"slices"
	"strings"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

// Closeup draws the bounds and the last change with V taken off, on their own scale, so that
// they can be seen when they are thinner than V's line. Earlier bounds fade behind.
func Closeup(s *engine.Snapshot, slice float64, earlier ...*engine.Snapshot) chart.Chart {
	t, exists := trackOf(s, slice)
	if !exists || t.isOneState() {
		return gapByIteration(s)
	}
	c := t.chart("Around V", "difference from V")
	c.Mesh = nil // V's own graph has it, and here the lower bound needs the room
	zero := func(float64) float64 { return 0 }
	band, bounded := t.band(zero)
	change, changed := t.lastChange()
	if !bounded && !changed {
		c.Note = "There is no change of V to magnify, and no bounds on it."
		return c
	}
	if changed {
		change.Gain = gainFor(largest(change.Y), max(largest(band.Lower), largest(band.Upper)))
		c.Series = append(c.Series, change)
	}
	c.Series = append(c.Series, t.level(chart.Main, 0)) // V itself
	if bounded {
		band.Framed = true
		c.Bands = []chart.Band{band}
		c.Series = append(c.Series, t.earlierBounds(earlier)...)
	}
	c.Note = t.magnification(c)
	return c
}

// level returns a flat line along the track.
func (t track) level(role chart.Role, y float64) chart.Series {
	ends := []float64{t.points[0], t.points[len(t.points)-1]}
	return chart.Series{Role: role, X: ends, Y: []float64{y, y}}
}

// magnification says how much larger a close-up shows things than V's graph does, if it does.
func (t track) magnification(closeup chart.Chart) string {
	const least = 2
	value := t.series("V", chart.Main, t.valueOf(t.snapshot))
	whole, _ := chart.Chart{Series: []chart.Series{value}}.Frame()
	near, _ := closeup.Frame()
	factor := whole.Y.Size() / near.Y.Size()
	if factor < least {
		return ""
	}
	return "magnified ×" + text.Group(text.Outward(factor, 2, false))
}

// lastChange returns what the last iteration added to V, if it changed anything.
func (t track) lastChange() (change chart.Series, changed bool) {
	before := *t.snapshot
	before.Value = before.Previous
	if !hasFunction(&before) || !t.differ(&before, t.snapshot) {
		return chart.Series{}, false
	}
	now, then := t.valueOf(t.snapshot), t.valueOf(&before)
	return t.series("change", chart.Second, func(x float64) float64 { return now(x) - then(x) }), true
}

// earlierBounds returns how far the bounds of earlier iterates lay from each one's own V.
func (t track) earlierBounds(earlier []*engine.Snapshot) (edges []chart.Series) {
	for i, s := range t.iteratesAmong(earlier) {
		if s.Check != nil {
			edges = append(edges, t.level(fading[i], s.Check.Above), t.level(fading[i], -s.Check.Below))
		}
	}
	return namedEarlier(edges)
}

// largest returns the greatest finite size among some values, or 0.
func largest(values []float64) (size float64) {
	for _, value := range values {
		if numeric.Finite(value) {
			size = max(size, math.Abs(value))
		}
	}
	return size
}

// gainFor returns the power of ten that lets a curve and a band of these sizes share a picture.
func gainFor(curve, band float64) float64 {
	const least, most = 0.15, 3 // the sizes of a curve, against the band, at which both show
	ratio := curve / band
	if !numeric.Finite(ratio) || ratio == 0 || ratio >= least && ratio <= most {
		return 1
	}
	return math.Pow(10, math.Ceil(math.Log10(least/ratio)))
}

// Error draws the error of the fit, T(V) − V₁, across the states.
func Error(ctx context.Context, s *engine.Snapshot, slice float64) chart.Chart {
	const (
		title        = "Error of the fit, T(V) − V₁"
		evenPoints   = 201  // fewer than for V, since each takes an application of T
		perInterval  = 6    // the error swings once between two mesh points
		mostFollowed = 2000 // mesh points
	)
	t, exists := trackOf(s, slice)
	if !exists {
		return chart.Chart{Title: title, Note: "This result has no V, so nothing was fitted."}
	}
	c := t.chart(title, "error")
	points := t.line.Points(evenPoints)
	if len(t.mesh) > 1 && len(t.mesh) < mostFollowed && len(t.line.State(points[0])) == 1 {
		between := numeric.Subdivide(t.mesh, perInterval)
		points = numeric.Merge(points[0], points[len(points)-1], points, between)
	}
	curve := chart.Series{Name: "error", X: points, Exact: errorAlong(s, t.line)}
	if t.line.Names != nil {
		curve.Form, c.Title = chart.Bars, "Error T(V) − V₁"
	}
	var err error
	if curve.Y, err = parallel.Map(ctx, points, curve.Exact); err != nil {
		return chart.Chart{Title: title}
	}
	if t.line.Names != nil && t.isRounding(curve.Y) {
		c.Note = strings.TrimPrefix(c.Note+", rounding only", ", ")
	}
	c.Series, c.FromZero = []chart.Series{curve}, true
	return c
}

// isRounding reports whether errors are so small beside the costs that rounding explains them.
func (t track) isRounding(misses []float64) bool {
	const share = 1e-11 // allows for the sums over many states
	size, value := math.Abs(t.snapshot.Cost()), t.valueOf(t.snapshot)
	for _, x := range t.points {
		size = max(size, math.Abs(value(x)))
	}
	return !slices.ContainsFunc(misses, func(miss float64) bool { return math.Abs(miss) > share*size })
}

func errorAlong(s *engine.Snapshot, line model.Line) func(float64) float64 {
	residual := s.Residual()
	return func(x float64) float64 { return residual(line.State(x)) }
}
