package longrun

import (
	"context"
	"math"
	"slices"

	"mdptui/engine"
	"mdptui/problems/internal/discrete/network"
)

// Assessment is what a function h gives: a policy, and the rate from each state.
type Assessment struct {
	Route
	Policy network.Policy
	h      []float64
	// bounds hold the least rate from each node, and the policy's.
	bounds []engine.Interval
}

// Assess reads a policy from any h, and proves bounds on its rate and on the least.
func (p *Problem) Assess(ctx context.Context, h []float64) (*Assessment, error) {
	within, err := p.appraiseLoops(ctx, h)
	if err != nil {
		return nil, err
	}
	route, err := p.chooseRoute(ctx, p.ratesToRouteBy(within))
	if err != nil {
		return nil, err
	}
	a := &Assessment{Route: route, h: h}
	a.choosePolicy(within.policy)
	a.bounds, err = route.boundRoutes(ctx, within.bounds, a.Policy)
	return a, err
}

// ratesToRouteBy returns a finite rate for each loop. One that can be left is judged by its upper
// bound, so that it is kept only if that is known to pay.
func (p *Problem) ratesToRouteBy(within appraisal) []float64 {
	rates := slices.Clone(within.estimates)
	for loop, bounds := range within.bounds {
		if !p.isClosed(int32(loop)) && !math.IsInf(bounds.Upper, 1) {
			rates[loop] = bounds.Upper
		}
	}
	aboveAll := 2*network.Largest(rates) + 1
	for loop, bounds := range within.bounds {
		if !p.isClosed(int32(loop)) && math.IsInf(bounds.Upper, 1) {
			rates[loop] = aboveAll
		}
	}
	return rates
}

// choosePolicy takes the given actions in the loops that are kept, and elsewhere the cheapest that
// follow the route.
func (a *Assessment) choosePolicy(within network.Policy) {
	net := a.problem.net
	a.Policy = within
	for state := range a.Policy {
		if a.staysIn(int32(state)) {
			continue
		}
		a.Policy[state] = nil
		least, choices := math.Inf(1), net.Choices(state)
		for i := range choices {
			if price := a.Price(&choices[i]); price < least {
				a.Policy[state], least = &choices[i], price
			}
		}
	}
	net.Steer(a.Policy, func(action *network.Action) bool { return a.staysIn(action.State) }, a.Allows)
}

// Price is an action's cost beyond the rate over its time, plus the mean of h over the next states.
// It is +Inf for an action that does not follow the route.
func (a *Assessment) Price(action *network.Action) float64 {
	if !a.Allows(action) {
		return math.Inf(1)
	}
	net := a.problem.net
	return net.Price(action, a.h) - a.Rate(int(action.State))*net.TimingOf(action).Time
}

// Bounds hold the least rate from a state, and the policy's.
func (a *Assessment) Bounds(state int) engine.Interval { return a.bounds[a.problem.node[state]] }

// Loss is the most by which the policy's rate can exceed the least, from any state.
func (a *Assessment) Loss() (loss float64) {
	for _, bounds := range a.bounds {
		loss = max(loss, bounds.Upper-bounds.Lower)
	}
	return loss * (1 + network.Epsilon)
}

// Differs reports whether the least rate from a state is proved to differ from the first state's.
func (a *Assessment) Differs(state int) bool {
	own, first := a.Bounds(state), a.Bounds(0)
	return own.Lower > first.Upper || own.Upper < first.Lower
}

// Advance is one step of value iteration. It returns h after a short time, less the cost of that
// time at each state's rate.
//
// The time is half that of the shortest action. Each action is completed within it with a chance
// in proportion, and the state otherwise stays. So all steps are of one length, no chain is
// periodic, and the rates are as they were (Schweitzer's transformation).
func (a *Assessment) Advance() (h []float64, time float64) {
	net := a.problem.net
	time = math.Inf(1)
	for i := range net.Actions {
		if own := net.TimingOf(&net.Actions[i]).Time; own > 0 {
			time = min(time, own/2)
		}
	}
	h = slices.Repeat([]float64{math.Inf(1)}, len(a.h))
	for i := range net.Actions {
		action := &net.Actions[i]
		if own, now := net.TimingOf(action).Time, a.h[action.State]; own > 0 {
			h[action.State] = min(h[action.State], now+time/own*(a.Price(action)-now))
		}
	}
	if a.problem.hasInstant {
		h = a.afterInstants(h)
	}
	return h, time
}

// afterInstants returns the cost of each state if instant actions may come first, given its cost
// if they may not.
func (a *Assessment) afterInstants(timed []float64) []float64 {
	const maxSweeps = 100 // which only a loop of instant actions needs, and later steps go on with
	net, h := a.problem.net, slices.Clone(a.h)
	order := net.Order()
	for range maxSweeps {
		changed := false
		for _, state := range order {
			least, choices := timed[state], net.Choices(int(state))
			for i := range choices {
				if action := &choices[i]; net.Instant(action) && a.Allows(action) {
					least = min(least, net.Price(action, h))
				}
			}
			changed = changed || least != h[state]
			h[state] = least
		}
		if !changed {
			break
		}
	}
	return h
}
