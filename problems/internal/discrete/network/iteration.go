package network

import (
	"context"
	"math"
	"slices"
)

const (
	maxRounds = 2000
	// evaluationShare is the error left in a policy's cost, as a share of what improving on the
	// last one gained. Early policies are soon replaced, and are not worth more.
	evaluationShare = 0.03
	// Policy iteration that is not done after slowRounds is passing news along a chain of states.
	slowRounds = 10
	// A gain must be this many times its rounding error, so that equal actions do not take turns.
	clearGain = 2
	// maxIdleRounds is how many rounds in a row may gain no more than rounding.
	maxIdleRounds = 3
)

// iteration is Howard's policy iteration: find a policy's cost, switch to the actions that are
// cheaper under that cost, and so on.
type iteration struct {
	*evaluator
	policy Policy
	// tolerance is the residual that will do. With 0 it goes on to the limit of rounding.
	tolerance float64
	// mend makes the policy one that has a cost. It reports whether it had to make a change that
	// exact arithmetic would not have called for.
	mend func() (forced bool)
	// value is the evaluator's evaluate, and leaves v and the rates as price reads them.
	value func(ctx context.Context, aim float64) (settled bool)
	// order is the network's Order, once it is needed.
	order []int32
}

// run iterates, and reports whether the residual came within the tolerance or within rounding.
func (it *iteration) run(ctx context.Context) (settled bool, err error) {
	const margin = 4 // by which the last evaluation is finer than the tolerance
	finest, aim := it.tolerance/margin, math.Inf(1)
	idleRounds := 0
	for round := range maxRounds {
		step, err := it.improve(ctx, round > 0)
		if err != nil {
			return false, err
		}
		if step.residual <= margin*step.doubt {
			idleRounds++
		}
		wasFinest := aim <= finest
		if round > 0 && (step.residual <= it.tolerance || idleRounds > maxIdleRounds) {
			return true, nil
		}
		if wasFinest && !step.switched {
			return settled, nil
		}
		if step.switched && (it.tactic.isSlow() || round >= slowRounds) {
			it.propagate()
		}
		forced := (step.switched || round == 0) && it.mend()
		if forced && wasFinest {
			return false, nil
		}
		aim = max(min(aim/2, evaluationShare*step.residual), finest)
		if forced || round > 0 && !step.switched || it.tactic.eliminates() {
			aim = finest
		}
		settled = it.value(ctx, aim)
	}
	return false, ctx.Err()
}

// improvement is what a pass over the states found.
type improvement struct {
	// residual is the largest distance between v and T(v), and doubt its largest rounding error.
	residual, doubt float64
	switched        bool
}

// improve measures the residual. If it may switch, it gives each state its cheapest action.
func (it *iteration) improve(ctx context.Context, maySwitch bool) (whole improvement, err error) {
	parts, err := InParts(ctx, len(it.policy), func(from, to int) (part improvement) {
		for state := from; state < to; state++ {
			best, price, doubt := it.choose(state, maySwitch)
			part.residual = max(part.residual, math.Abs(price-it.v[state]))
			part.doubt = max(part.doubt, doubt)
			part.switched = part.switched || best != it.policy[state]
			it.policy[state] = best
		}
		return part
	})
	for _, part := range parts {
		whole.residual = max(whole.residual, part.residual)
		whole.doubt = max(whole.doubt, part.doubt)
		whole.switched = whole.switched || part.switched
	}
	return whole, err
}

// choose returns a state's present action with its price, or another that is clearly cheaper.
func (it *iteration) choose(state int, maySwitch bool) (best *Action, least, doubt float64) {
	n, present := it.net, it.policy[state]
	rate := 0.0
	if it.longRun {
		rate = it.rateOf(state)
	}
	least, doubt = n.Appraise(present, it.v)
	best, least = present, least-rate*n.TimingOf(present).Time
	doubt -= float64(present.Doubt) // which is the same in every round
	if !maySwitch {
		return best, least, doubt
	}
	toBeat := least - clearGain*doubt
	choices := n.Choices(state)
	for i := range choices {
		a := &choices[i]
		if a == present {
			continue
		}
		if price := n.Price(a, it.v) - rate*n.TimingOf(a).Time; price < toBeat {
			best, least, toBeat = a, price, price
		}
	}
	return best, least, doubt
}

// propagate carries each gain on to the states that lead to it, in both directions along chains.
// Policy iteration alone would take a round for each state.
func (it *iteration) propagate() {
	if it.order == nil {
		it.order = it.net.Order()
	}
	visit := func(state int32) {
		best, price, _ := it.choose(int(state), true)
		it.policy[state], it.v[state] = best, min(price, it.v[state])
	}
	for _, state := range it.order {
		visit(state)
	}
	for _, state := range slices.Backward(it.order) {
		visit(state)
	}
}

// Tolerance returns the residual to ask for, so that it is within a share of a typical cost.
// It is 0 for a small network, which is solved to the limit of rounding in no time.
func (n *Network) Tolerance(share float64) float64 {
	const fewMoves = 50_000
	if len(n.Next) <= fewMoves {
		return 0
	}
	sum := 0.0
	for state := range n.States() {
		least := math.Inf(1)
		for _, a := range n.Choices(state) {
			least = min(least, math.Abs(a.Cost))
		}
		sum += least
	}
	return share * sum / float64(n.States())
}
