// Package discrete is the semi-Markov decision problem with finitely many
// states and actions (examples 2.1 to 2.3 of the thesis).
package discrete

import (
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model/law"
	"mdptui/internal/text"
)

type problem struct {
	discountRate float64
	names        []string
	index        map[string]int
	actions      []action
	choices      [][]*action // by state, less the eliminated ones
	dropped      []int
	description  engine.Description
	proper       []*action // a policy under which time passes
}

type action struct {
	id, state int
	name      string
	cost      float64
	timing
	next    []int32
	chances []float64
}

// timing is how long an action takes, and what that does to later costs.
type timing struct {
	duration law.Law
	// discount is α, the expected discount over the duration, and lost is 1 − α with all its digits.
	discount, lost float64
}

func (a *action) instant() bool { return a.lost == 0 }

// value is H: the action's cost, plus the discounted mean of v over the next states.
func (a *action) value(v []float64) float64 {
	sum := 0.0
	for i, state := range a.next {
		sum += a.chances[i] * v[state]
	}
	return a.cost + a.discount*sum
}

func (p *problem) Describe() engine.Description { return p.description }

func (p *problem) Structure() []string {
	size := text.Count(len(p.names), "state") + " and " + text.Count(len(p.actions), "action") + ". "
	if slices.ContainsFunc(p.actions, func(a action) bool { return a.instant() }) {
		return []string{size + "Some actions take no time, and every loop of them has a cost: model I."}
	}
	return []string{size + "Every action takes time: model C."}
}

type operator struct {
	*problem
	v []float64
}

func (p *problem) Bellman(v engine.Value, _ float64) engine.Operator {
	return operator{p, v.Shape.(approx.Table)}
}

// best returns the first of the cheapest actions.
func (o operator) best(state int) (best *action, least float64) {
	for _, a := range o.choices[state] {
		if value := a.value(o.v); best == nil || value < least {
			best, least = a, value
		}
	}
	return best, least
}

func (o operator) Apply(state []float64) engine.Choice {
	best, least := o.best(int(state[0]))
	return engine.Choice{Value: least, Error: best.rounding(o.v)}
}

// rounding bounds the error of value, that of the discount included.
func (a *action) rounding(v []float64) float64 {
	size := 0.0
	for i, state := range a.next {
		size += a.chances[i] * math.Abs(v[state])
	}
	return float64(len(a.next)+3)*0x1p-52*(size+math.Abs(a.cost)) + 1e-13*a.lost*size
}
