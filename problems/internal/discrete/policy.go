package discrete

import (
	"context"
	"fmt"
	"strings"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

func operatorOf(s *engine.Snapshot) operator { return s.Operator().(operator) }

func (p *problem) Annuity() float64 { return p.discountRate }

func (p *problem) Policy(_ context.Context, s *engine.Snapshot) model.Policy {
	o, pairs := operatorOf(s), make([][2]string, len(p.names))
	var phrases []string
	length := 0
	for state, name := range p.names {
		best, _ := o.best(state)
		pairs[state] = [2]string{name, best.name}
		if len(p.choices[state]) == 1 && len(p.actions) > len(p.names) {
			continue // there is nothing to decide here
		}
		if length += len(name) + len(best.name) + 4; length < 125 || phrases == nil {
			phrases = append(phrases, text.Safe(name+": "+best.name))
		}
	}
	if length >= 125 {
		phrases = append(phrases, "and so on")
	}
	return model.Policy{Summary: "Best actions. " + strings.Join(phrases, "; ") + ".", Figures: []model.Figure{{Key: "actions", Pairs: pairs}}}
}

func (p *problem) ParseState(typed string) ([]float64, error) {
	state, known := p.index[strings.TrimSpace(typed)]
	if !known {
		return nil, fmt.Errorf("there is no state %s; %s", text.Quote(typed), text.Suggest(typed, p.names))
	}
	return []float64{float64(state)}, nil
}

func (p *problem) Adviser(s *engine.Snapshot) func([]float64) model.Advice {
	o := operatorOf(s)
	return func(state []float64) model.Advice {
		best, _ := o.best(int(state[0]))
		return model.Advice{Sentence: fmt.Sprintf("In state %s: %s.", text.Safe(p.names[best.state]), text.Safe(best.name)),
			Value: s.At(state), Figures: []model.Figure{{Key: "action", Word: best.name}}}
	}
}

func (p *problem) Line(*engine.Snapshot, float64) model.Line {
	line := model.Along("state", "", float64(len(p.names)-1))
	line.Names = p.names
	return line
}

func (p *problem) PolicyChart(_ context.Context, s *engine.Snapshot, _ float64) chart.Chart {
	o := operatorOf(s)
	table := &chart.Table{Header: []string{"state", "action", "cost", "next best"}}
	for state, name := range p.names {
		best, least := o.best(state)
		var second *action
		for _, a := range p.choices[state] {
			if a != best && (second == nil || a.value(o.v) < second.value(o.v)) {
				second = a
			}
		}
		row := []string{text.Safe(name), text.Safe(best.name), text.Number(o.v[state], 6), ""}
		if second != nil {
			row[3] = text.Safe(second.name) + " +" + text.Number(second.value(o.v)-least, 3)
		}
		table.Rows = append(table.Rows, row)
	}
	return chart.Chart{Title: "Best action in each state", Table: table}
}

func (p *problem) Choices(s *engine.Snapshot, state []float64) chart.Chart {
	o := operatorOf(s)
	best, least := o.best(int(state[0]))
	table := &chart.Table{Header: []string{"action", "H", "extra", ""}}
	for _, a := range p.choices[best.state] {
		row := []string{text.Safe(a.name), text.Number(a.value(o.v), 6), text.Number(a.value(o.v)-least, 3), ""}
		if a == best {
			row[3] = "best"
		}
		table.Rows = append(table.Rows, row)
	}
	return chart.Chart{Title: "Cost H of each action", Table: table}
}
