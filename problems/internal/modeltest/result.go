package modeltest

import (
	"context"
	"strings"

	"mdptui/internal/analysis/simulate"
	"mdptui/internal/model"
)

// Result is the state of a Run after some steps.
type Result struct {
	model.Answer
	t    T
	spec model.Spec
}

// Cost returns the estimate of the optimal cost.
func (r Result) Cost() float64 { return r.Snapshot.Cost() }

// Summary returns the policy in words.
func (r Result) Summary() string { return r.Policy(context.Background()).Summary }

// Figure returns one of the policy's figures.
func (r Result) Figure(key string) model.Figure {
	return Figure(r.Policy(context.Background()).Figures, key)
}

// At returns the advice at a state.
func (r Result) At(state ...float64) model.Advice { return r.Adviser()(state) }

// WantCost fails unless the bounds hold a true cost that is known to a relative slack.
func (r Result) WantCost(truth, slack float64) {
	r.t.Helper()
	bounds := r.Snapshot.Bounds()
	if !Holds(bounds, truth, slack) {
		r.t.Errorf("the bounds %v miss the true cost %v of\n%s", bounds, truth, r.spec.TOML(false))
	}
}

// WantCostAt is WantCost for the cost from some state.
func (r Result) WantCostAt(state []float64, truth, slack float64) {
	r.t.Helper()
	band := r.Band(r.At(state...))
	if !Holds(band, truth, slack) {
		r.t.Errorf("at %v, the bounds %v miss the true cost %v of\n%s",
			state, band, truth, r.spec.TOML(false))
	}
}

// WantSentence fails unless the summary or a sentence on structure holds some words.
func (r Result) WantSentence(words string) {
	r.t.Helper()
	said := r.Summary() + " " + strings.Join(r.Structure(), " ")
	if !strings.Contains(said, words) {
		r.t.Errorf("%q lacks %q for\n%s", said, words, r.spec.TOML(false))
	}
}

// AllRules, given to WantSimulated, sets the policy against every simple rule.
const AllRules = 1 << 10

// WantSimulated fails unless a simulation of the policy costs what the solver says, and none of the
// first few simple rules costs less. The simulation shares none of the solver's integrals.
func (r Result) WantSimulated(rules int) {
	const (
		errors    = 4    // standard errors that a difference may have
		vaguest   = 0.02 // a larger relative standard error would check little
		shortened = 4    // times less effort than for a user
	)
	r.t.Helper()
	contest, err := r.Contest()
	if err != nil {
		r.t.Fatalf("%v", err)
	}
	contest.Effort /= shortened
	contest.Rules = contest.Rules[:min(rules, len(contest.Rules))]
	results, err := simulate.Compare(context.Background(), contest, 1)
	if err != nil {
		r.t.Fatalf("%v", err)
	}
	own := results[0]
	doubt := errors*own.Stderr + r.Snapshot.Bounds().Margin()
	WantNear(r.t, "the simulated cost", own.Cost, r.Cost(), doubt)
	if own.Stderr > vaguest*r.Cost() && !own.Rare {
		r.t.Errorf("a standard error of %v checks little", own.Stderr)
	}
	for _, rule := range results[1:] {
		if rule.Cost < r.Cost()-errors*rule.Stderr {
			r.t.Errorf("%s costs %v ± %v, under the optimum %v",
				rule.Name, rule.Cost, rule.Stderr, r.Cost())
		}
	}
}
