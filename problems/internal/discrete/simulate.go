package discrete

import (
	"slices"

	"mdptui/engine"
	"mdptui/internal/analysis/simulate"
	"mdptui/internal/text"
)

func (p *problem) Contest(s *engine.Snapshot) (simulate.Contest, error) {
	o, optimal := operatorOf(s), make([]*action, len(p.names))
	for state := range optimal {
		optimal[state], _ = o.best(state)
	}
	c := simulate.Contest{Rate: p.discountRate, Effort: 4_000_000, Optimal: p.play(optimal),
		Rules: []simulate.Rule{simulate.Plain("cheapest for now", p.play(p.proper))}}
	// Each name gives a rule: take that action wherever it is offered.
	var tried []string
	for i := 0; i < len(p.actions) && len(tried) < 6; i++ {
		name := p.actions[i].name
		if slices.Contains(tried, name) {
			continue
		}
		tried = append(tried, name)
		fixed := problem{names: p.names, choices: make([][]*action, len(p.names))}
		for state, choices := range p.choices {
			fixed.choices[state] = p.proper[state : state+1]
			if at := slices.IndexFunc(choices, func(a *action) bool { return a.name == name }); at >= 0 {
				fixed.choices[state] = choices[at : at+1]
			}
		}
		if fixed.findProper() < 0 && !slices.Equal(fixed.proper, p.proper) {
			c.Rules = append(c.Rules, simulate.Plain("always "+text.Safe(name), p.play(fixed.proper)))
		}
	}
	return c, nil
}

// play follows the states until the start comes back, or the future no longer counts.
func (p *problem) play(policy []*action) simulate.Policy {
	return func(path *simulate.Path) {
		defer path.Renew()
		for a := policy[0]; p.discountRate*path.Now < 30 && path.Events < 50*simulate.MaxEvents; path.Events++ {
			path.Pay(a.cost)
			path.Now += a.duration.Draw(path.Extras)
			draw, next := path.Lives.Float64(), 0
			for ; next < len(a.next)-1 && draw >= a.chances[next]; next++ {
				draw -= a.chances[next]
			}
			if a = policy[a.next[next]]; a.state == 0 && path.Now > 0 {
				return
			}
		}
	}
}
