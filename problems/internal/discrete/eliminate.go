package discrete

import (
	"context"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
)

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
