package network

import (
	"context"
	"math"
	"slices"
)

// The proof of a total cost rests on two facts. If no action's price under w is below w, then no
// proper policy costs less than w. And if a proper policy's prices under w are nowhere above w,
// then it costs at most w.
//
// A computed v misses both by a little. A potential ψ makes that up: it is a function under which
// every action's price exceeds it, by a slack. Prices are linear, so a step from v towards ψ gives
// the first kind of w, and a step away from ψ the second.

// Enclosure bounds the cost from each state. A bound that is not proved is infinite.
type Enclosure struct {
	// No proper policy costs less than Lower, and the given one costs no more than Upper.
	Lower, Upper []float64
	// Short and Over bound the residual: −Short ≤ T(v) − v, and the policy's price − v ≤ Over.
	Short, Over float64
}

// StepToward returns the least θ for which (1 − θ)·excess + θ·slack ≥ 0, given a slack from 0 up.
func StepToward(excess, slack float64) float64 {
	if excess >= 0 {
		return 0
	}
	return min(-excess/(slack-excess)*(1+2*Epsilon), 1)
}

// StepAway returns the least θ for which (1 + θ)·excess − θ·slack ≤ 0, or +Inf if there is none.
func StepAway(excess, slack float64) float64 {
	switch {
	case excess <= 0:
		return 0
	case !(slack > excess):
		return math.Inf(1)
	}
	return excess / (slack - excess) * (1 + 2*Epsilon)
}

// Enclose proves bounds around v, which is any function, for a proper policy.
func (n *Network) Enclose(ctx context.Context, v []float64, policy Policy) (Enclosure, error) {
	e := Enclosure{
		Lower: slices.Repeat([]float64{math.Inf(-1)}, len(v)),
		Upper: slices.Repeat([]float64{math.Inf(1)}, len(v)),
	}
	zero := make([]float64, len(v))
	found, err := n.measure(ctx, v, zero, policy)
	if err != nil {
		return e, err
	}
	e.Short, e.Over = found.short, found.over
	if found.short == 0 && found.over == 0 {
		copy(e.Lower, v)
		copy(e.Upper, v)
		return e, nil
	}
	e.narrow(v, zero, found)
	if n.costsAreSlack(Largest(v)) {
		return e, nil
	}
	return e, n.encloseByPotential(ctx, &e, v, policy, found)
}

// costsAreSlack reports whether the costs themselves dwarf the rounding of values of some size.
// Then 0 is as good a potential as any.
func (n *Network) costsAreSlack(size float64) bool {
	const leastShare = 1e-5 // which leaves a relative error near 1e-10
	return !n.Any(func(a *Action) bool {
		isFreeStop := a.Timing == Stop && a.Cost == 0
		return !isFreeStop && !(a.Cost > leastShare*size)
	})
}

// encloseByPotential narrows an enclosure with the least cost of a network in which each action is
// cheaper by a rebate: under that cost, the rebate is every action's slack. The rebate must exceed
// the residual, and is cut if it makes some loop free.
func (n *Network) encloseByPotential(
	ctx context.Context, e *Enclosure, v []float64, policy Policy, first steps,
) error {
	const (
		headroom  = 16   // of the rebate over the residual
		precision = 0.25 // of the potential, as a share of the rebate
		cut       = 1000
		maxTries  = 6
	)
	rebate := headroom * max(first.short, first.over)
	for range maxTries {
		cheaper := n.Edit(func(a *Action) bool {
			a.Cost -= rebate
			return true
		})
		potential, err := cheaper.Minimise(ctx, v, precision*rebate)
		if err != nil {
			return err
		}
		found, err := n.measure(ctx, v, potential.Values, policy)
		if err != nil {
			return err
		}
		e.narrow(v, potential.Values, found)
		least := headroom * first.doubt
		if !found.invalid || rebate <= 2*least {
			break
		}
		rebate = max(rebate/cut, least)
	}
	return nil
}

// steps say how far v must move to or from a potential.
type steps struct {
	toward, away float64
	// invalid says that the function is not a potential.
	invalid bool
	// short and over are those of an Enclosure, and doubt is the most of them that is rounding.
	short, over, doubt float64
}

func (s *steps) include(other steps) {
	s.toward, s.away = max(s.toward, other.toward), max(s.away, other.away)
	s.short, s.over = max(s.short, other.short), max(s.over, other.over)
	s.doubt, s.invalid = max(s.doubt, other.doubt), s.invalid || other.invalid
}

func (n *Network) measure(ctx context.Context, v, potential []float64, policy Policy) (steps, error) {
	parts, err := InParts(ctx, len(v), func(from, to int) (part steps) {
		for i := n.first[from]; i < n.first[to]; i++ {
			a := &n.Actions[i]
			least, most := n.Excess(a, v)
			slack, _ := n.Excess(a, potential)
			own := steps{toward: StepToward(least, slack), short: -least, invalid: !(slack >= 0)}
			if policy[a.State] == a {
				own.away, own.over, own.doubt = StepAway(most, slack), most, (most-least)/2
			}
			part.include(own)
		}
		return part
	})
	var whole steps
	for _, part := range parts {
		whole.include(part)
	}
	return whole, err
}

// narrow takes in the bounds that a potential gives, rounded outward.
func (e *Enclosure) narrow(v, potential []float64, by steps) {
	if by.invalid || math.IsNaN(by.toward) {
		return
	}
	for state, value := range v {
		height := value - potential[state]
		rounding := func(step float64) float64 {
			return 2 * Epsilon * (math.Abs(value) + step*math.Abs(height))
		}
		e.Lower[state] = max(e.Lower[state], value-by.toward*height-rounding(by.toward))
		if !math.IsInf(by.away, 1) {
			e.Upper[state] = min(e.Upper[state], value+by.away*height+rounding(by.away))
		}
	}
}
