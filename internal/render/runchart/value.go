// Package runchart turns a snapshot into the charts and tables that are the same for every problem.
//
// Where a state has more coordinates than a graph, a slice from 0 to 1 moves the others over
// their range. Earlier snapshots are of the same model, the oldest first.
package runchart

import (
	"math"
	"slices"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/phrase"
)

const (
	// curvePoints gives each dot of a wide terminal a sample.
	curvePoints = 401
	// slackPoints is the number of states at which the policy is worked out to widen a band.
	slackPoints = 17
)

// fading holds the roles of earlier iterates, the latest first.
var fading = []chart.Role{chart.Earlier, chart.Earlier2, chart.Earlier3}

// Value draws V with its bounds, its mesh and up to three earlier iterates. For a result that
// has no V, or only one state, it draws the cost's bounds by iteration.
func Value(s *engine.Snapshot, slice float64, earlier ...*engine.Snapshot) chart.Chart {
	t, exists := trackOf(s, slice)
	if !exists || t.isOneState() {
		return costByIteration(s)
	}
	c := t.chart("Cost to go", "cost to go")
	if s.Description.Criterion == engine.Average {
		c.Title, c.YLabel = "Cost relative to "+phrase.Origin(s), "relative cost"
	}
	c.Series = []chart.Series{t.series("V", chart.Main, t.valueOf(s))}
	if band, bounded := t.band(t.valueOf(s)); bounded {
		c.Bands = []chart.Band{band}
	}
	var faded []chart.Series
	for i, before := range t.iteratesAmong(earlier) {
		faded = append(faded, t.series("", fading[i], t.valueOf(before)))
	}
	c.Series = append(c.Series, namedEarlier(faded)...)
	return c
}

// namedEarlier gives fading series one entry in the legend.
func namedEarlier(faded []chart.Series) []chart.Series {
	if len(faded) > 0 {
		faded[0].Name = "earlier"
	}
	return faded
}

// track is a snapshot's line through the states, with the places at which to sample it.
type track struct {
	snapshot *engine.Snapshot
	line     model.Line
	mesh     []float64
	points   []float64
}

func trackOf(s *engine.Snapshot, slice float64) (t track, exists bool) {
	line, exists := model.AnswerOf(s).Line(slice)
	if !exists {
		return track{}, false
	}
	t = track{snapshot: s, line: line, points: line.Points(curvePoints)}
	if line.Names != nil {
		return t, true
	}
	from, to := t.points[0], t.points[len(t.points)-1]
	middle := (from + to) / 2
	if s.Description.Box != nil && line.State(middle)[0] != middle {
		return t, true // the line does not follow the axis that the mesh's Points are on
	}
	offLine := func(x float64) bool { return x < from || x > to }
	t.mesh = slices.DeleteFunc(slices.Clone(s.Scheme.Points), offLine)
	if len(t.mesh) < curvePoints { // V may turn sharply at each
		t.points = numeric.Merge(from, to, t.points, t.mesh)
	}
	return t, true
}

// isOneState reports whether V is a single number, which says no more than the cost.
func (t track) isOneState() bool { return len(t.line.Names) == 1 }

// chart returns an empty chart along the track.
func (t track) chart(title, yLabel string) chart.Chart {
	return chart.Chart{
		Title: title, XLabel: t.line.Label, YLabel: yLabel, Note: t.line.Note,
		WholeX: t.line.Names != nil, XNames: t.line.Names, Mesh: t.mesh,
	}
}

// series returns a function's curve along the track, or its bars across named states.
func (t track) series(name string, role chart.Role, f func(float64) float64) chart.Series {
	s := chart.Curve(name, role, t.points, f)
	if t.line.Names != nil {
		s.Form = chart.Bars
	}
	return s
}

func (t track) valueOf(s *engine.Snapshot) func(x float64) float64 {
	return func(x float64) float64 { return s.At(t.line.State(x)) }
}

// iteratesAmong returns the last few earlier snapshots that hold other functions, the latest
// first. Across named states it returns none, since bars leave no room for them.
func (t track) iteratesAmong(earlier []*engine.Snapshot) (iterates []*engine.Snapshot) {
	if t.line.Names != nil {
		return nil
	}
	later := t.snapshot
	for _, s := range slices.Backward(earlier) {
		if len(iterates) < len(fading) && isIterate(s) && t.differ(s, later) {
			iterates, later = append(iterates, s), s
		}
	}
	return iterates
}

func hasFunction(s *engine.Snapshot) bool { return s.Value.Shape != nil && s.Plan == nil }

// isIterate reports whether a snapshot holds a function that was computed, not just assumed.
func isIterate(s *engine.Snapshot) bool { return s != nil && hasFunction(s) && len(s.Iterations) > 0 }

func (t track) differ(a, b *engine.Snapshot) bool {
	return slices.ContainsFunc(t.points, func(x float64) bool {
		state := t.line.State(x)
		return a.At(state) != b.At(state)
	})
}

// band returns the bounds on the optimal cost, drawn about a function that stands for V.
// There are none if the snapshot bounds no state's cost.
func (t track) band(centre func(float64) float64) (band chart.Band, bounded bool) {
	check := t.snapshot.Check
	if check == nil || math.IsInf(check.Below, 1) && math.IsInf(check.Above, 1) {
		return chart.Band{}, false
	}
	answer, name := model.AnswerOf(t.snapshot), "bounds"
	if phrase.OnlyCostIsProved(t.snapshot) {
		name = "est. bounds"
	}
	widenedBy := func(slack func(float64) float64) func(float64) (float64, float64) {
		return func(x float64) (lower, upper float64) {
			bounds := answer.Band(model.Advice{Value: centre(x), Slack: slack(x)})
			return bounds.Lower, bounds.Upper
		}
	}
	if t.line.Names != nil {
		return chart.Between(name, t.points, widenedBy(func(float64) float64 { return 0 })), true
	}
	// The bounds are wider at a state that is seldom reached. That is slow to work out, so the
	// picture interpolates it, and only readings and zooms have it exactly.
	advise := answer.Adviser()
	slack := func(x float64) float64 { return advise(t.line.State(x)).Slack }
	band = chart.Between(name, t.points, widenedBy(interpolated(slack, t.line.Points(slackPoints))))
	band.Exact = widenedBy(slack)
	return band, true
}

// interpolated returns f as read between some points. It is infinite next to an infinite value.
func interpolated(f func(float64) float64, points []float64) func(float64) float64 {
	samples := chart.Sample("", chart.Main, points, f)
	return func(x float64) float64 {
		y := samples.ValueAt(x)
		if !math.IsNaN(y) {
			return y
		}
		return math.Inf(1)
	}
}

// Overlay adds the main curve of a pinned run's chart to another, if the two show the same thing.
func Overlay(c, pinned chart.Chart) chart.Chart {
	alike := c.YLabel == pinned.YLabel && slices.Equal(c.XNames, pinned.XNames)
	if !alike || len(c.Series) == 0 || len(pinned.Series) == 0 {
		return c
	}
	curve := pinned.Series[0]
	curve.Name, curve.Role = "pinned", chart.Pinned
	c.Series = append(slices.Clip(c.Series), curve)
	return c
}
