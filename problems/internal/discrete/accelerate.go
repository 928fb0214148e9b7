package discrete

import (
	"context"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/numeric"
)

// Accelerate is policy iteration. Gauss–Seidel sweeps in both directions carry
// each improvement along chains of states, and Anderson's mixing evaluates each policy.
func (p *problem) Accelerate(ctx context.Context, _ engine.Value, tol float64) (engine.Leap, error) {
	policy, v := slices.Clone(p.proper), make([]float64, len(p.names))
	precision := 1e-4
	for range 500 {
		if err := evaluate(ctx, policy, v, precision); err != nil {
			return engine.Leap{}, err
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

// evaluate makes v the policy's cost, until a sweep moves it by less than precision times the cost of a stage.
func evaluate(ctx context.Context, policy []*action, v []float64, precision float64) error {
	lost := 1.0
	for _, a := range policy {
		if !a.instant() {
			lost = min(lost, a.lost)
		}
	}
	mixer, image := numeric.Anderson{Memory: 30}, make([]float64, len(v))
	least, stalls := math.Inf(1), 0
	for range 20_000 {
		if err := ctx.Err(); err != nil {
			return err
		}
		copy(image, v)
		for state, a := range policy {
			image[state] = a.solveFor(image)
		}
		for state, a := range slices.Backward(policy) {
			image[state] = a.solveFor(image)
		}
		moved, size := 0.0, 0.0
		for i := range v {
			moved, size = max(moved, math.Abs(image[i]-v[i])), max(size, math.Abs(image[i]))
		}
		if stalls++; moved < 0.99*least {
			least, stalls = moved, 0
		}
		if moved <= size*max(precision*lost, 1e-15) || stalls > 300 || stalls > 10 && moved < 1e-13*size {
			copy(v, image)
			break
		}
		mixer.Next(v, image)
	}
	return nil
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

// Eliminate drops each action whose H under the lower bound is above the upper bound (theorem 3.3).
func (p *problem) Eliminate(_ context.Context, value engine.Value, below, above float64) (engine.Cut, error) {
	v, dropped := value.Shape.(approx.Table), slices.Clone(p.dropped)
	for state, choices := range p.choices {
		for _, a := range choices {
			if a.value(v)-a.discount*below-2*a.rounding(v) > v[state]+above {
				dropped = append(dropped, a.id)
			}
		}
	}
	slices.Sort(dropped)
	return engine.Cut{Dropped: dropped}, nil
}

func (p *problem) Restrict(cut engine.Cut) engine.Problem {
	q := *p
	q.dropped, q.choices = cut.Dropped, make([][]*action, len(p.names))
	for i := range p.actions {
		if a := &p.actions[i]; !q.isDropped(a) {
			q.choices[a.state] = append(q.choices[a.state], a)
		}
	}
	if slices.ContainsFunc(q.choices, func(choices []*action) bool { return choices == nil }) {
		return p
	}
	if _, err := q.analyse(); err != nil {
		return p
	}
	return &q
}

func (p *problem) isDropped(a *action) bool {
	_, found := slices.BinarySearch(p.dropped, a.id)
	return found
}
