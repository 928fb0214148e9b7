package fit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

// terms are the sums of a log-likelihood, in as few terms as give the same value to rounding.
type terms struct {
	failures  []weighted
	levels    []weighted // the exits, and the entries with their weights negated
	before    []weighted // the upper ends of the intervals that start at 0
	intervals []interval // the others
}

// exposure is the number of failures that a law expects over the ages watched.
func (t *terms) exposure(candidate law.Law) (sum float64) {
	for _, term := range t.levels {
		sum += term.weight * cumulativeHazard(candidate, term.age)
	}
	return sum
}

func cumulativeHazard(l law.Law, age float64) float64 {
	_, cumulative := l.Rates(age)
	return cumulative
}

// logFailed is the logarithm of the chance of a failure, over a stretch of this cumulative hazard.
func logFailed(cumulative float64) float64 { return math.Log(-math.Expm1(-cumulative)) }

// of returns a law's log-likelihood.
func (t *terms) of(candidate law.Law) float64 {
	sum := -t.exposure(candidate)
	for _, term := range t.failures {
		hazard, _ := candidate.Rates(term.age)
		sum += term.weight * math.Log(hazard)
	}
	for _, term := range t.before {
		sum += term.weight * logFailed(cumulativeHazard(candidate, term.age))
	}
	sum += sumOverIntervals(t.intervals, candidate)
	if !numeric.Finite(sum) {
		return impossible
	}
	return sum
}

// sumOverIntervals adds the terms that cannot be condensed. Many are shared among the cores.
func sumOverIntervals(intervals []interval, candidate law.Law) (sum float64) {
	const share = 20_000 // a millisecond or two of work
	if len(intervals) > share {
		sums, _ := parallel.Map(context.Background(), slices.Collect(slices.Chunk(intervals, share)),
			func(some []interval) float64 { return sumOverIntervals(some, candidate) })
		return floats.Sum(sums)
	}
	lower, atLower := 0.0, 0.0
	for _, i := range intervals {
		if i.lower != lower {
			lower, atLower = i.lower, cumulativeHazard(candidate, i.lower)
		}
		sum += i.weight * logFailed(cumulativeHazard(candidate, i.upper)-atLower)
	}
	return sum
}

// nodes is how many Chebyshev points stand for a crowd of ages. Over half the deviation of the
// log lives, so many give the sum of a hazard to rounding.
const nodes = 10

// condensed returns the likelihood's terms, with each crowded stretch of log age, of this width,
// replaced by a few points.
func (l *likelihood) condensed(width float64) *terms {
	t := &terms{failures: condense(l.failures, width), levels: condense(l.exits, width)}
	for _, entry := range condense(l.entries, width) {
		t.levels = append(t.levels, weighted{entry.age, -entry.weight})
	}
	t.intervals = l.intervals
	for ; len(t.intervals) > 0 && t.intervals[0].lower == 0; t.intervals = t.intervals[1:] {
		t.before = append(t.before, weighted{t.intervals[0].upper, t.intervals[0].weight})
	}
	t.before = condense(t.before, width)
	return t
}

func condense(ages []weighted, width float64) []weighted {
	var terms []weighted
	for len(ages) > 0 {
		count, _ := slices.BinarySearchFunc(ages, ages[0].age*math.Exp(width),
			func(w weighted, limit float64) int { return byAge(w.age, limit) })
		crowd := ages[:max(count, 1)]
		ages = ages[len(crowd):]
		if len(crowd) > nodes {
			crowd = chebyshevPoints(crowd)
		}
		terms = append(terms, crowd...)
	}
	return terms
}

// chebyshevPoints returns points that are weighted so that the sum of any smooth function of the
// log age is the same over them as over the crowd.
func chebyshevPoints(crowd []weighted) []weighted {
	least := crowd[0].age
	half := math.Log(crowd[len(crowd)-1].age/least) / 2
	var moments [nodes]float64 // of the Chebyshev polynomials
	for _, w := range crowd {
		u := math.Log(w.age/least)/half - 1
		before, now := u, 1.0
		for k := range nodes {
			moments[k] += w.weight * now
			before, now = now, 2*u*now-before
		}
	}
	points := make([]weighted, nodes)
	for j := range points {
		angle := math.Pi * (float64(j) + 0.5) / nodes
		weight := moments[0] / nodes
		for k := 1; k < nodes; k++ {
			weight += 2 * moments[k] * math.Cos(float64(k)*angle) / nodes
		}
		points[j] = weighted{least * math.Exp(half*(1+math.Cos(angle))), weight}
	}
	return points
}
