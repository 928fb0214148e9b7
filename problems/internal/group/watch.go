package group

import (
	"math"

	"mdptui/internal/analysis/simulate"
)

// watch says how a path is priced. Until it has settled, costs are discounted
// one by one. Then the steady cost rate is measured, through a smooth window
// that cancels any cycle in it, and that rate is taken for the rest of time.
type watch struct {
	settled, window float64
	rest            float64 // the worth of a unit cost rate from the settled time on
}

// newWatch returns the watch for units that stay in place for about a period.
func (p *problem) newWatch(period float64) watch {
	const (
		settling, measuring, glancing = 20, 60, 8 // periods
		// Exponents of the discount: the rest is worth nothing, and it is worth only a glance.
		worthless, slight = 16, 6
		// A group of more units than this settles sooner, and its periods are
		// shortened, but no more than so.
		many, shortest = 100, 0.25
	)
	discountRate := p.group.DiscountRate
	period *= min(max(many/float64(len(p.units)), shortest), 1)
	w := watch{settled: settling * period, window: measuring * period, rest: 1}
	if discountRate > 0 {
		w.settled = min(w.settled, worthless/discountRate)
		w.rest = math.Exp(-discountRate*w.settled) / discountRate
		if discountRate*w.settled > slight {
			w.window = glancing * period
		}
	}
	return w
}

// charge enters an intervention in a path's accounts.
func (w watch) charge(path *simulate.Path, cost, failures, planned float64) {
	path.Seen += failures
	if path.Now < w.settled {
		if path.Rate > 0 {
			path.Pay(cost)
		}
		return
	}
	share := (1 - math.Cos(2*math.Pi*(path.Now-w.settled)/w.window)) / w.window
	path.Cost += cost * share * w.rest
	path.Failures += failures * share
	path.Planned += planned * share
}

// end is the time at which a path has been seen enough.
func (w watch) end() float64 { return w.settled + w.window }
