package report

import (
	"context"
	"math"
	"slices"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/render/phrase"
	"mdptui/internal/text"
)

// stateResult is the policy and the cost at one of the states of --at.
type stateResult struct {
	model.Advice
	bounds engine.Interval
	// proved says that the bounds are guaranteed.
	proved bool
}

// stateResults proves the bounds at each state too, if those on the cost are proved.
func (r Solution) stateResults() (results []stateResult) {
	if len(r.States) == 0 {
		return nil
	}
	s, answer := r.Snapshot, model.AnswerOf(r.Snapshot)
	advise := answer.Adviser()
	for _, state := range r.States {
		at := stateResult{Advice: advise(state), proved: s.ProvedThroughout()}
		at.bounds = answer.Band(at.Advice)
		if bounds, proved := s.ProveAt(context.Background(), state); proved {
			at.bounds, at.proved = bounds, true
			at.Value = min(max(at.Value, bounds.Lower), bounds.Upper)
		}
		results = append(results, at)
	}
	return results
}

func (r Solution) writeStates(p *Page) {
	s := r.Snapshot
	for _, at := range r.stateResults() {
		cost := phrase.StateCost(s, at.Advice)
		guaranteed := s.Check != nil && s.Check.Guaranteed
		if guaranteed && s.Description.Criterion != engine.Average && !math.IsInf(at.bounds.Margin(), 1) {
			digits := text.Digits(at.Value, at.bounds.Margin())
			cost = "Cost from here: " + text.Estimate(at.Value, at.bounds.Lower, at.bounds.Upper, min(digits, stateDigits)) + " (" + at.kind() + ")."
		}
		p.Gap()
		p.Say(at.Sentence, cost)
	}
}

// stateDigits is as many as the cost has at the default tolerance.
const stateDigits = 6

func (at stateResult) kind() string {
	if at.proved {
		return "guaranteed"
	}
	return "estimated"
}

func (r Solution) statesJSON() value {
	var states []value
	for i, at := range r.stateResults() {
		states = append(states, object(slices.Concat(
			[]member{{"state", encode(r.Typed[i])}, {"value", number(at.Value)}},
			boundsMembers(at.bounds),
			[]member{{"kind", encode(at.kind())}},
			figures(at.Figures),
			[]member{{"advice", encode(at.Sentence)}},
		)...))
	}
	return array(states, func(v value) value { return v })
}
