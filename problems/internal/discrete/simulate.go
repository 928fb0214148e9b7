package discrete

import (
	"errors"
	"slices"

	"mdptui/engine"
	"mdptui/internal/analysis/simulate"
	"mdptui/internal/text"
	"mdptui/problems/internal/discrete/network"
)

const (
	// effort is how many actions the simulation of the computed policy takes.
	effort = 4_000_000
	// mostNamedRules is how many names of actions give a rule each.
	mostNamedRules = 6
)

// Contest sets the policy against the action that is cheapest for now, and against each action's
// being taken wherever it is offered.
func (p *problem) Contest(s *engine.Snapshot) (simulate.Contest, error) {
	walker := newWalker(p)
	optimal, playable := p.playOptimal(walker, p.readingOf(s))
	if !playable {
		return simulate.Contest{}, errors.New("under this policy the process takes too many actions " +
			"to end or to let time pass, so it cannot be simulated; solve first, if you have not")
	}
	contest := simulate.Contest{Rate: p.rate, Effort: effort, Optimal: optimal}
	addRule := func(name string, policy network.Policy) {
		if play, playable := walker.play(policy); playable {
			contest.Rules = append(contest.Rules, simulate.Plain(name, play))
		}
	}
	cheapest := p.cheapestForNow()
	addRule("cheapest for now", cheapest)
	for _, name := range p.firstNames() {
		if always := p.always(name, cheapest); !slices.Equal(always, cheapest) {
			addRule("always "+text.Safe(name), always)
		}
	}
	return contest, nil
}

func (p *problem) playOptimal(w *walker, optimal reading) (play simulate.Policy, playable bool) {
	policy := make(network.Policy, max(p.stages, 1)*p.net.States())
	for place := range policy {
		policy[place] = optimal.best(place)
	}
	return w.play(policy)
}

// cheapestForNow is the policy that looks no further than the cost of one action, for its time
// where time counts. It is changed where it would never end.
func (p *problem) cheapestForNow() network.Policy {
	if p.stages == 0 && (p.rate > 0 || !p.finals) {
		policy, _ := p.net.Cheapest()
		return policy
	}
	policy := p.net.Greedy(make([]float64, p.net.States()))
	if p.stages == 0 {
		p.net.MakeProper(policy)
	}
	return policy
}

// firstNames returns the first few different names of actions.
func (p *problem) firstNames() (names []string) {
	for _, name := range p.table.Names {
		if len(names) < mostNamedRules && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// always returns the policy that takes the action of a name wherever there is one.
func (p *problem) always(name string, otherwise network.Policy) network.Policy {
	policy := slices.Clone(otherwise)
	for i := range p.net.Actions {
		if a := &p.net.Actions[i]; a.ID != network.NoID && p.table.Names[a.ID] == name {
			policy[a.State] = a
		}
	}
	return policy
}
