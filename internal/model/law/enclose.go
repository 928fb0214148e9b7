package law

import (
	"math"

	"mdptui/internal/num/interval"
)

// Enclosure is a law whose parameters are series in some variable. Its methods
// enclose what those of Law compute, with derivatives, and share no code with them.
type Enclosure struct {
	family         Family
	a, b, location interval.Series
}

var (
	notNegative = interval.From(0)
	chances     = interval.Span(0, 1)
)

// Series returns the law, given the series of its variables.
func (v Varying) Series(variables ...interval.Series) Enclosure {
	var values [3]interval.Series
	for i, argument := range v.arguments {
		values[i] = argument.Series(variables...)
	}
	return v.enclosure(values)
}

// Tail returns the laws that v takes at every x from a point above 0 up.
func (v Varying) Tail(from float64) Enclosure {
	var values [3]interval.Series
	for i, argument := range v.arguments {
		values[i] = interval.Constant(argument.Tail(from))
	}
	return v.enclosure(values)
}

func (v Varying) enclosure(values [3]interval.Series) Enclosure {
	for i := range v.arguments {
		if v.family != Lognormal || i > 0 {
			values[i] = values[i].Known(notNegative)
		}
	}
	return Enclosure{v.family, values[0], values[1], values[2]}.collapsed()
}

func (l Law) enclosure() Enclosure {
	return Enclosure{l.Family, interval.Number(l.A), interval.Number(l.B), interval.Number(l.Location)}
}

// collapsed returns a Fixed law in place of one that is known to have no spread.
func (e Enclosure) collapsed() Enclosure {
	none := func(s interval.Series) bool { return s.Value() == interval.Interval{} && s.IsConstant() }
	switch e.family {
	case Exponential:
		if none(e.a) {
			return Enclosure{}
		}
	case Weibull, Gamma, LogLogistic:
		if none(e.a) || none(e.b) {
			return Enclosure{a: e.location}
		}
	case Uniform:
		if none(e.b.Sub(e.a)) {
			return Enclosure{a: e.a}
		}
	case Normal:
		if none(e.b) {
			return Enclosure{a: e.a}
		}
	case Lognormal:
		if none(e.b) {
			return Enclosure{a: e.a.Exp()}
		}
	case Fixed, Gompertz:
	}
	return e
}

// Straightened returns the law as it is, if its parameters have bounded slopes. Otherwise it lets
// each go straight across its range, in any direction. The size of a result's first
// coefficient then bounds how much that result can change, and it has no higher ones.
func (e Enclosure) Straightened() Enclosure {
	if e.a.Add(e.b).Add(e.location).Coef[1].IsBounded() {
		return e
	}
	for _, parameter := range []*interval.Series{&e.a, &e.b, &e.location} {
		if !parameter.IsConstant() {
			*parameter = parameter.Steps(parameter.Value())
			parameter.Coef[1], parameter.Partial = interval.Within(parameter.Value().Width()), false
		}
	}
	return e
}

// over encloses x/scale, for both from 0 up.
func over(x, scale interval.Series) interval.Series { return x.Div(scale).Known(notNegative) }

// sinceLocation encloses max(x − location, 0).
func (e Enclosure) sinceLocation(x interval.Series) interval.Series {
	if e.location.Value() == (interval.Interval{}) && e.location.IsConstant() {
		return x
	}
	return x.Sub(e.location).Max(interval.Number(0))
}

// powerOf encloses (x/scale)^shape.
func (e Enclosure) powerOf(x interval.Series) interval.Series {
	x = e.sinceLocation(x)
	if x.Value() == (interval.Interval{}) && x.IsConstant() && e.b.Value().Lo > 0 {
		return x
	}
	return over(x, e.b).Pow(e.a)
}

// logScore encloses (ln x − mu)/sigma.
func (e Enclosure) logScore(x interval.Series) interval.Series { return x.Log().Sub(e.a).Div(e.b) }

// share encloses the part of a uniform law that lies under x.
func (e Enclosure) share(x interval.Series) interval.Series {
	switch {
	case x.Value().Hi < e.a.Value().Lo:
		return interval.Number(0)
	case x.Value().Lo > e.b.Value().Hi:
		return interval.Number(1)
	}
	return x.Sub(e.a).Div(e.b.Sub(e.a).Known(notNegative)).Clamp(0, 1)
}

// kept encloses the part of a normal law that is over 0.
func (e Enclosure) kept() interval.Series { return over(e.a, e.b).Neg().NormalTail() }

// Survival encloses P(X > x), for x from 0 up.
func (e Enclosure) Survival(x interval.Series) interval.Series {
	return e.survival(x.Known(notNegative)).Known(chances)
}

func (e Enclosure) survival(x interval.Series) interval.Series {
	switch e.family {
	case Weibull:
		return e.powerOf(x).Neg().Exp()
	case Exponential:
		return over(x, e.a).Neg().Exp()
	case Gamma:
		return interval.NewGamma(e.a).Tail(over(x, e.b))
	case Lognormal:
		return e.logScore(x).NormalTail()
	case Normal:
		return x.Sub(e.a).Div(e.b).NormalTail().Div(e.kept())
	case LogLogistic:
		return e.powerOf(x).Shift(1).Inverse()
	case Gompertz:
		return x.Mul(e.b).Expm1().Mul(e.a).Neg().Exp()
	case Uniform:
		return e.share(x).Neg().Shift(1)
	default:
		return above(e.a, x)
	}
}

// above encloses the function that is 1 where a > b, and 0 elsewhere.
func above(a, b interval.Series) interval.Series {
	values := chances
	switch {
	case a.Value().Lo > b.Value().Hi:
		values.Lo = 1
	case a.Value().Hi <= b.Value().Lo:
		values.Hi = 0
	}
	return a.Add(b).Steps(values)
}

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
			integral = integral.Intersect(growth.Factor.Mul(width).Div(interval.Point(growth.Power).Shift(1)))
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
	return l.law.Family == Lognormal || l.law.Family == LogLogistic || l.law.Family == Weibull && l.law.A < 1
}
