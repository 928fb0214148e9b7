package discrete

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/text"
)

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
		return nil, fmt.Errorf("there is no state %s; %s", text.Quote(name),
			text.Suggest(name, p.table.States))
	case stage < 1 || stage > max(p.stages, 1):
		return nil, fmt.Errorf("the stages run from 1 to %d; write one after the state, as in %s",
			p.stages, text.Quote(name+",1"))
	}
	return []float64{float64(p.place(state, stage))}, nil
}

// place returns the place of a state at a stage from 1.
func (p *problem) place(state, stage int) int { return (stage-1)*len(p.table.States) + state }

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
	advice.Figures = append(advice.Figures,
		model.Figure{Key: "rate", Number: rateOf(a.Assessment, state)},
		model.Figure{Key: "rate_lower", Number: asFigure(a.Bounds(state).Lower, false)},
		model.Figure{Key: "rate_upper", Number: asFigure(a.Bounds(state).Upper, true)})
	if !a.Comparable(state) {
		advice.Value = math.NaN()
	}
	if a.Differs(state) {
		rate := rateText(a.Assessment, state) + " " + p.unit.Per()
		advice.Sentence += " The long-run cost from here is " + rate + "."
	}
}

// asFigure rounds a bound outward to the digits that an export gives a figure, so that it holds there.
// It is NaN if there is no bound, since an infinite figure means never.
func asFigure(bound float64, isUpper bool) float64 {
	const exportedDigits = 10
	rounded, err := text.ParseNumber(text.Outward(bound, exportedDigits, isUpper))
	if err != nil {
		return math.NaN()
	}
	return rounded
}
