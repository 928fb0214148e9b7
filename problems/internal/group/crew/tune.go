package crew

import (
	"context"
	"math"

	"mdptui/problems/internal/group/share"
)

// firstRules returns the rules from which a search starts. Their ages come from two
// views of one unit: that of the lower bound, which suits a group that is mostly
// renewed together, and one amid random visits, which suits a group that is not.
func (s *Simulator) firstRules() []Rule {
	const (
		later     = 1.25 // than the lower bound's due age, since a visit costs more than a share
		underHalf = 0.48
	)
	visitRate := 0.0
	for k, kind := range s.group.Kinds {
		visitRate += float64(kind.Count) * s.bound.Units[k].FailureRate
	}
	var together, apart Rule
	for k, kind := range s.group.Kinds {
		unit := s.bound.Units[k]
		together.Join, together.Due = append(together.Join, unit.Join), append(together.Due, unit.Due)
		join, due := share.AmidVisits(s.group, kind, max(visitRate-unit.FailureRate, 0))
		apart.Join, apart.Due = append(apart.Join, join), append(apart.Due, due)
	}
	mixed := Rule{Join: together.Join, Due: apart.Due}
	// Units that join from under half the due age soon fall into step, wherever they start.
	inStep := Rule{Join: together.Due, Due: together.Due}.Scaled(underHalf, 1)
	rules := []Rule{
		mixed, apart, together.Scaled(1, later), together, inStep, RunToFailure(len(s.group.Kinds)),
	}
	for i, rule := range rules {
		rules[i] = s.tidy(rule)
	}
	return rules
}

// tidy rounds a rule's ages. One that is next to nothing becomes 0, and
// one that no unit reaches never.
func (s *Simulator) tidy(rule Rule) Rule {
	const youngest = 1e-4 // of a stay
	rule = rule.rounded()
	for k, kind := range s.group.Kinds {
		if rule.Join[k] < youngest*s.stay(k) {
			rule.Join[k] = 0
		}
		if rule.Join[k] >= kind.Oldest {
			rule.Join[k] = math.Inf(1)
		}
		if rule.Due[k] >= kind.Oldest {
			rule.Due[k] = math.Inf(1)
		}
		rule.Due[k] = max(rule.Due[k], youngest*kind.Period)
	}
	return rule
}

// tuner searches for a cheap rule. It prices each on the same draws.
type tuner struct {
	*Simulator
	lives int // for each rule
	best  Rule
	least float64
}

// First returns the best of a few rules that theory suggests, by simulating some lives for each.
func (s *Simulator) First(ctx context.Context, lives int) Rule {
	t := tuner{Simulator: s, lives: lives, least: math.Inf(1)}
	rules := s.firstRules()
	t.best = rules[0]
	for _, rule := range rules {
		t.try(ctx, rule)
	}
	return t.best
}

// Tune improves a rule, in steps of about a share of each age, by
// simulating some lives for each trial.
func (s *Simulator) Tune(ctx context.Context, rule Rule, step float64, lives int) Rule {
	const (
		fewKinds = 6       // the most whose ages are tuned one by one
		longPath = 200_000 // lives; the first rules are all that such a group can afford
		dueSteps = 2       // few units get to be due, so that age needs longer steps to show an effect
	)
	if s.leastLives() > longPath {
		return rule
	}
	t := tuner{Simulator: s, lives: lives, best: rule, least: math.Inf(1)}
	t.try(ctx, rule)
	t.along(ctx, step, func(r Rule, factor float64) Rule { return r.Scaled(factor, 1) })
	t.along(ctx, dueSteps*step, func(r Rule, factor float64) Rule { return r.Scaled(1, factor) })
	kinds := len(s.group.Kinds)
	if kinds == 1 || kinds > fewKinds {
		return t.best
	}
	for k := range kinds {
		t.along(ctx, step, func(r Rule, factor float64) Rule {
			r = r.clone()
			r.Join[k] *= factor
			return r
		})
		t.along(ctx, dueSteps*step, func(r Rule, factor float64) Rule {
			r = r.clone()
			r.Due[k] *= factor
			return r
		})
	}
	return t.best
}

// try prices a rule, and keeps it if it is the best so far.
func (t *tuner) try(ctx context.Context, rule Rule) float64 {
	rule = t.tidy(rule)
	if rule.Equal(t.best) && !math.IsInf(t.least, 1) {
		return t.least
	}
	rate := t.meanRate(ctx, rule, t.lives)
	if rate < t.least && ctx.Err() == nil {
		t.best, t.least = rule, rate
	}
	return rate
}

// along seeks the best factor for one way of changing a rule. It walks downhill, and ends
// at the lowest point of the parabola through three prices, which noise moves less than any one.
func (t *tuner) along(ctx context.Context, step float64, change func(Rule, float64) Rule) {
	const maxWalk = 6
	start := t.best
	at := func(steps float64) float64 { return t.try(ctx, change(start, math.Exp(steps*step))) }
	centre, here := 0.0, t.least
	left, right := at(-1), at(1)
	for walked := 0; walked < maxWalk && min(left, right) < here; walked++ {
		if left < right {
			centre--
			left, here, right = at(centre-1), left, here
		} else {
			centre++
			left, here, right = here, right, at(centre+1)
		}
	}
	if left <= here || right <= here {
		return
	}
	lowest := centre + (left-right)/(2*(left-2*here+right))
	// A parabola misleads at a kink, such as where the hazard jumps,
	// so its point must hold its own.
	const noise = 0.05 // about what the control leaves of the luck in one life, relatively
	vertex := t.tidy(change(start, math.Exp(lowest*step)))
	rate := t.try(ctx, vertex)
	if rate < t.least*(1+noise/math.Sqrt(float64(t.lives))) && ctx.Err() == nil {
		t.best, t.least = vertex, rate
	}
}
