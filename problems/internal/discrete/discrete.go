// Package discrete is the semi-Markov decision problem with finitely many
// states and actions (examples 2.1 to 2.3 of the thesis).
package discrete

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/law"
	"mdptui/internal/model"
	"mdptui/internal/text"
)

var (
	rateField = model.Field{Key: model.DiscountRate.Key, Label: model.DiscountRate.Label, Type: model.Number, Optional: true, Positive: true,
		Replaces: "discount_factor", Help: "Continuous rate ρ per unit of time, above 0. Give this or the discount factor."}
	factorField = model.Field{Key: "discount_factor", Label: "or factor", Type: model.Number, Optional: true, Positive: true, Max: 1, BelowMax: true,
		Replaces: model.DiscountRate.Key, Help: "Worth today of 1 paid a unit of time later, between 0 and 1. Give this or the discount rate."}
)

// Kind is the discrete problem's entry in the catalogue.
var Kind = &model.Kind{
	Name:       "discrete",
	Summary:    "A table of states and actions, with costs, durations and chances. Which action is best in each state?",
	StateHelp:  "the name of a state",
	Fields:     []model.Field{rateField, factorField, model.TimeUnit, model.Title},
	HasActions: true,
	Build:      build,
}

type problem struct {
	discountRate float64
	names        []string
	index        map[string]int
	actions      []action
	choices      [][]*action // by state, less the eliminated ones
	dropped      []int
	description  engine.Description
	proper       []*action // a policy under which time passes
}

type action struct {
	id, state int
	name      string
	cost      float64
	duration  law.Law
	// discount is α, and lost is 1 − α with all its digits.
	discount, lost float64
	next           []int32
	chances        []float64
}

func (a *action) instant() bool { return a.lost == 0 }

// value is H: the action's cost, plus the discounted mean of v over the next states.
func (a *action) value(v []float64) float64 {
	sum := 0.0
	for i, state := range a.next {
		sum += a.chances[i] * v[state]
	}
	return a.cost + a.discount*sum
}

func build(v *model.Values) (model.Model, error) {
	p := &problem{discountRate: v.Number(rateField), index: map[string]int{}}
	if v.Given(rateField) == v.Given(factorField) {
		return nil, model.Fault(rateField.Key, errors.New("give either discount_rate or discount_factor, and only one of them"))
	} else if v.Given(factorField) {
		p.discountRate = -math.Log(v.Number(factorField))
	}
	if len(v.Actions) == 0 {
		return nil, model.Fault(model.ActionKey, errors.New("the model has no actions; add an [[action]] with state, name, cost and next"))
	}
	for _, row := range v.Actions {
		if _, known := p.index[row.State]; !known {
			p.index[row.State], p.names = len(p.names), append(p.names, row.State)
		}
	}
	p.actions, p.choices = make([]action, len(v.Actions)), make([][]*action, len(p.names))
	durations, named := map[string]action{}, map[[2]string]bool{}
	for i, row := range v.Actions {
		a := &p.actions[i]
		err := p.read(a, row, durations)
		if key := [2]string{row.State, row.Name}; err == nil && named[key] {
			err = errors.New("the state has two actions of this name; rename one")
		} else {
			named[key] = true
		}
		if err != nil {
			return nil, row.Fault(i, err)
		}
		a.id, p.choices[a.state] = i, append(p.choices[a.state], a)
	}
	if culprit, err := p.analyse(); err != nil {
		return nil, v.Actions[culprit].Fault(culprit, err)
	}
	return p, nil
}

func (p *problem) read(a *action, row model.Action, durations map[string]action) (err error) {
	switch {
	case row.State == "":
		return errors.New("state is missing; name the state in which the action can be taken")
	case row.Name == "":
		return errors.New("name is missing; name the action")
	case row.Cost == "":
		return errors.New("cost is missing; give a number, which may be 0 or negative")
	}
	timing, known := durations[row.Duration]
	if !known {
		if timing, err = p.readDuration(row.Duration); err != nil {
			return fmt.Errorf("duration: %w", err)
		}
		durations[row.Duration] = timing
	}
	*a = timing
	a.state, a.name = p.index[row.State], row.Name
	if a.cost, err = model.Constant(row.Cost); err != nil {
		return fmt.Errorf("cost: %w", err)
	}
	sum := 0.0
	for _, t := range row.Next {
		state, known := p.index[t.State]
		if !known {
			return fmt.Errorf("the next state %s has no action; add one, or %s", text.Quote(t.State), text.Suggest(t.State, p.names))
		}
		if t.Probability < 0 {
			return fmt.Errorf("the probability of %s is negative; give one from 0 to 1", text.Quote(t.State))
		}
		if sum += t.Probability; t.Probability > 0 {
			a.next, a.chances = append(a.next, int32(state)), append(a.chances, t.Probability)
		}
	}
	if math.Abs(sum-1) > 1e-6 {
		return fmt.Errorf("the probabilities sum to %s; make them sum to 1", text.Number(sum, 8))
	}
	for i := range a.chances {
		a.chances[i] /= sum
	}
	return nil
}

func (p *problem) readDuration(source string) (action, error) {
	if source == "" {
		source = "1"
	}
	duration, err := law.Parse(source)
	if err == nil {
		err = duration.Check(0, 0)
	}
	if err != nil {
		return action{}, err
	}
	a := action{duration: duration.At(0, 0)}
	a.lost = min(a.duration.Undiscounted(p.discountRate), 1)
	if a.discount = 1 - a.lost; a.lost > 0 && a.lost < 1e-13 {
		return a, errors.New("it is too short for the discount to show; make it 0, or raise the discount rate")
	}
	return a, nil
}

func (p *problem) Describe() engine.Description { return p.description }

func (p *problem) Structure() []string {
	size := text.Count(len(p.names), "state") + " and " + text.Count(len(p.actions), "action") + ". "
	if slices.ContainsFunc(p.actions, func(a action) bool { return a.instant() }) {
		return []string{size + "Some actions take no time, and every loop of them has a cost: model I."}
	}
	return []string{size + "Every action takes time: model C."}
}

type operator struct {
	*problem
	v []float64
}

func (p *problem) Bellman(v engine.Value, _ float64) engine.Operator {
	return operator{p, v.Shape.(approx.Table)}
}

// best returns the first of the cheapest actions.
func (o operator) best(state int) (best *action, least float64) {
	for _, a := range o.choices[state] {
		if value := a.value(o.v); best == nil || value < least {
			best, least = a, value
		}
	}
	return best, least
}

func (o operator) Apply(state []float64) engine.Choice {
	best, least := o.best(int(state[0]))
	return engine.Choice{Value: least, Error: best.rounding(o.v)}
}

// rounding bounds the error of value, that of the discount included.
func (a *action) rounding(v []float64) float64 {
	size := 0.0
	for i, state := range a.next {
		size += a.chances[i] * math.Abs(v[state])
	}
	return float64(len(a.next)+3)*0x1p-52*(size+math.Abs(a.cost)) + 1e-13*a.lost*size
}
