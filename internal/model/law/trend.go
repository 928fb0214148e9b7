package law

import (
	"math"

	"mdptui/internal/num/interval"
	"mdptui/internal/text"
)

// Trend answers whether the hazard never falls, and whether it never rises, between
// two ages. The second may be +Inf. Ages past the end of life are left out.
func (l *Lifetime) Trend(from, to float64) (neverFalls, neverRises interval.Answer) {
	if l.table == nil {
		return l.law.trend(from, to)
	}
	if l.table.fault != nil || !math.IsInf(l.End, 1) {
		to = min(to, l.table.end())
	}
	hazard, ages := l.table.hazard.Function(), interval.Span(min(from, to), to)
	return hazard.NeverFalls(ages), hazard.NeverRises(ages)
}

// trend is Lifetime.Trend, from what is known of each family.
func (l Law) trend(from, to float64) (neverFalls, neverRises interval.Answer) {
	least, _ := l.Support()
	switch {
	case l.Family == Exponential || to <= least:
		return interval.Yes, interval.Yes
	case l.Family == Weibull || l.Family == Gamma:
		return interval.Proved(l.A >= 1), interval.Proved(l.A <= 1 && from >= least)
	case l.Family == Lognormal || l.Family == LogLogistic: // it has one hump at most
		return l.risesAt(to), l.risesAt(from).Not()
	}
	return interval.Yes, interval.No
}

// risesAt answers whether a lognormal or log-logistic hazard is rising at an age.
func (l Law) risesAt(age float64) interval.Answer {
	switch {
	case math.IsInf(age, 1) || l.Family == LogLogistic && l.A <= 1:
		return interval.No
	case age == 0:
		return interval.Yes
	}
	t := interval.Number(age)
	var slope interval.Interval // in sign
	if l.Family == Lognormal {
		z := l.enclosure().logScore(t)
		slope = z.NormalHazard().Sub(z).Value().Shift(-l.B)
	} else {
		slope = interval.Point(l.A).Shift(-1).Sub(l.enclosure().powerOf(t).Value())
	}
	if slope.Lo > 0 || slope.Hi < 0 {
		return interval.Proved(slope.Lo > 0)
	}
	return interval.Unknown
}

// DescribeHazard says in a sentence what is proved of the hazard over a grid's range.
// The sentence names the range's end, unless it holds at all ages.
func (l *Lifetime) DescribeHazard(grid []float64) string {
	end := grid[len(grid)-1]
	neverFalls, neverRises := l.Trend(grid[0], end)
	if neverFalls == interval.No && neverRises == interval.No {
		return "The hazard is not monotone: it both rises and falls."
	}
	laterNeverFalls, laterNeverRises := l.Trend(end/2, math.Inf(1))
	upTo := func(later interval.Answer) string {
		if later == interval.Yes {
			return ""
		}
		return " up to age " + text.Number(roundDown(end), 3)
	}
	switch {
	case neverFalls.And(neverRises) == interval.Yes:
		ages := upTo(laterNeverFalls.And(laterNeverRises))
		return "The hazard is constant" + ages + ": units do not age."
	case neverFalls == interval.Yes:
		return "The hazard is increasing" + upTo(laterNeverFalls) + ": units wear out."
	case neverRises == interval.Yes:
		ages := upTo(laterNeverRises)
		return "The hazard is decreasing" + ages + ": old units are safer than new ones."
	}
	return "The hazard could not be shown to be monotone."
}

// roundDown keeps three digits of a positive number, and never makes it larger.
func roundDown(x float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(x))-2)
	return math.Floor(x/unit*(1+1e-12)) * unit
}
