package group

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

// precise returns the run's operator with a quadrature fine enough to place a flat minimum.
func (p *problem) precise(s *engine.Snapshot) *operator { return p.Bellman(s.Value, 1e-9).(*operator) }

// further returns the ages of the units that go with the one being replaced, and the state that is left.
func (o *operator) further(state []float64) (replaced, left []float64) {
	s := o.begin(state)
	defer o.searches.Put(s)
	s.moveTo(s.start, 0)
	best, _ := s.bestWith(o.units-1, nil)
	left = make([]float64, len(state))
	if best == nil {
		return nil, state
	}
	for i, unit := range best.kept {
		left[i] = state[unit]
	}
	for _, unit := range best.replaced[:len(best.replaced)-1] {
		replaced = append(replaced, state[unit])
	}
	return replaced, left
}

// renewAllAge is the age from which a first failure renews every unit, or +Inf.
func (o *operator) renewAllAge() float64 {
	renewsAll := func(age float64) bool {
		replaced, _ := o.further(slices.Repeat([]float64{age}, o.units-1))
		return len(replaced) == o.units-1
	}
	ages := numeric.Merge(0, o.meshEnd(), o.life.Grid(o.meshEnd()), numeric.Subdivide(o.axis, 4))
	for i := 1; i < len(ages); i++ {
		if renewsAll(ages[i]) {
			if i == 1 {
				return 0
			}
			return numeric.Boundary(renewsAll, ages[i-1], ages[i])
		}
	}
	return math.Inf(1)
}

func (p *problem) Policy(_ context.Context, s *engine.Snapshot) model.Policy {
	o := p.precise(s)
	delay, renewAll := o.Apply(make([]float64, p.units-1)).Delay, o.renewAllAge()
	summary := "From new, plan an intervention after " + p.unit.Time(delay) + "."
	if math.IsInf(delay, 1) {
		summary = "From new, plan no intervention."
	}
	switch {
	case math.IsInf(renewAll, 1) && math.IsInf(delay, 1):
		summary = model.Never + ": replace a unit only when it fails."
	case p.setup == 0:
		summary = "Replace each unit at age " + p.unit.Time(delay) + ", or when it fails. There is no setup cost to share."
	case renewAll == 0:
		summary += fmt.Sprintf(" Renew all %d units at every intervention.", p.units)
	case numeric.Finite(renewAll):
		summary += fmt.Sprintf(" If the first failure comes at age %s or later, renew all %d units.", p.unit.Time(renewAll), p.units)
	}
	return model.Policy{Summary: summary, Figures: []model.Figure{{Key: "first_delay", Number: delay}, {Key: "renew_all_age", Number: renewAll}}}
}

func (p *problem) ParseState(typed string) ([]float64, error) {
	words := strings.FieldsFunc(typed, func(r rune) bool { return r == ',' || r == ' ' || r == ';' })
	if len(words) != p.units-1 {
		return nil, fmt.Errorf("give %s, one for each unit but the one being replaced, as in %s",
			text.Count(p.units-1, "age"), strings.Repeat("4.5,", p.units-2)+"3")
	}
	ages := make([]float64, len(words))
	for i, word := range words {
		var err error
		if ages[i], err = model.ParseCoordinate(word, "age", 1e30); err != nil {
			return nil, err
		}
		if held, _ := p.rates(ages[i]); !p.modelled(ages[i]) && p.life.Cumulative(ages[i]) > 5 && (p.neverWears || !p.wearsOut || p.life.Hazard(ages[i]) < held) {
			return nil, fmt.Errorf("no unit gets that old; give ages up to %s", text.Outward(max(p.oldest, p.life.Age(5)), 3, false))
		}
	}
	return numeric.SortFalling(ages), nil
}

// modelled reports whether the solver has the true hazard at an age, and for a while after it.
func (p *problem) modelled(age float64) bool {
	held, _ := p.rates(age)
	return age <= p.oldest || math.Abs(p.life.Hazard(age)-held)+math.Abs(p.life.Hazard(2*age)-held) <= 1e-9*held
}

// slack is the error that V₁ may have, beyond the run's bounds, where a unit of a rare age is kept.
// The check forgives residuals there, and each later stage may add one.
func (o *operator) slack(s *engine.Snapshot, state []float64, choice engine.Choice) float64 {
	if choice.Rarity == 0 || s.Check == nil {
		return 0
	}
	k := s.Description.K2
	residual := max(s.Check.EtaMinus, s.Check.EtaPlus, math.Abs(choice.Value-o.h.At(state)))
	if !o.modelled(state[0]) || !(residual < k) {
		return math.Inf(1)
	}
	return residual / (k - residual) * (max(math.Abs(s.At(state)), s.Cost()) + k)
}

