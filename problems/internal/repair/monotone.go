package repair

import (
	"errors"
	"math"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/interval"
)

// Monotone proves that T(v) never falls with age, or says why it cannot.
func (p *problem) Monotone(v engine.Value) error {
	hazardRises, _ := p.life.Trend(0, p.near.end())
	if hazardRises == interval.No || p.tail != nil {
		return errors.New("the hazard falls somewhere, so T(J) need not be monotone")
	}
	neverFalls, _ := v.Shape.(*approx.Curve).Monotone()
	if !neverFalls {
		return errors.New("the function must rise with age, and this one does not; " +
			"iterate with order 2 or method monotone first")
	}
	if !p.operator(v).neverFalls() {
		return errors.New("T(J) cannot be shown to rise with age everywhere, " +
			"as theorem 7.1 does not hold for this model")
	}
	return nil
}

// neverFalls proves, cell by cell, that T(h) never falls by more than rounding. h must never fall.
//
// Let W = K + h(0) − T(h), a unit's worth under T. Where the unit is kept, the
// slope of W is excess + (ρ + λ)·W. If that is not positive anywhere in a cell, with
// W as it is at the cell's start, then W cannot rise there. Where the unit is replaced
// W is 0, and it is rightly so if excess is not negative at any later age.
func (o *operator) neverFalls() bool {
	const (
		maxCells  = 20_000
		plainFall = 1e-6 // a relative slope that is no use looking into
	)
	end := o.edges[len(o.edges)-1]
	if o.life.Ended(end) {
		end = o.lastOrdinaryAge()
	}
	span, proved := min(o.Span(), end), true
	cover := func(ages interval.Interval, steepest func(interval.Interval) float64) {
		settle := func(cell interval.Interval) bool {
			if steepest(interval.Point(cell.Lo)) > plainFall*o.typicalRate() {
				proved = false
			}
			return !proved || steepest(cell)*cell.Width() <= o.noise(cell)
		}
		interval.Cover(ages, maxCells, settle, func(interval.Interval) { proved = false })
	}
	cover(interval.Span(0, span), o.steepestWorth)
	if span < end {
		cover(interval.Span(span, end), func(cell interval.Interval) float64 {
			return -o.excessOver(cell, cell.Lo, 0).Lo
		})
	}
	return proved
}

// steepestWorth bounds from above the slope of the worth in a cell where the unit is kept.
func (o *operator) steepestWorth(cell interval.Interval) float64 {
	worth := o.renewal - o.outcomeAt(cell.Lo).value
	return o.excessOver(cell, cell.Hi, worth).Hi
}

// excessOver encloses excess + (ρ + λ)·worth on a cell, with the repair limit of one age.
// The excess falls as that limit rises, so the cell's ends give its two extremes.
func (o *operator) excessOver(cell interval.Interval, limitAge, worth float64) interval.Interval {
	limit := o.renewal - o.h.Eval(limitAge)
	age := interval.Constant(cell.Min(interval.Point(o.near.end())))
	extra := o.cappedRepair(age, limit).Shift(worth - limit)
	return o.costRateWith(age, extra).Value().Shift(o.discountRate*(worth-o.renewal) - o.rate)
}

// noise is the change of T(h) over a cell that its own quadrature cannot tell from none.
func (o *operator) noise(cell interval.Interval) float64 {
	return 10 * quadratureTolerance * (o.replacement + o.typicalRate()*cell.Width())
}

// typicalRate is the size of the terms of the excess.
func (o *operator) typicalRate() float64 {
	return math.Abs(o.rate) + o.replacement*(o.discountRate+1/o.life.Scale)
}
