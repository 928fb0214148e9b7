package proof

import (
	"math"

	"mdptui/internal/num/interval"
)

// Between two start times, Φ is bounded along lines: by its values at a line's ends,
// and by how far it can sag from the chord. With the delay fixed, Φ has a kink wherever
// the time of replacement passes a knot of V. So the lines of a fixed delay are cut there,
// and the lines on which the replacement stays at a knot are bounded as well.

// timeCell is the start times from one node to another.
type timeCell struct {
	*horizonProof
	a, b *start
	span float64
	// inner[k] bounds the sag that comes from the start, and from
	// failures up to the end of the k-th piece after the first.
	inner []float64
	// blunt[k] bounds the sag of the integral of S·w up to any time in that piece, by taking
	// the last pieces whole. That is less, where w is very steep on very thin pieces.
	blunt []float64
}

func (p *horizonProof) between(_ int, a, b *start, _ float64) interval.Interval {
	c := timeCell{horizonProof: p, a: a, b: b, span: interval.Span(a.time, b.time).Width()}
	c.sumSags()
	return interval.Span(c.lower(), c.upper())
}

// ages returns the ages that the cell's units have at some times.
func (c *timeCell) ages(times interval.Interval) interval.Interval {
	return times.Sub(interval.Span(c.a.time, c.b.time)).Max(interval.Point(0))
}

func (c *timeCell) piece(k int) *patch { return &c.drift[c.a.first+k] }

// bend bounds the sag of the integral of w, within the k-th piece.
func (c *timeCell) bend(k int, span float64) float64 {
	w := c.piece(k)
	return w.steep*span*span/8 + w.slack*span/2
}

// kink bounds the sag that the change of w at the start of the k-th piece gives its integral.
func (c *timeCell) kink(k int) float64 {
	jump, _ := c.drift.seam(c.a.first + k)
	return (jump.Mag() + c.piece(k-1).slack + c.piece(k).slack) * c.span / 4
}

// cut is kink for a w that drops to 0 at the end of the k-th piece.
func (c *timeCell) cut(k int) float64 {
	w := c.piece(k)
	return w.over(interval.Point(w.to)).Mag() * c.span / 4
}

// fallsAt bounds the discounted chance that a unit of the cell is lost within some times.
func (c *timeCell) fallsAt(times interval.Interval) float64 {
	return c.alive.mass(c.ages(times))
}

// sumSags fills inner. By parts, the integral of S·w is a mean of the integral of w: over
// the time of failure, the time of replacement, and, with a minus sign, the start.
func (c *timeCell) sumSags() {
	pieces := max(len(c.a.exits), len(c.b.exits))
	c.inner, c.blunt = make([]float64, pieces), make([]float64, pieces)
	sum := c.bend(0, c.span)
	c.blunt[0] = math.Inf(1)
	for k := range pieces {
		w := c.piece(k)
		sum += min(c.bend(k, c.span), (w.steep*w.width()+2*w.slack)*c.span/4) * c.fallsAt(w.cell())
		if k > 0 {
			sum += c.kink(k) * c.fallsAt(interval.Point(w.from))
			c.blunt[k] = c.knotSag(k-1) + 2*c.aliveIn(k)*(w.size+w.slack)*w.width()*cushion
		}
		c.inner[k] = sum * cushion
	}
}

// aliveIn bounds S within the k-th piece.
func (c *timeCell) aliveIn(k int) float64 {
	return c.alive.at(c.ages(interval.Point(c.piece(k).from)).Lo).Hi
}

// knotSag bounds the sag of the integral of S·w up to the end of the k-th piece.
func (c *timeCell) knotSag(k int) float64 {
	return min(c.blunt[k], c.inner[k]+c.cut(k)*c.fallsAt(interval.Point(c.piece(k).to)))
}

// exit returns the option that replaces at the end of the k-th piece.
// Past a unit's life, all are alike.
func (s *start) exit(k int) option { return s.exits[min(k, len(s.exits)-1)] }

func (s *start) floor(k int) float64 {
	if k >= len(s.floors) {
		return s.exit(k).ratio().Lo
	}
	return s.floors[k]
}

// chordRatio encloses Φ/C along a line, given its ends and the sag of Φ.
func chordRatio(a, b option, sag float64, costs interval.Interval) interval.Interval {
	return a.excess.Hull(b.excess).Add(interval.Within(sag * cushion)).Div(costs)
}

