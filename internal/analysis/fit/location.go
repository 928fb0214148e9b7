package fit

import (
	"context"
	"math"

	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
)

// A location is searched for by its depth: ln(first/(first − location)), where first is the age of
// the first failure. The depth is 0 at a location of 0, and rises without end towards the failure.
const (
	// depthStep is short enough to show any peak of the likelihood, and the deepest step leaves a
	// millionth of the first age.
	depthStep, depthSteps = 0.5, 28
	depthTolerance        = 1e-7
)

// profile is the likelihood of a Weibull law, at its best for each location.
type profile struct {
	ctx   context.Context
	data  *likelihood
	held  Held
	first float64
	// heights holds the log-likelihood at each step of depth.
	heights []float64
}

func (p *profile) locationAt(depth float64) float64 { return -p.first * math.Expm1(-depth) }

func (p *profile) best(depth float64) *maximum {
	if p.ctx.Err() != nil {
		return nil
	}
	return p.data.maximiseAt(p.ctx, law.Weibull, p.held, p.locationAt(depth))
}

func (p *profile) height(depth float64) float64 {
	if best := p.best(depth); best != nil {
		return best.logLikelihood
	}
	return impossible
}

// maximiseOverLocation finds the best Weibull law with a location, or nil if there is none.
//
// With a shape below 1, the likelihood rises without bound as the location nears the first failure.
// That is no estimate, so the highest peak before it is taken.
func (l *likelihood) maximiseOverLocation(ctx context.Context, held Held) *maximum {
	p := &profile{ctx: ctx, data: l, held: held, first: l.firstFailure()}
	for i := range depthSteps + 1 {
		p.heights = append(p.heights, p.height(float64(i)*depthStep))
	}
	peak := p.highestPeak()
	if peak < 0 {
		return nil
	}
	depth := p.refine(peak)
	best := p.best(depth)
	if best != nil {
		p.addUncertainty(best, depth)
	}
	return best
}

// highestPeak returns the step at which the likelihood is highest and then falls, or -1.
func (p *profile) highestPeak() int {
	peak := -1
	for i, height := range p.heights[:depthSteps] {
		isPeak := height > p.heights[i+1] && (i == 0 || height >= p.heights[i-1])
		if isPeak && (peak < 0 || height > p.heights[peak]) {
			peak = i
		}
	}
	return peak
}

// refine returns the depth of the maximum that lies beside a step.
func (p *profile) refine(peak int) float64 {
	at := float64(peak) * depthStep
	depth, _ := numeric.Minimize(func(depth float64) float64 { return -p.height(depth) },
		max(at-depthStep, 0), at+depthStep, at, -p.heights[peak], depthTolerance)
	if depth < 100*depthTolerance { // rounding alone must not lift a location from 0
		return 0
	}
	return depth
}

// addUncertainty gives a maximum the interval of its location, and an axis along it.
func (p *profile) addUncertainty(best *maximum, depth float64) {
	floor := best.logLikelihood - z95*z95/2
	shallow, _ := p.edge(depth, floor, -1)
	deep, isCrossed := p.edge(depth, floor, +1)
	best.location = Estimate{best.law.Location, p.locationAt(shallow), p.locationAt(deep)}
	if !isCrossed {
		best.location.Upper = p.first
	}
	from, to := p.best(shallow), p.best(deep)
	if from == nil || to == nil {
		return
	}
	// The root of twice the fall in the log-likelihood counts standard errors.
	distance := func(end *maximum) float64 {
		return math.Sqrt(2 * max(best.logLikelihood-end.logLikelihood, 0))
	}
	best.extremes = []law.Law{from.law, to.law}
	best.axes = append(best.axes, axis{from.law, to.law, distance(from) + distance(to)})
}

// edge goes from a depth in one direction, to where the likelihood falls to a floor. If it never
// does, edge returns where it is lowest.
func (p *profile) edge(depth, floor float64, direction int) (edge float64, isCrossed bool) {
	next := int(math.Floor(depth/depthStep)) + max(direction, 0)
	inside, lowest := depth, math.Inf(1)
	edge = depth
	for i := next; i >= 0 && i <= depthSteps && p.heights[i] > impossible; i += direction {
		at := float64(i) * depthStep
		if p.heights[i] < floor {
			excess := func(depth float64) float64 { return p.height(depth) - floor }
			low, high := min(inside, at), max(inside, at)
			return numeric.Root(excess, low, high, excess(low), excess(high), depthTolerance), true
		}
		if p.heights[i] < lowest || direction < 0 {
			edge, lowest = at, p.heights[i]
		}
		inside = at
	}
	return edge, false
}
