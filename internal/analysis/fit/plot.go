package fit

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

const (
	// curvePoints is how many points draw a law.
	curvePoints = 201
	// mostDrops is about how many drops a picture shows. Of more, it leaves out those that are close.
	mostDrops = 400
	// mostGroups is how many groups a picture shows, each in a colour of its own.
	mostGroups = 5
	// leastGap is the share of a picture's height by which two curves must part to be told apart.
	leastGap = 0.05
)

// estimate returns the observed share surviving. With no unit watched from new, it starts where
// the best fit has it.
func (r *Result) estimate() (o observed, level float64) {
	o = r.data.observed()
	return o, r.Fits[0].Law.Survival(o.from)
}

// Chart draws the best fit over the observed share surviving, with the next if that differs
// visibly, or else the best of each group.
func (r *Result) Chart() chart.Chart {
	c := chart.Chart{Title: "Share surviving", XLabel: r.withUnit("age"), YLabel: "survival",
		FromZero: true}
	if r.Groups != nil {
		return r.drawGroups(c, func(g *Result) (seen, fitted chart.Series) {
			return g.observedCurve(), survivalCurve(g.Fits[0], g.data.oldest())
		})
	}
	best := survivalCurve(r.Fits[0], r.data.oldest())
	c.Series = []chart.Series{r.observedCurve(), best}
	if len(r.Fits) > 1 {
		next := survivalCurve(r.Fits[1], r.data.oldest())
		next.Role = chart.Third
		if floats.Distance(best.Y, next.Y, math.Inf(1)) > leastGap*(1-slices.Min(best.Y)) {
			c.Series = append(c.Series, next)
		}
	}
	return c
}

// drawGroups adds two series for each of the first groups, in one colour and under one name.
func (r *Result) drawGroups(c chart.Chart, draw func(*Result) (seen, fitted chart.Series)) chart.Chart {
	groups := r.fittedGroups()
	if len(groups) > mostGroups {
		c.Note = "the first " + text.Count(mostGroups, "group")
	}
	for i, g := range groups[:min(len(groups), mostGroups)] {
		seen, fitted := draw(g.Result)
		seen.Name, fitted.Name = "", g.Label()
		seen.Role, fitted.Role = chart.Nth(i), chart.Nth(i)
		c.Series = append(c.Series, seen, fitted)
	}
	return c
}

func survivalCurve(f Fit, end float64) chart.Series {
	return chart.Curve(f.Name, chart.Second, numeric.Even(0, end, curvePoints), f.Law.Survival)
}

// observedCurve falls straight across each interval in which the records leave its course open.
func (r *Result) observedCurve() chart.Series {
	o, level := r.estimate()
	end := r.data.oldest()
	curve := chart.Series{Name: o.name, Role: chart.Main, X: []float64{o.from}, Y: []float64{level}}
	for i, d := range o.drops {
		last := len(curve.X) - 1
		before, after := curve.Y[last], level*d.after
		isVisible := before-after > 1.0/mostDrops || d.to-curve.X[last] > end/mostDrops
		if isVisible || len(o.drops) <= mostDrops || i == len(o.drops)-1 {
			start := max(min(d.from, math.Nextafter(d.to, 0)), curve.X[last])
			curve.X, curve.Y = append(curve.X, start, d.to), append(curve.Y, before, after)
		}
	}
	curve.X, curve.Y = append(curve.X, end), append(curve.Y, curve.Y[len(curve.Y)-1])
	return curve
}

// ProbabilityPlot draws the failures on the scales that make a Weibull law a straight line, with
// that line and its 95% band, and with the best fit if that is another law.
func (r *Result) ProbabilityPlot() chart.Chart {
	c := chart.Chart{Title: "Weibull probability plot", XLabel: r.withUnit("age"), YLabel: "share failed",
		LogX: true, Probability: true}
	if r.Groups != nil {
		return r.drawGroups(c, func(g *Result) (seen, fitted chart.Series) {
			seen = g.plottedFailures()
			return seen, failedCurve(g.Fits[0], g.plottedAges(seen))
		})
	}
	seen := r.plottedFailures()
	ages := r.plottedAges(seen)
	c.Series = []chart.Series{seen}
	lines := []Fit{r.Fits[0]}
	if r.weibull != nil && r.weibull.Name != r.Fits[0].Name {
		lines = []Fit{*r.weibull, r.Fits[0]}
	}
	for i, f := range lines {
		curve := failedCurve(f, ages)
		curve.Role = chart.Nth(i + 1)
		c.Series = append(c.Series, curve)
	}
	c.Bands = []chart.Band{chart.Between("95% band", ages, lines[0].failedBand)}
	var arguments []string
	for _, a := range lines[0].Arguments {
		arguments = append(arguments, a.Name+" "+text.Grouped(a.Value, 4))
	}
	c.Note = strings.Join(arguments, ", ")
	return c
}

// plottedFailures returns a point for each drop that the plot's scale can show and tell apart.
func (r *Result) plottedFailures() chart.Series {
	const closest = 10.0 / mostDrops // on either logarithmic axis
	o, level := r.estimate()
	points := chart.Series{Name: "failures", Role: chart.Main, Form: chart.Points}
	lastAge, lastHazard := 0.0, 0.0
	for _, d := range o.drops {
		failed := 1 - level*(1-d.plotted)
		hazard := -math.Log1p(-failed)
		isApart := d.to > lastAge*(1+closest) || hazard > lastHazard*(1+closest)
		if failed > 0 && failed < 1-leastDrop && (isApart || len(o.drops) <= mostDrops) {
			points.X, points.Y = append(points.X, d.to), append(points.Y, failed)
			lastAge, lastHazard = d.to, hazard
		}
	}
	return points
}

// plottedAges returns the ages at which to draw a law: those of the points, and a little more.
func (r *Result) plottedAges(points chart.Series) []float64 {
	const margin, leastMargin = 0.08, 0.02 // of the points' range, and in log age
	first, last := r.data.firstFailure(), r.data.firstFailure()
	if len(points.X) > 0 {
		first, last = slices.Min(points.X), slices.Max(points.X)
	}
	room := max(margin*math.Log(last/first), leastMargin)
	if first == last {
		room = math.Ln2
	}
	from := max(first*math.Exp(-room), (r.Fits[0].Law.Location+first)/2)
	ages := numeric.Even(math.Log(from), math.Log(last)+room, curvePoints)
	for i, logAge := range ages {
		ages[i] = math.Exp(logAge)
	}
	return ages
}

func shareFailed(cumulative float64) float64 { return -math.Expm1(-cumulative) }

func failedCurve(f Fit, ages []float64) chart.Series {
	return chart.Curve(f.Name, chart.Second, ages, func(age float64) float64 {
		return shareFailed(cumulativeHazard(f.Law, age))
	})
}

// failedBand returns the 95% interval of the share that has failed by an age.
func (f Fit) failedBand(age float64) (lower, upper float64) {
	cumulative := f.Figure(func(l law.Law) float64 { return cumulativeHazard(l, age) })
	return shareFailed(cumulative.Lower), shareFailed(cumulative.Upper)
}
