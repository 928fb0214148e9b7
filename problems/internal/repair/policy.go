package repair

import (
	"context"
	"fmt"
	"math"
	"sync"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

func operatorOf(s *engine.Snapshot) *operator { return s.Operator().(*operator) }

// plannedAge returns the age at which a unit of some age is replaced, or +Inf.
func (o *operator) plannedAge(age float64) float64 {
	if o.tail != nil {
		return math.Inf(1)
	}
	return o.outcomeAt(age).until
}

// keptAgain returns the first likely age, past the replacement age, at which a unit is worth keeping, or +Inf.
func (o *operator) keptAgain() float64 {
	planned, kept := o.plannedAge(0), func(age float64) bool { return o.plannedAge(age) > age }
	for i, age := range o.edges {
		if age > planned && o.results[i].value < o.renewal-1e-3*o.replacement {
			for o.results[i].until > o.edges[i] && o.edges[i] > planned {
				i--
			}
			if again := numeric.Boundary(kept, o.edges[i], o.edges[i+1]); again <= o.typical {
				return again
			}
			break
		}
	}
	return math.Inf(1)
}

// limit is u: the most that a repair at this age is worth.
func (o *operator) limit(age float64) float64 {
	if o.tail != nil {
		return math.Inf(1)
	}
	limit := o.renewal - o.h.Eval(age)
	if limit < 1e-7*o.replacement && o.plannedAge(age) == age {
		return 0
	}
	return max(limit, 0)
}

func (p *problem) Policy(_ context.Context, s *engine.Snapshot) model.Policy {
	o := operatorOf(s)
	age := o.plannedAge(0)
	summary := "Replace at age " + p.unit.Time(age)
	switch never := math.IsInf(age, 1); {
	case p.tail != nil:
		summary = model.Never + ", and always repair: in the long run an old unit is the cheapest."
	case never && p.repair == nil:
		summary = model.Never + ": replace a unit only when it fails."
	case never:
		summary = model.Never + ". At a failure, repair if it costs less than the limit for that age."
	case p.repair == nil:
		summary += ", or at a failure before that."
	default:
		summary += ". Before that, repair if it costs less than the limit for that age."
	}
	if again := o.keptAgain(); numeric.Finite(again) {
		summary += " But keep a unit that is already just past age " + p.unit.Time(again) + "."
	}
	return model.Policy{Summary: summary, Figures: []model.Figure{{Key: "replacement_age", Number: age}}}
}

func (p *problem) ParseState(typed string) ([]float64, error) {
	age, err := model.ParseCoordinate(typed, "age", math.Inf(1))
	if err == nil && age > p.far.end() && !p.ageless && p.tail == nil && !p.shoot(p.far, p.rate, 1e-5).nodes[0].replaced {
		err = fmt.Errorf("no unit gets that old; give an age up to %s", text.Outward(p.far.end(), 3, false))
	}
	return []float64{age}, err
}

func (p *problem) Adviser(s *engine.Snapshot) func([]float64) model.Advice {
	o := operatorOf(s)
	farPath := sync.OnceValue(func() *path { return p.shoot(p.far, s.Value.Rate, 1e-8) })
	return func(state []float64) model.Advice {
		age := state[0]
		value, limit, until := s.At(state), o.limit(age), o.plannedAge(age)
		if age > p.trusted && !p.ageless && p.tail == nil { // too rare an age for the run's function to cover
			path := farPath()
			value, limit, until = s.At([]float64{0})+path.at(age), p.replacement-path.at(age), path.replacementAge(age)
		}
		if c := p.conditionAt(age); p.life.Ended(age) && c.spending(p.replacement) > p.operating.At(age) { // it fails at once, again and again
			value, limit, until = s.At([]float64{0})+p.replacement, 0, age
		}
		sentence := "At age " + p.unit.Time(age) + ": "
		switch {
		case until == age:
			sentence += "replace the unit now."
		case math.IsInf(until, 1):
			sentence += "keep the unit, and plan no replacement."
		default:
			sentence += fmt.Sprintf("keep the unit for %s more, until age %s.", p.unit.Time(until-age), p.unit.Time(until))
		}
		figures := []model.Figure{{Key: "delay", Number: until - age}, {Key: "repair_limit", Number: limit}}
		switch {
		case until == age:
		case p.repair == nil:
			sentence += " If it has failed, replace it."
		case math.IsInf(limit, 1):
			sentence += " If it has failed, repair it."
		default:
			sentence += " If it has failed, repair it for less than " + text.Number(limit, 4) + ", else replace it."
		}
		return model.Advice{Sentence: sentence, Value: value, Figures: figures}
	}
}

// shown returns the oldest age that graphs show.
func (o *operator) shown() float64 {
	if age := o.plannedAge(0); age > 0 && numeric.Finite(age) {
		if again := o.keptAgain(); again < 4*age {
			return 2 * again
		}
		return 1.1 * age
	}
	return o.typical
}

func (p *problem) Line(s *engine.Snapshot, _ float64) model.Line {
	return model.Along("age", p.unit, operatorOf(s).shown())
}

func (p *problem) PolicyChart(_ context.Context, s *engine.Snapshot, _ float64) chart.Chart {
	o := operatorOf(s)
	c := chart.Chart{Title: "Repair limit", Note: "repair below it", XLabel: p.unit.Axis("age"), YLabel: "repair limit", FromZero: true}
	if p.tail != nil {
		return chart.Chart{Title: "Repair limit", Note: "There is no limit: always repair."}
	}
	if p.repair == nil {
		c.Title, c.YLabel, c.Note = "What a working unit is worth", "worth", ""
	}
	c.Series = []chart.Series{chart.Sample(c.YLabel, chart.Main, numeric.Even(0, o.shown(), 241), o.limit)}
	if age := o.plannedAge(0); numeric.Finite(age) {
		c.Marks = []chart.Mark{{X: age, Label: "replace " + text.Number(age, 4)}}
	}
	return c
}

func (p *problem) Choices(s *engine.Snapshot, state []float64) chart.Chart {
	o, age := operatorOf(s), state[0]
	delays := numeric.Even(0, max(1.6*o.shown()-age, o.shown()/4), 161)
	// H(d) − H(0) grows by the discounted integral of G.
	level, done := s.At([]float64{0})+p.replacement, 0.0
	start := o.held(age).cumulative
	return model.DelayChart(p.unit, delays, func(delay float64) float64 {
		level += numeric.Integrate(func(z float64) float64 {
			c := o.held(age + z)
			return math.Exp(start-c.cumulative-p.discountRate*z) * o.gainIn(&c, age+z)
		}, done, delay, 1e-9*p.replacement)
		done = delay
		return level
	}, o.plannedAge(age)-age)
}
