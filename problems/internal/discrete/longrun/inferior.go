package longrun

import (
	"context"
	"math"
	"slices"

	"mdptui/problems/internal/discrete/network"
)

// Inferior returns the IDs of the actions that are proved not to be best. Such an action leads to
// a higher rate, or else its price under the exact h is not the least.
func (a *Assessment) Inferior(ctx context.Context) ([]int, error) {
	dearer, err := a.dearerOnTheWay(ctx)
	return append(a.toHigherRates(), dearer...), err
}

// toHigherRates returns the actions after which the rate is higher than it need be.
func (a *Assessment) toHigherRates() (ids []int) {
	p := a.problem
	lower := make([]float64, len(a.bounds))
	for node, bounds := range a.bounds {
		lower[node] = bounds.Lower
	}
	for _, exit := range p.routes.Actions {
		if exit.Timing == network.Stop {
			continue
		}
		exit.Cost, exit.Doubt = 0, 0
		rate, doubt := p.routes.Appraise(&exit, lower)
		if rate-2*doubt > a.bounds[exit.State].Upper {
			ids = append(ids, int(p.net.Actions[exit.ID].ID))
		}
	}
	return ids
}

// dearerOnTheWay returns the inferior actions of the states that can end in only one loop.
//
// Pick a home in that loop, to which the policy keeps coming back. The exact h is the least total
// cost, beyond the rate, of getting home, so it can be enclosed as any total is. That fails, and
// nothing is proved, if a policy as good can avoid the home.
func (a *Assessment) dearerOnTheWay(ctx context.Context) (ids []int, err error) {
	p, homes := a.problem, a.homes()
	isJudged := func(state int32) bool { return p.isClosed(p.node[state]) }
	v := make([]float64, len(a.h))
	for state := range int32(len(v)) {
		if !isJudged(state) {
			continue
		}
		if math.IsInf(a.Bounds(int(state)).Margin(), 1) {
			return nil, nil
		}
		v[state] = a.h[state] - a.h[homes[p.node[state]]]
	}
	homeward := p.net.Edit(func(action *network.Action) bool {
		a.takeOffRate(action)
		return isJudged(action.State) && action.State != homes[p.node[action.State]]
	})
	policy := homeward.Greedy(v)
	homeward.MakeProper(policy)
	exact, err := homeward.Enclose(ctx, v, policy)
	for _, action := range p.net.Actions {
		a.takeOffRate(&action)
		price, doubt := p.net.Appraise(&action, exact.Lower)
		if isJudged(action.State) && price-2*doubt > exact.Upper[action.State] {
			ids = append(ids, int(action.ID))
		}
	}
	return ids, err
}

// homes returns, for each loop that is kept, a state that the policy keeps coming back to.
func (a *Assessment) homes() []int32 {
	p := a.problem
	homes := make([]int32, p.loops.Count)
	for state, class := range slices.Backward(p.net.Recurrent(a.Policy).Of) {
		if class != network.None {
			homes[p.loops.Of[state]] = int32(state)
		}
	}
	return homes
}

// takeOffRate lessens an action's cost by the least rate over its time. Its doubt grows to cover
// all that the rate may be.
func (a *Assessment) takeOffRate(action *network.Action) {
	t, bounds := a.problem.net.TimingOf(action), a.Bounds(int(action.State))
	spared := (bounds.Lower + bounds.Upper) / 2 * t.Time
	size := math.Abs(spared) + bounds.Margin()*t.Time
	doubt := bounds.Margin()*t.Time + (2*t.Doubt+4*network.Epsilon)*size
	action.Cost -= spared
	action.Doubt = network.AsDoubt(float64(action.Doubt) + doubt)
}
