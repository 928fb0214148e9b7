package discrete

import (
	"context"
	"fmt"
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

// spell is some stages in a row, counted from 1, at which a state has one action.
type spell struct {
	first, last int
	action      *network.Action
}

func (s spell) String() string {
	if s.first == s.last {
		return strconv.Itoa(s.first)
	}
	return fmt.Sprintf("%d-%d", s.first, s.last)
}

func (p *problem) spells(policy reading, state int) (spells []spell) {
	for stage := 1; stage <= p.stages; stage++ {
		action := policy.best(p.place(state, stage))
		if last := len(spells) - 1; last >= 0 && spells[last].action == action {
			spells[last].last = stage
		} else {
			spells = append(spells, spell{stage, stage, action})
		}
	}
	return spells
}

// byStage writes a state's actions over the stages, as in "service at stages 1-4, run at 5-6".
func (p *problem) byStage(policy reading, state int) string {
	spells := p.spells(policy, state)
	if len(spells) == 1 {
		return p.rawName(spells[0].action)
	}
	phrases := make([]string, len(spells))
	for i, s := range spells {
		at := " at "
		if i == 0 && s.last > s.first {
			at = " at stages "
		} else if i == 0 {
			at = " at stage "
		}
		phrases[i] = p.rawName(s.action) + at + s.String()
	}
	return strings.Join(phrases, ", ")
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
		if length >= longest && phrases != nil {
			phrases = append(phrases, "and so on")
			break
		}
		phrases = append(phrases, shorten(phrase, 2*longest))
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
