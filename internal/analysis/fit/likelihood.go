package fit

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"mdptui/internal/analysis/records"
)

// impossible is the log-likelihood of a law that could not have given the records.
var impossible = math.Inf(-1)

// weighted is an age that stands for some number of units.
type weighted struct{ age, weight float64 }

// interval is two ages between which some number of units failed.
type interval struct{ lower, upper, weight float64 }

// likelihood holds the records as the log-likelihood needs them. With λ the hazard and Λ its
// integral, that is Σ ln λ over the failures, less Σ Λ over the exits, plus Σ Λ over the entries,
// plus Σ ln(1 − exp(Λ(lower) − Λ(upper))) over the intervals.
type likelihood struct {
	// These are sorted, with ties merged, and hold no age of 0. An exit is the last age at which a
	// unit is known to have worked, however its record ends.
	failures, exits, entries []weighted
	intervals                []interval

	count          float64 // of failures, those in intervals too
	centre, spread float64 // the mean and the deviation of their log ages

	// midpoints is the likelihood with each interval as a failure at its middle, from which a
	// search starts. It is nil if there are no intervals.
	midpoints *likelihood
	// coarsely and finely give the sums in fewer terms: enough for a law as wide as the failures
	// show, and for one that is many times narrower.
	coarsely, finely func() *terms
	observed         func() observed
}

func newLikelihood(lives []records.Record) *likelihood {
	l := &likelihood{exits: make([]weighted, 0, len(lives))}
	for _, r := range lives {
		exit := r.Time
		switch {
		case r.Count == 0:
			continue
		case r.Outcome == records.Failed:
			l.failures = append(l.failures, weighted{r.Time, r.Count})
		case r.Outcome == records.FailedBetween:
			exit, l.intervals = r.Lower, append(l.intervals, interval{r.Lower, r.Time, r.Count})
		}
		if exit > 0 {
			l.exits = append(l.exits, weighted{exit, r.Count})
		}
		if r.Entry > 0 {
			l.entries = append(l.entries, weighted{r.Entry, r.Count})
		}
	}
	var sorting sync.WaitGroup
	sorting.Go(func() {
		l.failures, l.entries = mergeTies(l.failures), mergeTies(l.entries)
		l.intervals = mergeIntervals(l.intervals)
	})
	l.exits = mergeTies(l.exits)
	sorting.Wait()
	return l.prepare()
}

// prepare works out all that follows from the ages.
func (l *likelihood) prepare() *likelihood {
	if l.intervals != nil {
		l.midpoints = l.atMidpoints()
		l.count, l.centre, l.spread = l.midpoints.count, l.midpoints.centre, l.midpoints.spread
	} else {
		l.count, l.centre, l.spread = logMoments(l.failures)
	}
	const finer = 8
	width := min(l.spread, 1) / 2
	l.coarsely = sync.OnceValue(func() *terms { return l.condensed(width) })
	l.finely = sync.OnceValue(func() *terms { return l.condensed(width / finer) })
	l.observed = sync.OnceValue(l.observe)
	return l
}

func logMoments(ages []weighted) (count, mean, deviation float64) {
	for _, w := range ages {
		count += w.weight
		mean += w.weight * math.Log(w.age)
	}
	mean /= count
	for _, w := range ages {
		distance := math.Log(w.age) - mean
		deviation += w.weight * distance * distance / count
	}
	return count, mean, math.Sqrt(deviation)
}

// atMidpoints serves only to start a search, so an even sample of many intervals will do.
func (l *likelihood) atMidpoints() *likelihood {
	const enough = 5000
	m := &likelihood{failures: slices.Clone(l.failures), exits: slices.Clone(l.exits),
		entries: slices.Clone(l.entries)}
	for chunk := range slices.Chunk(l.intervals, len(l.intervals)/enough+1) {
		i, weight := chunk[len(chunk)/2], 0.0
		for _, other := range chunk {
			weight += other.weight
		}
		middle := weighted{(i.lower + i.upper) / 2, weight}
		m.failures, m.exits = append(m.failures, middle), append(m.exits, middle)
		if i.lower > 0 { // this cancels the exit at the lower end
			m.entries = append(m.entries, weighted{i.lower, weight})
		}
	}
	m.failures, m.exits, m.entries = mergeTies(m.failures), mergeTies(m.exits), mergeTies(m.entries)
	return m.prepare()
}

// from returns the likelihood of the ages counted from a later start, before which no unit fails.
func (l *likelihood) from(start float64) *likelihood {
	if start == 0 {
		return l
	}
	shift := func(ages []weighted) []weighted {
		later := make([]weighted, 0, len(ages))
		for _, w := range ages {
			if w.age > start {
				later = append(later, weighted{w.age - start, w.weight})
			}
		}
		return later
	}
	shifted := &likelihood{failures: shift(l.failures), exits: shift(l.exits), entries: shift(l.entries)}
	for _, i := range l.intervals {
		i.lower, i.upper = max(i.lower-start, 0), i.upper-start
		shifted.intervals = append(shifted.intervals, i)
	}
	shifted.intervals = mergeIntervals(shifted.intervals)
	return shifted.prepare()
}

// byAge compares ages that are not negative. They sort as their bits do, and those compare faster.
func byAge(a, b float64) int { return cmp.Compare(math.Float64bits(a), math.Float64bits(b)) }

func mergeTies(ages []weighted) []weighted {
	slices.SortFunc(ages, func(a, b weighted) int { return byAge(a.age, b.age) })
	merged := ages[:0]
	for _, next := range ages {
		if last := len(merged) - 1; last >= 0 && merged[last].age == next.age {
			merged[last].weight += next.weight
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}

func mergeIntervals(intervals []interval) []interval {
	compare := func(a, b interval) int {
		if a.lower != b.lower {
			return byAge(a.lower, b.lower)
		}
		return byAge(a.upper, b.upper)
	}
	slices.SortFunc(intervals, compare)
	merged := intervals[:0]
	for _, next := range intervals {
		if last := len(merged) - 1; last >= 0 && compare(merged[last], next) == 0 {
			merged[last].weight += next.weight
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}

// firstFailure is the least age by which some unit is known to have failed.
func (l *likelihood) firstFailure() float64 {
	first := math.Inf(1)
	if len(l.failures) > 0 {
		first = l.failures[0].age
	}
	for _, i := range l.intervals {
		first = min(first, i.upper)
	}
	return first
}

// oldest is the greatest age in the records.
func (l *likelihood) oldest() (age float64) {
	if len(l.exits) > 0 {
		age = l.exits[len(l.exits)-1].age
	}
	for _, i := range l.intervals {
		age = max(age, i.upper)
	}
	return age
}

// isOneInspection reports whether all that is known is which units had failed by one age.
func (l *likelihood) isOneInspection() bool {
	if len(l.failures) > 0 || len(l.intervals) != 1 || l.intervals[0].lower > 0 {
		return false
	}
	return len(l.exits) == 0 || len(l.exits) == 1 && l.exits[0].age == l.intervals[0].upper
}
