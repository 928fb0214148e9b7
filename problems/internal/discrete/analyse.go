package discrete

import (
	"errors"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
)

// analyse finds the constants of the bounds. If the model has none, it returns an action that is to blame.
func (p *problem) analyse() (culprit int, err error) {
	if stuck := p.findProper(); stuck >= 0 {
		return p.choices[stuck][0].id, errors.New("from this state no action ever lets time pass; give one of them a duration")
	}
	d := engine.Description{Criterion: engine.Discounted, States: len(p.names), Nonnegative: true, Ceiling: math.SmallestNonzeroFloat64}
	var instants []*action
	typical := 0.0
	for _, choices := range p.choices {
		ceiling := math.Inf(1)
		for _, a := range choices {
			d.Alpha, d.Nonnegative = max(d.Alpha, a.discount, 1e-300), d.Nonnegative && a.cost >= 0
			if typical += math.Abs(a.cost) / float64(len(p.actions)); a.instant() {
				instants = append(instants, a)
			} else {
				ceiling = min(ceiling, a.cost/a.lost)
			}
		}
		d.Ceiling = max(d.Ceiling, ceiling)
	}
	floor, potential, loop := p.instantPotential(instants, typical)
	if loop != nil {
		return loop.id, errors.New("it is part of a loop of actions that takes no time and costs nothing or less; give one of them a cost or a duration")
	}
	// Lowering the potential by a constant makes every timed action pay the floor too.
	depth := 0.0
	for _, choices := range p.choices {
		for _, a := range choices {
			if !a.instant() {
				depth = max(depth, (floor+potential[a.state]-a.value(potential))/a.lost)
			}
		}
	}
	// The thesis's constants serve if the potential is flat, and their sum keeps the floor's digits.
	if d.K1, d.K2 = floor-depth, depth; slices.Min(potential) < 0 || floor < 1e-6*depth {
		d.K1, d.K2, d.Base, d.Ceiling = floor, 0, approx.Table(potential).Affine(1, -depth), 0
	}
	p.description = d
	return 0, nil
}

// findProper picks for each state an action that takes time or may lead towards one. It returns a state that has none, or −1.
func (p *problem) findProper() int {
	p.proper = make([]*action, len(p.names))
	leadsTo := make([][]*action, len(p.names))
	var reached []int
	for state, choices := range p.choices {
		for _, a := range choices {
			if a.instant() {
				for _, next := range a.next {
					leadsTo[next] = append(leadsTo[next], a)
				}
			} else if best := p.proper[state]; best == nil || a.cost/a.lost < best.cost/best.lost {
				p.proper[state] = a
			}
		}
		if p.proper[state] != nil {
			reached = append(reached, state)
		}
	}
	for i := 0; i < len(reached); i++ {
		for _, a := range leadsTo[reached[i]] {
			if p.proper[a.state] == nil {
				p.proper[a.state], reached = a, append(reached, a.state)
			}
		}
	}
	return slices.Index(p.proper, nil)
}

// instantPotential finds k > 0 and a potential ψ such that every instant action
// has cost + Eψ(next) − ψ(state) ≥ k. There is none if a loop of them costs
// nothing or less: an action of that loop is then returned.
func (p *problem) instantPotential(instants []*action, typical float64) (floor float64, potential []float64, loop *action) {
	if floor = typical; floor == 0 {
		floor = 1
	}
	for _, a := range instants {
		if a.cost > 0 {
			floor = min(floor, a.cost)
		}
	}
	potential = make([]float64, len(p.names))
	sweeps := max(4_000_000/(len(instants)+1)/5, 50)
	for range 5 {
		clear(potential)
		for range min(sweeps, 100_000) {
			loop = nil
			for _, a := range instants {
				if value := a.value(potential); value-floor < potential[a.state] {
					potential[a.state], loop = value-1.25*floor, a
				}
			}
			if loop == nil {
				return floor, potential, nil
			}
			slices.Reverse(instants)
		}
		floor /= 30
	}
	return 0, nil, loop
}