func listAges(ages []float64) string {
	words := make([]string, len(ages))
	for i, age := range ages {
		words[i] = text.Number(age, 4)
	}
	return text.List(words, "and")
}

func (p *problem) Adviser(s *engine.Snapshot) func([]float64) model.Advice {
	o := p.Bellman(s.Value, 1e-7).(*operator)
	return func(state []float64) model.Advice {
		replaced, left := o.further(state)
		choice := o.Apply(left)
		delay := choice.Delay
		sentence := "One unit is being replaced, the rest aged " + listAges(state) + ": "
		if len(replaced) == 0 {
			sentence += "replace no other."
		} else {
			sentence += fmt.Sprintf("replace %d more, aged %s.", len(replaced), listAges(replaced))
		}
		if math.IsInf(delay, 1) {
			sentence += " Then wait for a failure."
		} else {
			sentence += " Then intervene after " + p.unit.Time(delay) + ", unless a unit fails before."
		}
		return model.Advice{Sentence: sentence, Value: p.part*float64(len(replaced)) + s.At(left), Slack: o.slack(s, left, choice),
			Figures: []model.Figure{{Key: "replace", Number: float64(len(replaced))}, {Key: "delay", Number: delay}}}
	}
}

// shown is the oldest age that graphs show.
func (o *operator) shown() float64 { return min(o.meshEnd(), o.life.Age(5)) }

// sliced returns the state with the given ages, and the rest at one age.
func (p *problem) sliced(rest float64, ages ...float64) []float64 {
	return numeric.SortFalling(append(ages, slices.Repeat([]float64{rest}, p.units-1-len(ages))...))
}

func heldNote(count int, age float64) string {
	if count <= 0 {
		return ""
	}
	return text.Count(count, "other") + " at age " + text.Number(age, 3)
}

func (p *problem) Line(s *engine.Snapshot, slice float64) model.Line {
	to := p.precise(s).shown()
	return model.Line{Name: "age", Label: p.unit.Axis("age of one unit"), Note: heldNote(p.units-2, slice*to), To: to,
		State: func(age float64) []float64 { return p.sliced(slice*to, age) }}
}

func (p *problem) PolicyChart(_ context.Context, s *engine.Snapshot, slice float64) chart.Chart {
	o := p.precise(s)
	count := func(ages ...float64) int {
		replaced, _ := o.further(p.sliced(slice*o.shown(), ages...))
		return len(replaced)
	}
	c := chart.Chart{Title: "More units to replace", XLabel: p.unit.Axis("age of one unit"), Note: heldNote(p.units-3, slice*o.shown())}
	size := 1.3 * o.shown()
	if p.units == 2 {
		c.YLabel, c.FromZero = "more units", true
		c.Series = []chart.Series{chart.Sample("more units", chart.Main, numeric.Even(0, size, 241), func(age float64) float64 { return float64(count(age)) })}
		if age := o.renewAllAge(); numeric.Finite(age) {
			c.Marks = []chart.Mark{{X: age, Label: "both from " + text.Number(age, 4)}}
		}
		return c
	}
	c.YLabel = p.unit.Axis("age of another")
	c.Regions = &chart.Regions{Size: size, Names: []string{"none"}, At: func(x, y float64) int { return count(x, y) }}
	for more := 1; more < p.units; more++ {
		c.Regions.Names = append(c.Regions.Names, fmt.Sprintf("%d more", more))
	}
	return c
}

func (p *problem) Choices(s *engine.Snapshot, state []float64) chart.Chart {
	o := p.Bellman(s.Value, 1e-8).(*operator)
	search := o.begin(state) // not put back, since it traces
	var trail chart.Series
	longest := 0.0
	search.trace = func(delay, alive, value float64) {
		if len(trail.X) == 0 || delay > trail.X[len(trail.X)-1] {
			trail.X, trail.Y = append(trail.X, delay), append(trail.Y, s.At(state)+value)
		}
		if alive > 1e-3 {
			longest = delay
		}
	}
	best := search.run().Delay
	if numeric.Finite(best) {
		longest = min(max(longest, 1.3*best), trail.X[len(trail.X)-1])
	}
	return model.DelayChart(p.unit, numeric.Even(0, longest, 161), trail.ValueAt, best)
}
