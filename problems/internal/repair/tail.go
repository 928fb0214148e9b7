package repair

import (
	"math"

	"mdptui/engine"
	"mdptui/internal/num/numeric"
)

// anyPrice is a repair limit that no repair exceeds.
const anyPrice = 1e200

// keptForever bounds the long-run cost rate of one unit that is always repaired: the limit
// of its spending at extreme ages. It is infinite if that grows, or if the future is discounted.
func (p *problem) keptForever() engine.Interval {
	const (
		older, oldest = 1e70, 1e140 // lives
		growing       = 1.001
		// A rate that has fallen by the first factor between the two ages,
		// to the second's share of a simple rule's, is on its way to 0.
		vanishing, negligible = 1e-3, 1e-12
	)
	infinite := engine.Interval{Lower: math.Inf(1), Upper: math.Inf(1)}
	if p.discountRate > 0 || p.repair == nil {
		return infinite
	}
	rateAt := func(lives float64) float64 {
		c := p.conditionAt(lives * p.life.Scale)
		return c.spending(anyPrice)
	}
	earlier, last := rateAt(older), rateAt(oldest)
	doubt := math.Abs(last - earlier)
	switch {
	case !(last <= growing*earlier) || !numeric.Finite(doubt):
		return infinite
	case last < vanishing*earlier && last < negligible*p.rate:
		return engine.Interval{}
	}
	return engine.Interval{Lower: max(last-doubt, 0), Upper: last + doubt}
}

// nothingBeats reports whether no policy that replaces units has a cost rate under a limit.
func (p *problem) nothingBeats(limit engine.Interval) bool {
	if limit.Lower > p.rate {
		return false
	}
	return limit.Lower == 0 || p.shoot(p.far, justUnder(limit.Lower), roughly).front.h >= 0
}
