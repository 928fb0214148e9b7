package discrete

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/text"
	"mdptui/problems/internal/discrete/network"
)

// The digits of a cost, and of a difference between two.
const (
	costDigits  = 6
	roughDigits = 3
)

// stopName stands for the action of a final state.
const stopName = "stop"

func (p *problem) stateName(state int) string { return text.Safe(p.table.States[state]) }

// rawName returns an action's name as it was written.
func (p *problem) rawName(a *network.Action) string {
	if a.ID == network.NoID {
		return stopName
	}
	return p.table.Names[a.ID]
}

func (p *problem) actionName(a *network.Action) string { return text.Safe(p.rawName(a)) }

func (p *problem) readingOf(s *engine.Snapshot) reading { return p.read(tableOf(s.Value)) }

// Policy gives the action in each state, and with stages also how that changes.
func (p *problem) Policy(ctx context.Context, s *engine.Snapshot) model.Policy {
	policy := p.readingOf(s)
	actions := p.pairs(ctx, func(state int) string { return p.rawName(policy.best(state)) })
	figures := []model.Figure{{Key: "actions", Pairs: actions}}
	if p.stages > 0 {
		byStage := p.pairs(ctx, func(state int) string { return p.byStage(policy, state) })
		figures = append(figures, model.Figure{Key: "by_stage", Pairs: byStage})
	}
	return model.Policy{Summary: p.summary(figures[len(figures)-1].Pairs), Figures: figures}
}

// pairs returns the name of each state with some words on it.
func (p *problem) pairs(ctx context.Context, words func(state int) string) [][2]string {
	pairs := make([][2]string, len(p.table.States))
	// A policy is given whole, even after an interruption.
	_, _ = network.InParts(context.WithoutCancel(ctx), len(pairs), func(from, to int) (nothing struct{}) {
		for state := from; state < to; state++ {
			pairs[state] = [2]string{p.table.States[state], words(state)}
		}
		return nothing
	})
	return pairs
}

// byStage writes a state's actions over the stages, as in "service at stages 1-4, run at 5-6".
func (p *problem) byStage(policy reading, state int) string {
	at := func(stage int) *network.Action { return policy.best((stage-1)*len(p.table.States) + state) }
	var spells []string
	for first, last := 1, 1; first <= p.stages; first = last + 1 {
		action := at(first)
		last = first
		for last < p.stages && at(last+1) == action {
			last++
		}
		if first == 1 && last == p.stages {
			return p.rawName(action)
		}
		span, noun := strconv.Itoa(first), "stage "
		if last > first {
			span, noun = span+"-"+strconv.Itoa(last), "stages "
		}
		if first > 1 {
			noun = ""
		}
		spells = append(spells, p.rawName(action)+" at "+noun+span)
	}
	return strings.Join(spells, ", ")
}

// summary lists what to do in the first few states that have a choice.
func (p *problem) summary(pairs [][2]string) string {
	const longest = 125 // bytes, which is under two lines
	anyChoice := len(p.table.Net.Actions) > len(pairs)
	var phrases []string
	length := 0
	for state, pair := range pairs {
		if p.table.IsFinal(state) || anyChoice && len(p.table.Net.Choices(state)) == 1 {
			continue
		}
		phrase := text.Safe(pair[0] + ": " + pair[1])
		length += len(phrase) + len("; ")
		if phrases == nil {
			phrases = append(phrases, shorten(phrase, 2*longest))
		} else if length < longest {
			phrases = append(phrases, phrase)
		} else {
			phrases = append(phrases, "and so on")
			break
		}
	}
	return "Best actions. " + strings.Join(phrases, "; ") + "."
}

// shorten cuts a phrase that is over some number of bytes.
func shorten(phrase string, longest int) string {
	if len(phrase) <= longest {
		return phrase
	}
	return strings.ToValidUTF8(phrase[:longest], "") + "..."
}

// ParseState reads the name of a state, and with stages also "name, 3" or "name, stage=3".
func (p *problem) ParseState(typed string) ([]float64, error) {
	name, stage := strings.TrimSpace(typed), 1
	comma := strings.LastIndex(name, ",")
	if p.stages > 0 && comma >= 0 && !slices.Contains(p.table.States, name) {
		number := strings.TrimPrefix(strings.ToLower(strings.TrimSpace(name[comma+1:])), "stage")
		stage, _ = strconv.Atoi(strings.Trim(number, " =")) // which is 0 if it is no number
		name = strings.TrimSpace(name[:comma])
	}
	state := slices.Index(p.table.States, name)
	switch {
	case state < 0:
		return nil, fmt.Errorf("there is no state %s; %s", text.Quote(name), text.Suggest(name, p.table.States))
	case stage < 1 || stage > max(p.stages, 1):
		return nil, fmt.Errorf("the stages run from 1 to %d; write one after the state, as in %s",
			p.stages, text.Quote(name+",1"))
	}
	return []float64{float64((stage-1)*len(p.table.States) + state)}, nil
}

// locate returns the state of a place, and its stage from 1.
func (p *problem) locate(place int) (state, stage int) {
	return place % len(p.table.States), place/len(p.table.States) + 1
}

func (p *problem) Adviser(s *engine.Snapshot) func([]float64) model.Advice {
	policy := p.readingOf(s)
	return func(at []float64) model.Advice {
		state, stage := p.locate(int(at[0]))
		best := policy.best(int(at[0]))
		where := "In state " + p.stateName(state)
		if p.stages > 0 {
			where += fmt.Sprintf(", at stage %d of %d", stage, p.stages)
		}
		advice := model.Advice{
			Sentence: where + ": " + p.actionName(best) + ".", Value: s.At(at),
			Figures: []model.Figure{{Key: "action", Word: p.rawName(best)}},
		}
		if p.table.IsFinal(state) {
			advice.Sentence = "State " + p.stateName(state) + " is final."
		}
		if longRun, ok := policy.(assessed); ok {
			p.addRate(&advice, longRun, state)
		}
		return advice
	}
}

// addRate adds the long-run rate from a state to the advice there.
func (p *problem) addRate(advice *model.Advice, a assessed, state int) {
	finite := func(bound float64) float64 {
		if math.IsInf(bound, 0) {
			return math.NaN() // since an infinite figure means never
		}
		return bound
	}
	advice.Figures = append(advice.Figures,
		model.Figure{Key: "rate", Number: rateOf(a.Assessment, state)},
		model.Figure{Key: "rate_lower", Number: finite(a.Bounds(state).Lower)},
		model.Figure{Key: "rate_upper", Number: finite(a.Bounds(state).Upper)})
	if a.Differs(state) {
		advice.Sentence += " The long-run cost from here is " + rateText(a.Assessment, state) + " " + p.unit.Per() + "."
	}
}
