package fit

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"mdptui/internal/analysis/records"
	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
)

// weighted is an age that stands for some number of units.
type weighted struct{ age, weight float64 }

// likelihood holds the records as the log-likelihood needs them:
// Σ ln λ over the failures, less Σ Λ over the exits, plus Σ Λ over the entries.
type likelihood struct {
	failures, exits, entries []weighted // sorted, with ties merged
	logTerms, levelTerms     []weighted // the same sums in fewer terms
	count                    float64    // of failures
	centre, spread           float64    // the mean and deviation of the failures' log ages
}

func newLikelihood(set *records.Set) *likelihood {
	l := &likelihood{count: set.Failures, exits: make([]weighted, 0, len(set.Records))}
	for _, r := range set.Records {
		if r.Count == 0 || r.Time == 0 {
			continue
		}
		if l.exits = append(l.exits, weighted{r.Time, r.Count}); r.Failed {
			l.failures = append(l.failures, weighted{r.Time, r.Count})
		}
		if r.Entry > 0 {
			l.entries = append(l.entries, weighted{r.Entry, r.Count})
		}
	}
	var sorting sync.WaitGroup
	sorting.Go(func() { l.failures, l.entries = mergeTies(l.failures), mergeTies(l.entries) })
	l.exits = mergeTies(l.exits)
	sorting.Wait()
	for _, f := range l.failures {
		l.centre += f.weight * math.Log(f.age) / l.count
	}
	for _, f := range l.failures {
		distance := math.Log(f.age) - l.centre
		l.spread += f.weight * distance * distance / l.count
	}
	l.spread = math.Sqrt(l.spread)
	width := min(l.spread, 1) / 2
	l.logTerms, l.levelTerms = condense(l.failures, width), condense(l.exits, width)
	for _, entry := range condense(l.entries, width) {
		l.levelTerms = append(l.levelTerms, weighted{entry.age, -entry.weight})
	}
	return l
}

func mergeTies(ages []weighted) []weighted {
	// Positive floats sort as their bits do, and those compare faster.
	slices.SortFunc(ages, func(a, b weighted) int { return cmp.Compare(math.Float64bits(a.age), math.Float64bits(b.age)) })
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

// condense replaces each crowded stretch of log age by a few Chebyshev points,
// weighted so that the sum of any smooth function stays the same to rounding.
func condense(ages []weighted, width float64) []weighted {
	const nodes = 10
	var terms []weighted
	for len(ages) > 0 {
		limit := ages[0].age * math.Exp(width)
		count, _ := slices.BinarySearchFunc(ages, limit, func(w weighted, age float64) int { return cmp.Compare(w.age, age) })
		crowd := ages[:max(count, 1)]
		if ages = ages[len(crowd):]; len(crowd) <= nodes {
			terms = append(terms, crowd...)
			continue
		}
		low, half := math.Log(crowd[0].age), math.Log(crowd[len(crowd)-1].age/crowd[0].age)/2
		var moments [nodes]float64 // of the Chebyshev polynomials
		for _, w := range crowd {
			u := math.Log(w.age/crowd[0].age)/half - 1
			for k, before, now := 0, u, 1.0; k < nodes; k++ {
				moments[k] += w.weight * now
				before, now = now, 2*u*now-before
			}
		}
		for j := range nodes {
			angle := math.Pi * (float64(j) + 0.5) / nodes
			weight := moments[0] / nodes
			for k := 1; k < nodes; k++ {
				weight += 2 * moments[k] * math.Cos(float64(k)*angle) / nodes
			}
			terms = append(terms, weighted{math.Exp(low + half*(1+math.Cos(angle))), weight})
		}
	}
	return terms
}

// exposure is the number of failures that a law expects over the ages watched.
func (l *likelihood) exposure(candidate law.Law) (sum float64) {
	for _, term := range l.levelTerms {
		_, cumulative := candidate.Rates(term.age)
		sum += term.weight * cumulative
	}
	return sum
}

func (l *likelihood) of(candidate law.Law) float64 {
	sum := -l.exposure(candidate)
	for _, term := range l.logTerms {
		hazard, _ := candidate.Rates(term.age)
		sum += term.weight * math.Log(hazard)
	}
	if !numeric.Finite(sum) {
		return math.Inf(-1)
	}
	return sum
}

// kaplanMeier returns the product-limit estimate just after each failure age.
func (l *likelihood) kaplanMeier(units float64) []weighted {
	atRisk := units
	for _, entry := range l.entries {
		atRisk -= entry.weight
	}
	steps := make([]weighted, 0, len(l.failures))
	survival, exits, entries := 1.0, l.exits, l.entries
	for _, f := range l.failures {
		for ; len(entries) > 0 && entries[0].age < f.age; entries = entries[1:] {
			atRisk += entries[0].weight
		}
		for ; exits[0].age < f.age; exits = exits[1:] {
			atRisk -= exits[0].weight
		}
		survival *= 1 - f.weight/max(atRisk, f.weight)
		steps = append(steps, weighted{f.age, survival})
	}
	return steps
}
