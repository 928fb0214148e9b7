package group

import (
	"context"
	"math"
	"slices"
	"sync"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/problems/internal/group/crew"
	"mdptui/problems/internal/group/fleet"
	"mdptui/problems/internal/group/stage"
)

// planJudge returns the verdicts of a snapshot's plan, or nil if it has none.
func (p *problem) planJudge(s *engine.Snapshot) func(situation) verdict {
	rule, _, found := p.readRule(s.Plan)
	switch {
	case !found:
		return nil
	case p.group.Independent():
		return p.aloneJudge(s.Tolerance)
	}
	return func(at situation) verdict {
		v := verdict{going: make([]bool, len(p.units)), delay: math.Inf(1)}
		for unit, k := range p.kindIndices() {
			age := at.ages[unit]
			v.going[unit] = at.replaced != stage.NoUnit && age > 0 && age >= rule.Join[k]
			if v.going[unit] {
				age = 0
			}
			v.delay = min(v.delay, max(rule.Due[k]-age, 0))
		}
		v.value, v.slack = p.priceVerdict(rule, at, v.going)
		return v
	}
}

// kindIndices returns the index of each unit's kind.
func (p *problem) kindIndices() (indices []int) {
	for k, kind := range p.group.Kinds {
		indices = append(indices, slices.Repeat([]int{k}, kind.Count)...)
	}
	return indices
}

// priceVerdict bounds the cost from a situation in the same two ways as from new,
// and returns the middle and half the width. Without a discount, it has only the
// lower bound's units as an estimate.
func (p *problem) priceVerdict(rule crew.Rule, at situation, going []bool) (value, slack float64) {
	const lives = 200_000
	ctx := context.Background()
	bound, simulator, err := p.simulation(ctx)
	if err != nil {
		return math.NaN(), 0
	}
	excess := 0.0 // over a new group
	for unit, k := range p.kindIndices() {
		h := bound.Units[k].At(at.ages[unit])
		if at.replaced != stage.NoUnit { // the setup is paid, so a new unit costs only its price
			h = min(h, p.units[unit].Replacement)
		}
		excess += h
	}
	if p.group.DiscountRate == 0 {
		return excess, math.Inf(1)
	}
	left, parts := p.carriedOut(at, going)
	price := simulator.Price(ctx, rule, crew.Trial{Lives: lives, Seed: crew.FirstSeed, Ages: left})
	lower := p.total(bound.Rate) + excess - bound.Doubt/bound.Rate*math.Abs(excess)
	upper := max(parts+p.total(price.Upper(1-confidence)), lower+2*p.total(bound.Doubt))
	return (lower + upper) / 2, (upper - lower) / 2
}

// aloneJudge adds up what is best for each of a group's independent units.
func (p *problem) aloneJudge(tol float64) func(situation) verdict {
	answers := map[*fleet.Kind]func() (model.Answer, error){}
	for _, kind := range p.group.Kinds {
		answers[kind] = sync.OnceValues(func() (model.Answer, error) {
			alone, err := solveAlone(context.Background(), kind, tol)
			if err != nil {
				return model.Answer{}, err
			}
			return model.AnswerOf(alone), nil
		})
	}
	return func(at situation) verdict {
		v := verdict{going: make([]bool, len(p.units)), delay: math.Inf(1)}
		for unit, kind := range p.units {
			answer, err := answers[kind]()
			if err != nil {
				return verdict{going: v.going, value: math.NaN()}
			}
			age := at.ages[unit]
			advice, t := answer.Adviser()([]float64{age}), answer.Snapshot.Operator()
			band := answer.Band(advice)
			v.value += advice.Value
			v.slack += max(band.Upper-advice.Value, advice.Value-band.Lower)
			delay := t.Apply([]float64{age}).Delay
			if delay == 0 && at.replaced != stage.NoUnit {
				v.going[unit], delay = true, t.Apply([]float64{0}).Delay
			}
			v.delay = min(v.delay, delay)
		}
		return v
	}
}