// closeKnotSag is a slower and closer knotSag, in which the last pieces may count by the sag of S.
func (c *timeCell) closeKnotSag(k int) float64 {
	const thin = 64 // in cells: pieces further back than this are not worth trying
	end := c.piece(k).to
	least, tail := math.Inf(1), 0.0
	for ; ; k-- {
		w := c.piece(k)
		least = min(least, tail+c.knotSag(k))
		if k == 0 || w.from < c.b.time || end-w.to > thin*c.span {
			return least
		}
		tail += (w.size + w.slack) * w.width() * c.alive.sag(c.ages(w.cell()), c.span)
	}
}

// atKnot encloses Φ/C for replacing at the end of the k-th piece. The costly bound
// on the sag is computed only where the option may be the best.
func (c *timeCell) atKnot(k int) interval.Interval {
	ages := c.ages(interval.Point(c.piece(k).to))
	costs := c.cost.over(ages)
	sag := c.cost.sag(ages, c.span)
	ratio := chordRatio(c.a.exit(k), c.b.exit(k), sag+c.knotSag(k), costs)
	if ratio.Lo > c.accuracy {
		return ratio
	}
	return chordRatio(c.a.exit(k), c.b.exit(k), sag+c.closeKnotSag(k), costs)
}

// unplanned encloses Φ/C for planning no replacement.
func (c *timeCell) unplanned() interval.Interval {
	ages := c.ages(interval.Point(0))
	sag := c.cost.sag(ages, c.span) + c.closeKnotSag(len(c.inner)-1)
	sag += math.Abs(c.end) * c.alive.sag(ages, c.span)
	return chordRatio(c.a.never, c.b.never, sag, c.cost.over(ages))
}

// delaySag bounds the sag of Φ along a fixed delay, while the replacement stays in the k-th piece.
func (c *timeCell) delaySag(k int) float64 {
	return min(c.blunt[k], c.inner[k]+c.aliveIn(k)*c.bend(k, min(c.span, c.piece(k).cell().Width())))
}

// lower bounds Φ/C from below, over all the cell's starts and all their options.
func (c *timeCell) lower() float64 {
	lower := c.unplanned().Lo
	entry := math.Inf(1)
	for k := range c.inner {
		exit := c.atKnot(k).Lo
		leastCost := c.cost.at(c.ages(interval.Point(c.piece(k).from)).Lo).Lo
		ends := min(entry, exit, c.a.floor(k), c.b.floor(k))
		sag := interval.Point(c.delaySag(k) * cushion).Over(leastCost)
		lower = min(lower, interval.Point(ends).Sub(sag).Lo)
		entry = exit
	}
	return lower
}

// upper bounds from above, over the cell's starts, the least Φ/C of a few options
// near those that are best at its ends.
func (c *timeCell) upper() float64 {
	upper := c.unplanned().Hi
	first, last := c.a.best.end-c.a.time, c.b.best.end-c.b.time
	for _, delay := range [...]float64{(first + last) / 2, first, last} {
		upper = min(upper, c.atDelay(delay))
	}
	for _, s := range [...]*start{c.a, c.b} {
		k := s.best.piece - s.first
		upper = min(upper, c.atKnot(k).Hi, c.atKnot(max(k-1, 0)).Hi)
	}
	return upper
}

// atDelay bounds Φ/C from above for a fixed delay. Its two ends are rounded,
// so that the delay is not quite the same at both, which is allowed for.
func (c *timeCell) atDelay(delay float64) float64 {
	ends := interval.Span(c.a.time, c.b.time).Shift(delay)
	if !(ends.Hi < 0) {
		return math.Inf(1)
	}
	k, last := c.drift.find(ends.Lo)-c.a.first, c.drift.find(ends.Hi)-c.a.first
	if k < 0 || last >= len(c.inner) {
		return math.Inf(1)
	}
	ages := around(delay, 4*ulp*(math.Abs(c.a.time)+delay))
	sag := c.cost.over(ages).Width() + ages.Width()*c.drift.over(ends).Mag() + c.inner[last]
	alive := c.alive.at(delay).Hi
	for sag += alive * c.bend(k, c.span); k < last; k++ {
		sag += alive * (c.kink(k+1) + c.bend(k+1, c.span))
	}
	a, b := c.optionAt(c.a, c.a.time+delay), c.optionAt(c.b, c.b.time+delay)
	return chordRatio(a, b, sag, c.cost.over(ages)).Hi
}
