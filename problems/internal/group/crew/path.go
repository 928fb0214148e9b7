package crew

import (
	"context"
	"math"

	"mdptui/problems/internal/group/share"
)

// path prices one history of a Service. It measures the excess of the cost over
// that of the separate units, which is small, and so is its noise.
type path struct {
	*Simulator
	service *Service
	// worths holds the discount to the day when each unit was new, or 0 if it is not under control.
	worths []float64
	paid   float64 // so far, discounted, with the control's charges and refunds
	*tally
}

// tally is what one sample of a rule's cost has seen.
type tally struct {
	rate     float64 // the cost rate, or the discounted cost times ρ
	failures float64 // their number
	relief   reliefFit
}

func (s *Simulator) newPath(service *Service, seen *tally) *path {
	const oldest = 20 // the exponent of a worth past which the control would lose its digits
	p := &path{Simulator: s, service: service, tally: seen}
	p.worths = make([]float64, len(service.units))
	for i, u := range service.units {
		exponent := -s.group.DiscountRate * u.born
		if exponent < oldest {
			p.worths[i] = math.Exp(exponent)
			_, charged := s.controls[u.kind].at(-u.born)
			p.paid -= p.worths[i] * charged
		}
	}
	return p
}

// steadyExcess lets the path settle until one time, and returns its excess per
// unit time from then until another.
func (p *path) steadyExcess(ctx context.Context, settled, end float64) float64 {
	discountRate := p.group.DiscountRate
	early := p.excessUntil(ctx, settled)
	late := p.excessUntil(ctx, end) - early
	return late / (share.Worth(discountRate, end-settled) * math.Exp(-discountRate*settled))
}

// excessUntil goes on to a time, and returns the excess up to it,
// with the ages reached priced by h.
func (p *path) excessUntil(ctx context.Context, until float64) float64 {
	const visitsPerLook = 4096 // at whether the work has been stopped
	for visits := 1; visits%visitsPerLook > 0 || ctx.Err() == nil; visits++ {
		now := p.service.Next()
		if now > until {
			break
		}
		p.visit(now)
	}
	discountRate := p.group.DiscountRate
	excess := p.paid - p.separate*share.Worth(discountRate, until)
	discount := math.Exp(-discountRate * until)
	for i, u := range p.service.units {
		control, age := p.controls[u.kind], until-u.born
		_, charged := control.at(age)
		excess += discount*control.unit.At(age) + p.worths[i]*charged
	}
	return excess
}

func (p *path) visit(now float64) {
	discount := 1.0
	if p.group.DiscountRate > 0 {
		discount = math.Exp(-p.group.DiscountRate * now)
	}
	cost, saved, gain, failed := p.group.Setup, 0.0, 0.0, false
	for _, r := range p.service.Visit(now) {
		control := p.controls[r.Kind]
		cell, charged := control.at(r.Age)
		cost += control.kind.Replacement
		if r.Failed {
			cost += control.kind.Failure
			charged -= control.cells[cell].refund
			gain, failed = control.unit.Gains[cell], true
		} else {
			saved += control.unit.H[cell] - control.kind.Replacement
		}
		p.paid += p.worths[r.Unit] * charged
		p.worths[r.Unit] = discount
	}
	p.paid += discount * cost
	if failed {
		p.failures++
		p.relief.add(discount, gain, saved)
	}
}
