package law

import (
	"math"

	"mdptui/internal/num/interval"
)

// hazard encloses λ(t), for a law with numbers for its parameters.
func (e Enclosure) hazard(t interval.Series) interval.Series {
	switch e.family {
	case Weibull, LogLogistic:
		return e.powerHazard(t)
	case Gamma:
		return interval.NewGamma(e.a).Hazard(over(t, e.b)).Div(e.b)
	case Lognormal:
		return e.logScore(t).NormalHazard().Div(t.Mul(e.b))
	case Normal:
		return t.Sub(e.a).Div(e.b).NormalHazard().Div(e.b)
	case Gompertz:
		return t.Mul(e.b).Exp().Mul(e.a.Mul(e.b))
	case Uniform:
		return above(e.a, t).Neg().Shift(1).Div(e.b.Sub(t))
	default:
		return e.a.Inverse()
	}
}

func (e Enclosure) powerHazard(t interval.Series) interval.Series {
	begun := above(e.location, t).Neg().Shift(1)
	if begun.Value().Hi == 0 {
		return interval.Number(0)
	}
	if e.family == LogLogistic && t.Value().Lo > e.b.Value().Hi { // this form cannot overflow
		return e.a.Div(t).Div(e.b.Div(t).Pow(e.a).Shift(1))
	}
	hazard := over(e.sinceLocation(t), e.b).Pow(e.a.Shift(-1)).Mul(e.a.Div(e.b))
	if e.family == LogLogistic {
		return hazard.Div(e.powerOf(t).Shift(1))
	}
	return hazard.Mul(begun)
}

// HazardSeries encloses λ(t) and its derivatives, at ages up to End. It is an
// interval.Function, and is not held finite as Rates is.
func (l *Lifetime) HazardSeries(t interval.Series) interval.Series {
	if l.table != nil {
		return l.table.hazard.Series(t)
	}
	return l.law.enclosure().hazard(t).Known(notNegative)
}

// CumulativeOver encloses the integral of the hazard over a range of ages. It is
// tight only where the range is short, but copes with a hazard that starts infinite.
func (l *Lifetime) CumulativeOver(ages interval.Interval) interval.Interval {
	width := interval.Point(ages.Hi).Shift(-ages.Lo)
	integral := l.HazardSeries(interval.Constant(ages)).Value().Mul(width)
	switch {
	case l.table == nil:
		e := l.law.enclosure()
		first, last := e.Survival(interval.Number(ages.Lo)), e.Survival(interval.Number(ages.Hi))
		integral = integral.Intersect(first.Value().Div(last.Value()).Log())
	case ages.Lo == 0:
		growth := l.table.hazard.Before(ages.Hi)
		if growth.Power > -1 {
			mean := growth.Factor.Div(interval.Point(growth.Power).Shift(1))
			integral = integral.Intersect(mean.Mul(width))
		}
	}
	return integral.Intersect(notNegative)
}

// HazardTail holds the hazard at every age from one above 0 up.
func (l *Lifetime) HazardTail(from float64) interval.Interval {
	if l.table != nil {
		return l.table.hazard.Tail(from)
	}
	first := l.HazardSeries(interval.Number(from)).Value()
	tail := notNegative
	neverFalls, neverRises := l.Trend(from, math.Inf(1))
	if neverFalls == interval.Yes {
		tail.Lo = first.Lo
	}
	if neverRises == interval.Yes {
		tail.Hi = first.Hi
	}
	if l.law.Family == Gamma { // its hazard moves steadily to 1/scale
		return first.Hull(interval.Point(l.law.B).Inverse())
	}
	return tail
}

// TailIndex returns a number that t·λ(t) never falls under, from an age above 0 up.
// The survival then falls at least as fast as t to the minus that power.
func (l *Lifetime) TailIndex(from float64) float64 {
	if l.table == nil { // in every family, (t − location)·λ(t) never falls
		age := interval.Number(from)
		return l.HazardSeries(age).Mul(l.law.enclosure().sinceLocation(age)).Value().Lo
	}
	growth := l.table.hazard.Beyond(from)
	if growth.Power < -1 || !(growth.Factor.Lo > 0) {
		return 0
	}
	return growth.Factor.Scale(from).Lo
}

// HazardVanishes reports whether the hazard is proved to tend to 0 with age.
func (l *Lifetime) HazardVanishes() bool {
	if l.table != nil {
		growth := l.table.hazard.Beyond(oldestAge)
		return growth.Factor.IsBounded() && growth.Power < 0
	}
	family := l.law.Family
	return family == Lognormal || family == LogLogistic || family == Weibull && l.law.A < 1
}
