package discrete

import (
	"context"
	"math"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/problems/internal/discrete/longrun"
	"mdptui/problems/internal/discrete/network"
)

// total is the expected cost until a final state, without discount. Only the policies that are sure
// to reach one count.
//
// Within a loop of actions that cost nothing, any state can be reached for free, so all have one
// cost. Each such loop is merged into a node. Every loop that is left must cost more than nothing,
// and then no policy that never ends can seem cheap.
type total struct {
	net *network.Network
	// free are the loops that cost nothing.
	free network.Classes
	// merged has a node for each of them, and for each other state. It is net if there are none.
	merged *network.Network
	// node has each state's node, and member has one state of each node.
	node, member []int32
	policy       lastResult[network.Policy]
}

func newTotal(net *network.Network) (*total, error) {
	if _, stuck := net.Cheapest(); stuck != network.None {
		return nil, &flaw{&net.Choices(stuck)[0], "from this state no action ever leads to a " +
			"final state; add one that does, or list this state in final"}
	}
	t := &total{net: net, merged: net, free: net.Loops(network.IsFree)}
	t.node, t.member = t.free.Nodes()
	if t.free.Count > 0 {
		t.merged = net.Merge(t.node, len(t.member), nil, t.counts)
	}
	if loop := longrun.CheapLoop(t.merged); loop != nil {
		return nil, &flaw{t.original(loop), "it is part of a loop that can go on for ever " +
			"and, on average, costs nothing or less; " +
			"make the loop cost more, or give a discount or a number of stages"}
	}
	return t, nil
}

// roams reports whether an action is one of a loop that costs nothing.
func (t *total) roams(a *network.Action) bool { return network.IsFree(a) && t.net.Keeps(a, t.free) }

// counts reports whether an action is one of merged.
func (t *total) counts(a *network.Action) bool { return !t.roams(a) }

// original returns the action of net that an action of merged stands for.
func (t *total) original(a *network.Action) *network.Action {
	if t.merged == t.net {
		return a
	}
	return &t.net.Actions[a.ID]
}

func (t *total) Describe() engine.Description {
	return engine.Description{Criterion: engine.Total, States: t.net.States()}
}

func (t *total) Bellman(v engine.Value, _ float64) engine.Operator {
	byNode := network.Pick(tableOf(v), t.member)
	return operator(func(state int) engine.Choice {
		least, doubt := t.merged.Least(int(t.node[state]), byNode)
		return engine.Choice{Value: least, Error: doubt}
	})
}

func (t *total) solve(
	ctx context.Context, from approx.Table, tolerance float64,
) (engine.Value, bool, error) {
	found, err := t.merged.Minimise(ctx, network.Pick(from, t.member), tolerance)
	return engine.Value{Shape: approx.Table(network.Pick(found.Values, t.node))}, found.Settled, err
}

// nodePolicy returns the greedy policy of the merged network, changed where it would never end.
func (t *total) nodePolicy(v approx.Table) network.Policy {
	policy, _ := t.policy.get(v, func() (network.Policy, error) {
		policy := t.merged.Greedy(network.Pick(v, t.member))
		t.merged.MakeProper(policy)
		return policy, nil
	})
	return policy
}

func (t *total) Certify(ctx context.Context, value engine.Value) (engine.Certificate, error) {
	v := tableOf(value)
	proved, err := t.merged.Enclose(ctx, network.Pick(v, t.member), t.nodePolicy(v))
	c := engine.Certificate{
		Cost:     engine.Interval{Lower: proved.Lower[0], Upper: proved.Upper[0]},
		EtaMinus: proved.Short, EtaPlus: proved.Over,
	}
	for state, node := range t.node {
		c.Below = max(c.Below, v[state]-proved.Lower[node])
		c.Above = max(c.Above, proved.Upper[node]-v[state])
		c.Loss = max(c.Loss, proved.Upper[node]-proved.Lower[node])
	}
	c.Below, c.Above, c.Loss = roundUp(c.Below), roundUp(c.Above), roundUp(c.Loss)
	return c, err
}

// roundUp makes up for the rounding of the last operation that gave a bound, which is from 0 up.
func roundUp(bound float64) float64 {
	if bound == 0 || math.IsInf(bound, 1) {
		return bound
	}
	return bound * (1 + 2*network.Epsilon)
}

// read leaves a free loop by its node's action, and leads its other states to that one.
func (t *total) read(v approx.Table) reading {
	policy := t.nodePolicy(v)
	if t.merged != t.net {
		byState := make(network.Policy, t.net.States())
		for _, a := range policy {
			byState[t.original(a).State] = t.original(a)
		}
		t.net.Steer(byState, t.counts, t.roams)
		policy = byState
	}
	return listed{greedy{t.net, v}, policy}
}

// listed is a policy that is known in every state, with the prices of another reading.
type listed struct {
	reading
	policy network.Policy
}

func (l listed) best(state int) *network.Action { return l.policy[state] }

func (t *total) inferior(_ context.Context, v approx.Table, below, above float64) ([]int, error) {
	return dearerActions(t.net, func(a *network.Action) bool {
		return isDearer(t.net, a, v, below, v[a.State]+above)
	}), nil
}

func (t *total) structure() string {
	return "There is no discount, so the cost is the total until a final state."
}
