// Package discrete is the semi-Markov decision problem with finitely many states and actions
// (examples 2.1 to 2.3 of the thesis). Its cost is one of four criteria, each in a file of its own:
// discounted, the total until a final state, the long-run rate, or the total over some stages.
//
// Package table reads the model, network and longrun solve it and prove the bounds, and linear
// solves the equations of one policy. This package joins them to the engine, and shows the result.
package discrete

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/text"
	"mdptui/problems/internal/discrete/network"
	"mdptui/problems/internal/discrete/table"
)

// problem is a table under a criterion.
//
// A value function has an entry for each place. That is a state, or with stages a state at one
// stage: the states at the first stage, then those at the second, and so on.
type problem struct {
	table *table.Table
	// rate is the discount rate, from 0 up.
	rate float64
	// stages is 0 if there is no limit, and finals says that there are final states.
	stages int
	finals bool
	unit   model.Unit

	// net is the table's network less the dropped actions, whose IDs are sorted.
	net     *network.Network
	dropped []int
	criterion
}

// criterion is one way to count the cost.
type criterion interface {
	engine.Problem
	engine.Certifier
	// solve returns a function whose residual is within a tolerance, and whether it got there.
	solve(ctx context.Context, from approx.Table, tolerance float64) (engine.Value, bool, error)
	// read returns the policy that a function stands for.
	read(v approx.Table) reading
	// inferior returns the IDs of the actions that cannot be optimal if v − below ≤ V* ≤ v + above.
	inferior(ctx context.Context, v approx.Table, below, above float64) ([]int, error)
	// structure says in a sentence or two why the bounds hold.
	structure() string
}

// reading is the policy that a value function stands for.
type reading interface {
	// best returns the policy's action at a place.
	best(place int) *network.Action
	// price returns H for an action at a place. It is +Inf for one that is out of the question.
	price(place int, a *network.Action) float64
}

func (p *problem) isLongRun() bool { return p.rate == 0 && p.stages == 0 && !p.finals }

// over returns the model of the problem with the actions of a network.
func (p problem) over(net *network.Network) (built model.Model, err error) {
	p.net = net
	switch {
	case p.stages > 0:
		p.criterion = staged{net, p.stages, p.rate > 0}
	case p.rate > 0:
		p.criterion, err = newDiscounted(net)
	case p.finals:
		p.criterion, err = newTotal(net)
	default:
		p.criterion, err = newAverage(net, p.remarkOnRates)
	}
	var flaw *flaw
	if errors.As(err, &flaw) {
		return nil, p.table.Blame(flaw.action, flaw)
	}
	return &p, nil
}

// flaw is what keeps a network from having a cost, with an action that is to blame.
type flaw struct {
	action *network.Action
	reason string
}

func (f *flaw) Error() string { return f.reason }

// Accelerate is policy iteration.
func (p *problem) Accelerate(ctx context.Context, from engine.Value, tol float64) (engine.Leap, error) {
	// A few more sweeps gain this much, and the first result then meets the default tolerance.
	const finer = 1e-4
	v, settled, err := p.solve(ctx, tableOf(from), p.net.Tolerance(finer*tol))
	if err != nil || settled {
		return engine.Leap{Value: v}, err
	}
	return engine.Leap{Value: v, Limit: "the states mix too slowly; ask for a looser tolerance"}, nil
}

func tableOf(v engine.Value) approx.Table { return v.Shape.(approx.Table) }

// Eliminate drops the actions that cannot be optimal.
func (p *problem) Eliminate(
	ctx context.Context, v engine.Value, below, above float64,
) (engine.Cut, error) {
	inferior, err := p.inferior(ctx, tableOf(v), below, above)
	dropped := slices.Concat(p.dropped, inferior)
	slices.Sort(dropped)
	if err == nil && len(dropped) == 0 && p.isLongRun() {
		err = errors.New("no action can be ruled out: the bounds are too wide, or several policies tie")
	}
	return engine.Cut{Dropped: slices.Compact(dropped)}, err
}

// Restrict returns the problem without the actions of a cut. It ignores a cut that would leave no
// policy, which only a damaged file can hold.
func (p *problem) Restrict(cut engine.Cut) engine.Problem {
	fewer := *p
	fewer.dropped = cut.Dropped
	net := p.table.Net.Select(func(a *network.Action) bool { return !fewer.isDropped(a) })
	isStranded := func(a *network.Action) bool {
		return a.ID == network.NoID && !p.table.IsFinal(int(a.State))
	}
	if !net.Any(isStranded) {
		if restricted, err := fewer.over(net); err == nil {
			return restricted
		}
	}
	return p
}

func (p *problem) isDropped(a *network.Action) bool {
	_, found := slices.BinarySearch(p.dropped, int(a.ID))
	return found
}

// Eliminated names the dropped actions.
func (p *problem) Eliminated() (names []string) {
	if len(p.dropped) == 0 {
		return nil
	}
	for i := range p.table.Net.Actions {
		if a := &p.table.Net.Actions[i]; p.isDropped(a) {
			names = append(names, fmt.Sprintf("%s in %s", p.actionName(a), p.stateName(int(a.State))))
		}
	}
	return names
}

// Annuity is the discount rate, if the costs go on for ever.
func (p *problem) Annuity() float64 {
	if p.finals || p.stages > 0 {
		return math.NaN()
	}
	return p.rate
}

func (p *problem) Structure() []string {
	finals := 0
	for state := range p.table.States {
		if p.table.IsFinal(state) {
			finals++
		}
	}
	size := count(len(p.table.States), "state")
	if finals > 0 {
		size += " (" + text.Grouped(float64(finals), 1) + " final)"
	}
	size += " and " + count(len(p.table.Net.Actions)-finals, "action") + ". "
	sentences := []string{size + p.structure()}
	if p.table.ByOutcome > 0 {
		sentences = append(sentences, "For "+count(p.table.ByOutcome, "action")+
			" the cost depends on the next state, and each is weighted by its probability.")
	}
	return sentences
}

// count is text.Count with commas between the thousands.
func count(n int, noun string) string { return text.Group(text.Count(n, noun)) }

func (p *problem) Warnings() []string {
	if cautious, ok := p.criterion.(*total); ok && cautious.free.Count > 0 {
		state := slices.Index(cautious.free.Of, 0)
		return append(slices.Clip(p.table.Warnings), "From state "+text.Quote(p.table.States[state])+
			" the process could go on for ever at no cost. "+
			"Only policies that reach a final state are counted.")
	}
	return p.table.Warnings
}

// lastResult keeps what was last worked out from a value function. A check, the screen and a report
// all ask about the same one, and on a large table each answer takes a pass over every move.
type lastResult[T any] struct {
	mutex  sync.Mutex
	of     *float64
	result T
}

// get returns the result for v, and computes it unless it is the last one.
func (l *lastResult[T]) get(v approx.Table, compute func() (T, error)) (T, error) {
	l.mutex.Lock()
	of, result := l.of, l.result
	l.mutex.Unlock()
	if of == &v[0] { // a function is never changed, so its address tells it
		return result, nil
	}
	result, err := compute()
	if err == nil {
		l.mutex.Lock()
		l.of, l.result = &v[0], result
		l.mutex.Unlock()
	}
	return result, err
}

// operator is an engine.Operator on places.
type operator func(place int) engine.Choice

func (o operator) Apply(state []float64) engine.Choice { return o(int(state[0])) }
