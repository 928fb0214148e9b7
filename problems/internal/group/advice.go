package group

import (
	"fmt"
	"math"
	"strings"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

const (
	// maxAge is the largest number that a model may hold.
	maxAge = 1e30
	// outlived is a cumulative hazard that under 1% of the units survive.
	outlived = 5
)

func (p *problem) ParseState(typed string) ([]float64, error) {
	words := strings.FieldsFunc(typed, func(r rune) bool { return strings.ContainsRune(", ;", r) })
	if len(words) != p.units-1 {
		return nil, fmt.Errorf("give %s, one for each unit but the one being replaced, as in %s",
			text.Count(p.units-1, "age"), strings.Repeat("4.5,", p.units-2)+"3")
	}
	ages := make([]float64, len(words))
	for i, word := range words {
		age, err := model.ParseCoordinate(word, "age", maxAge)
		if err != nil {
			return nil, err
		}
		if p.tooOld(age) {
			limit := max(p.kind.Oldest, p.kind.Life.Age(outlived))
			return nil, fmt.Errorf("no unit gets that old; give ages up to %s", text.Outward(limit, 3, false))
		}
		ages[i] = age
	}
	return numeric.SortFalling(ages), nil
}

// tooOld reports whether the advice at an age would rest on a hazard that the solver ignores.
func (p *problem) tooOld(age float64) bool {
	kind := p.kind
	if kind.Modelled(age) || kind.Life.Cumulative(age) <= outlived {
		return false
	}
	held, _ := kind.Rates(age)
	return kind.NeverWears || !kind.WearsOut || kind.Life.Hazard(age) < held
}

func (p *problem) Adviser(s *engine.Snapshot) func([]float64) model.Advice {
	t := p.stage.Bellman(s.Value, adviceAccuracy)
	return func(state []float64) model.Advice {
		replaced, left := further(t, state)
		choice := t.Apply(left)
		return model.Advice{
			Sentence: p.adviceSentence(state, replaced, choice.Delay),
			Value:    p.kind.Replacement*float64(len(replaced)) + s.At(left),
			Slack:    p.slack(s, left, choice),
			Figures: []model.Figure{
				{Key: "replace", Number: float64(len(replaced))}, {Key: "delay", Number: choice.Delay},
			},
		}
	}
}

func (p *problem) adviceSentence(state, replaced []float64, delay float64) string {
	sentence := "One unit is being replaced, the rest aged " + listAges(state) + ": "
	if len(replaced) == 0 {
		sentence += "replace no other."
	} else {
		sentence += fmt.Sprintf("replace %d more, aged %s.", len(replaced), listAges(replaced))
	}
	if math.IsInf(delay, 1) {
		return sentence + " Then wait for a failure."
	}
	return sentence + " Then intervene after " + p.unit.Time(delay) + ", unless a unit fails before."
}

func listAges(ages []float64) string {
	words := make([]string, len(ages))
	for i, age := range ages {
		words[i] = text.Number(age, 4)
	}
	return text.List(words, "and")
}

// slack is the error that the run's function may have, beyond its bounds, where a unit of a
// rare age is kept. The check forgives residuals there, and each later stage may add one.
func (p *problem) slack(s *engine.Snapshot, state []float64, choice engine.Choice) float64 {
	if choice.Rarity == 0 || s.Check == nil {
		return 0
	}
	k := p.group.LeastStageCost()
	residual := max(s.Check.EtaMinus, s.Check.EtaPlus, math.Abs(choice.Value-s.Value.Shape.At(state)))
	if !p.kind.Modelled(state[0]) || !(residual < k) {
		return math.Inf(1)
	}
	return residual / (k - residual) * (max(math.Abs(s.At(state)), s.Cost()) + k)
}
