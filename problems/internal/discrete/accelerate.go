package discrete

import (
	"context"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
)

// Accelerate is policy iteration. Gauss–Seidel sweeps in both directions carry
// each improvement along chains of states.
func (p *problem) Accelerate(ctx context.Context, _ engine.Value, tol float64) (engine.Leap, error) {
	policy, v := slices.Clone(p.proper), make([]float64, len(p.names))
	precision, sweeps := 1e-4, min(1000+50_000_000/len(v), 50_000)
	for range 300 {
		if err := evaluate(ctx, policy, v, precision, &sweeps); err != nil {
			return engine.Leap{}, err
		}
		if sweeps <= 0 {
			return engine.Leap{Value: engine.Value{Shape: approx.Table(v)},
				Limit: "the states mix too slowly for this discount; list neighbouring states together, or ask for a looser tolerance"}, nil
		}
		if !p.improve(policy, v) {
			if final := tol * 1e-7; precision > final {
				precision = max(precision*1e-4, final)
				continue
			}
			break
		}
	}
	return engine.Leap{Value: engine.Value{Shape: approx.Table(v)}}, nil
}

// solveFor returns the action's value if it were taken each time its own state comes back.
func (a *action) solveFor(v []float64) float64 {
	sum, leaving := 0.0, 0.0
	for i, state := range a.next {
		if int(state) != a.state {
			sum, leaving = sum+a.chances[i]*v[state], leaving+a.chances[i]
		}
	}
	return (a.cost + a.discount*sum) / (a.lost + a.discount*leaving)
}

// improve switches states to better actions, and reports whether any did.
func (p *problem) improve(policy []*action, v []float64) (changed bool) {
	visit := func(state int) {
		current := policy[state].solveFor(v)
		for _, a := range p.choices[state] {
			if value := a.solveFor(v); a != policy[state] && value < current-4*a.rounding(v) {
				policy[state], current, changed = a, value, true
			}
		}
		v[state] = current
	}
	for round := 0; round < 4 && (changed || round == 0); round++ {
		for state := range policy {
			visit(state)
		}
		for state := range slices.Backward(policy) {
			visit(state)
		}
	}
	return changed
}
