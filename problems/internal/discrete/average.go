package discrete

import (
	"context"
	"fmt"
	"math"
	"sync"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/text"
	"mdptui/problems/internal/discrete/longrun"
	"mdptui/problems/internal/discrete/network"
)

// average is the long-run cost per unit time from the start state. A value function holds the cost
// of each state relative to that one.
type average struct {
	net     *network.Network
	longRun *longrun.Problem
	// remark says where the rate differs from the start's.
	remark func(*longrun.Assessment) string
	last   lastResult[*longrun.Assessment]
}

func newAverage(net *network.Network, remark func(*longrun.Assessment) string) (*average, error) {
	_, potential, err := instantPotential(net)
	if err != nil {
		return nil, err
	}
	return &average{net: net, longRun: longrun.New(net, potential), remark: remark}, nil
}

func (a *average) assess(ctx context.Context, h approx.Table) (*longrun.Assessment, error) {
	return a.last.get(h, func() (*longrun.Assessment, error) { return a.longRun.Assess(ctx, h) })
}

func (a *average) assessed(h approx.Table) *longrun.Assessment {
	assessment, _ := a.assess(context.Background(), h) // which fails only if cancelled
	return assessment
}

// splits reports whether the policy of a function ends in more than one loop.
func (a *average) splits(h approx.Table) bool { return a.longRun.Loops() > 1 && a.assessed(h).Splits() }

func (a *average) Describe() engine.Description {
	return engine.Description{Criterion: engine.Average, Relative: true, States: a.net.States()}
}

// Bellman is a step of relative value iteration. The engine takes off one rate, which stands for
// the start state's, and corrects it by the change there.
func (a *average) Bellman(v engine.Value, _ float64) engine.Operator {
	advance := sync.OnceValue(func() operator {
		assessment := a.assessed(tableOf(v))
		h, time := assessment.Advance()
		unpaid := (assessment.Rate(0) - v.Rate) * time
		return func(state int) engine.Choice {
			return engine.Choice{Value: h[state] + unpaid, Time: time}
		}
	})
	return operator(func(state int) engine.Choice { return advance()(state) })
}

func (a *average) solve(
	ctx context.Context, from approx.Table, tolerance float64,
) (engine.Value, bool, error) {
	found, err := a.longRun.Solve(ctx, from, tolerance)
	return engine.Value{Shape: approx.Table(found.H), Rate: found.Rate}, found.Settled, err
}

func (a *average) Certify(ctx context.Context, v engine.Value) (engine.Certificate, error) {
	assessment, err := a.assess(ctx, tableOf(v))
	if err != nil {
		return engine.Certificate{}, err
	}
	unknown := math.Inf(1)
	return engine.Certificate{
		Cost: assessment.Bounds(0), Loss: assessment.Loss(), Remark: a.remark(assessment),
		Below: unknown, Above: unknown, EtaMinus: unknown, EtaPlus: unknown,
	}, nil
}

func (a *average) read(h approx.Table) reading { return assessed{a.assessed(h)} }

// assessed is the reading of the long-run criterion, which knows each state's rate too.
type assessed struct{ *longrun.Assessment }

func (a assessed) best(state int) *network.Action { return a.Policy[state] }

func (a assessed) price(_ int, action *network.Action) float64 { return a.Price(action) }

func (a *average) inferior(ctx context.Context, h approx.Table, _, _ float64) ([]int, error) {
	assessment, err := a.assess(ctx, h)
	if err != nil {
		return nil, err
	}
	return assessment.Inferior(ctx)
}

func (a *average) structure() string {
	const criterion = "There is no discount, so the cost is the long-run rate. "
	if loops := a.longRun.Loops(); loops > 1 {
		return criterion + "The process can stay for ever in any of " +
			count(loops, "set") + " of states."
	}
	return criterion + "It is the same from every state."
}

// remarkOnRates says from which states the rate is proved to differ from the start's, if from any.
func (p *problem) remarkOnRates(a *longrun.Assessment) string {
	differing, lowest, highest := 0, 0, 0
	for state := range p.table.States {
		if !a.Differs(state) {
			continue
		}
		if differing == 0 || a.Rate(state) < a.Rate(lowest) {
			lowest = state
		}
		if differing == 0 || a.Rate(state) > a.Rate(highest) {
			highest = state
		}
		differing++
	}
	if differing == 0 {
		return ""
	}
	example := func(state int) string {
		return rateText(a, state) + " from " + text.Quote(p.table.States[state])
	}
	examples := example(lowest)
	if highest != lowest {
		examples += " and " + example(highest)
	}
	if differing > 2 || differing == 2 && highest == lowest {
		examples = "for example, " + examples
	}
	return fmt.Sprintf("This rate is that from the start state, %s. From %s it differs: %s.",
		text.Quote(p.table.States[0]), count(differing, "other state"), examples)
}

// rateOf returns the estimate of the rate from a state, kept within its bounds.
func rateOf(a *longrun.Assessment, state int) float64 {
	bounds := a.Bounds(state)
	return min(max(a.Rate(state), bounds.Lower), bounds.Upper)
}

// rateText writes the rate from a state, with its error if that shows in its digits.
func rateText(a *longrun.Assessment, state int) string {
	rate, bounds := rateOf(a, state), a.Bounds(state)
	switch {
	case math.IsInf(bounds.Margin(), 1):
		return "about " + text.Grouped(rate, roughDigits)
	case text.Number(bounds.Lower, costDigits) == text.Number(bounds.Upper, costDigits):
		return text.Grouped(rate, costDigits)
	}
	return text.Estimate(rate, bounds.Lower, bounds.Upper, costDigits)
}
