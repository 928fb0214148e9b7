package table

import (
	"cmp"
	"errors"
	"fmt"

	"mdptui/internal/model/law"
	"mdptui/internal/num/interval"
	"mdptui/problems/internal/discrete/network"
)

// DefaultDuration is that of an action that gives none.
const DefaultDuration = "1"

const (
	// leastLost is the least share that discounting can take over an action and still show in a float64.
	leastLost = 1e-13
	// formulaDoubt is the relative error allowed to a discount that has a closed form. It is some
	// hundreds of times that of the few operations in one.
	formulaDoubt = 1e-13
)

// timings works out each different duration once, since a long table has few.
type timings struct {
	rate     float64
	longRun  bool
	list     []network.Timing
	laws     []law.Law
	bySource map[string]int32
}

func newTimings(rules Rules) *timings {
	t := &timings{rate: rules.Rate, longRun: rules.LongRun, bySource: map[string]int32{}}
	t.list = network.FirstTimings()
	t.laws = make([]law.Law, len(t.list))
	return t
}

// timingOf returns the index of the timing of a duration, which is a number or a law.
func (t *timings) timingOf(source string) (int32, error) {
	source = cmp.Or(source, DefaultDuration)
	if known, ok := t.bySource[source]; ok {
		return known, nil
	}
	duration, err := law.Parse(source)
	if err == nil {
		err = duration.Check(0, 0)
	}
	timing := network.Timing{Discount: 1}
	switch {
	case err != nil:
	case t.longRun:
		timing, err = meanTiming(duration)
	case t.rate > 0:
		timing, err = discountTiming(duration, t.rate)
	}
	if err != nil {
		return 0, fmt.Errorf("duration: %w", err)
	}
	t.bySource[source] = int32(len(t.list))
	t.list, t.laws = append(t.list, timing), append(t.laws, duration.At(0, 0))
	return t.bySource[source], nil
}

func meanTiming(duration law.Varying) (network.Timing, error) {
	if fixed := duration.At(0, 0); fixed.Family == law.Fixed {
		return network.Timing{Discount: 1, Time: fixed.A, Doubt: network.Epsilon}, nil
	}
	mean := duration.Series().Mean()
	if !mean.IsBounded() || !(mean.Lo > 0) {
		return network.Timing{}, errors.New(
			"its mean is not finite, so there is no long-run rate; give another law, or a discount")
	}
	return network.Timing{Discount: 1, Time: mean.Mid(), Doubt: relativeDoubt(mean.Mid(), mean)}, nil
}

func discountTiming(duration law.Varying, rate float64) (network.Timing, error) {
	own := duration.At(0, 0)
	lost := min(own.Undiscounted(rate), 1)
	t := network.Timing{Discount: 1 - lost, Lost: lost, Doubt: formulaDoubt}
	switch {
	case lost > 0 && lost < leastLost:
		return t, errors.New(
			"it is too short for the discount to show; make it 0, or raise the discount rate")
	case lost > 0 && own.Family != law.Fixed && own.Family != law.Exponential && own.Family != law.Gamma:
		t.Doubt = relativeDoubt(lost, encloseLost(duration.Series(), rate, lost))
	}
	return t, nil
}

// relativeDoubt bounds the relative error of a positive estimate of a number that lies in a range.
func relativeDoubt(estimate float64, truth interval.Interval) float64 {
	return truth.Shift(-estimate).Over(estimate).Mag()
}

// encloseLost encloses 1 − E exp(−ρX) for a duration X, which is the integral of ρ·exp(−ρx) times
// its survival. An estimate of it says how closely to look.
func encloseLost(duration law.Enclosure, rate, estimate float64) interval.Interval {
	const (
		lastExponent = 80    // of ρx, past which nothing counts beside leastLost
		cellShare    = 1e-14 // of the estimate, that a cell's integral may leave in doubt
		mostCells    = 4000
	)
	integrand := interval.Function(func(x interval.Series) interval.Series {
		return duration.Survival(x).Mul(x.Scale(-rate).Exp()).Scale(rate)
	})
	end := lastExponent / rate
	sum := interval.Point(end).Scale(-rate).Exp().Hull(interval.Point(0))
	settle := func(cell interval.Interval) bool {
		part := integrate(integrand, cell)
		isNarrow := part.Width() <= cellShare*estimate
		if isNarrow {
			sum = sum.Add(part)
		}
		return isNarrow
	}
	leave := func(cell interval.Interval) { sum = sum.Add(integrate(integrand, cell)) }
	interval.Cover(interval.Span(0, end), mostCells, settle, leave)
	return sum
}

// integrate encloses the integral of f over a cell, from a Taylor form in u = (x − Mid)/Radius.
func integrate(f interval.Function, cell interval.Interval) interval.Interval {
	form, whole := f.Taylor(cell, interval.MaxOrder)
	var sum interval.Interval
	for k, coefficient := range form.Coef[:form.Order+1] {
		// The last coefficient varies with u, so that its two halves need not cancel.
		if k%2 == 0 {
			sum = sum.Add(coefficient.Scale(2).Over(float64(k + 1)))
		} else if k == form.Order {
			sum = sum.Add(coefficient.Sub(coefficient).Over(float64(k + 1)))
		}
	}
	// The radius is rounded up, so that u from −1 to 1 covers a sliver more than the cell.
	length := interval.Point(cell.Hi).Shift(-cell.Lo)
	sliver := max(interval.Point(cell.Radius()).Scale(2).Sub(length).Hi, 0)
	byTaylor := sum.Scale(cell.Radius()).Add(interval.Within(form.Range().Mag()).Scale(sliver))
	return byTaylor.Intersect(whole.Value().Mul(length))
}
