package proof

import (
	"math"

	"mdptui/internal/num/interval"
)

// guessNodes is the number of ages at which a guess at u has the right slope.
const guessNodes = 7

// guessSaving solves for u on a cell by Picard's iteration, in plain arithmetic. It
// reports whether that settled on a polynomial that is proved not to go under 0.
func (w *sweep) guessSaving(cell interval.Interval, saving float64) (patch, bool) {
	const mostRounds, settled = 16, 1e-3 // of the loss that a step is allowed
	var places, slopes [guessNodes]float64
	var slopeAt [guessNodes]func(saving float64) float64
	for i := range places {
		places[i] = math.Cos(math.Pi * (float64(i) + 0.5) / guessNodes)
		slopeAt[i] = w.plainSlope(cell.Mid() + cell.Radius()*places[i])
	}
	p := patch{mid: 0, radius: 1, terms: guessNodes + 1}
	p.coef[0] = saving
	for range mostRounds {
		first := p.eval(-1)
		for i, place := range places {
			slopes[i] = cell.Radius() * slopeAt[i](p.eval(place))
		}
		p.coef[0] = saving
		for k, c := range interpolate(places, slopes) {
			p.coef[k+1] = c / float64(k+1)
			p.coef[0] -= p.coef[k+1]
		}
		if !(math.Abs(p.eval(-1)-first) > max(settled*cellShare*w.margin(0), roundoff*saving)) {
			break
		}
	}
	form := interval.Series{Order: guessNodes}
	for k := range p.terms {
		form.Coef[k] = interval.Point(p.coef[k])
	}
	p = roundedPatch(cell, form)
	return p, p.over(cell).Lo > 0
}

// plainSlope returns u′ at an age as a function of u, in plain arithmetic.
func (w *sweep) plainSlope(age float64) func(saving float64) float64 {
	hazard := w.Life.Hazard(age)
	if w.Life.Ended(age) { // the plain hazard is held there
		hazard = w.Life.HazardSeries(interval.Number(age)).Value().Mid()
	}
	base := w.Operating.At(age) + hazard*w.Failure.At(age) - w.DiscountRate*w.Replacement - w.rate
	repair := func(saving float64) float64 { return saving }
	if w.RepairCost != nil {
		repair = w.RepairCost.At(age, age).CappedMean
	}
	return func(saving float64) float64 { return base + hazard*repair(saving) + w.DiscountRate*saving }
}

// interpolate returns the coefficients of the polynomial through some points.
func interpolate(x, y [guessNodes]float64) (coef [guessNodes]float64) {
	for level := 1; level < guessNodes; level++ { // Newton's divided differences
		for i := guessNodes - 1; i >= level; i-- {
			y[i] = (y[i] - y[i-1]) / (x[i] - x[i-level])
		}
	}
	for i := guessNodes - 1; i >= 0; i-- {
		for k := guessNodes - 1; k > 0; k-- {
			coef[k] = coef[k-1] - x[i]*coef[k]
		}
		coef[0] = y[i] - x[i]*coef[0]
	}
	return coef
}
