package horizon

import (
	"context"
	"fmt"
	"math"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

func operatorOf(s *engine.Snapshot) *operator { return s.Operator().(*operator) }

func (p *problem) Annuity() float64 {
	if p.discountRate == 0 {
		return 1 / p.horizon
	}
	return p.discountRate / -math.Expm1(-p.discountRate*p.horizon)
}

func (p *problem) Policy(ctx context.Context, s *engine.Snapshot) model.Policy {
	o := operatorOf(s)
	first, jumps := o.delay(0), o.jumps(ctx)
	summary := "Replace the first unit at age " + p.unit.Time(first) + ", unless it fails before."
	switch never := math.IsInf(first, 1); {
	case never && len(jumps) == 0:
		summary = model.Never + ": replace a unit only when it fails."
	case never:
		summary = "Plan no replacement for the first unit. Some later units are worth one."
	case len(jumps) > 0:
		summary += " Plan none for a unit that goes in after time " + p.unit.Time(jumps[len(jumps)-1]) + "."
	}
	return model.Policy{Summary: summary, Figures: []model.Figure{{Key: "first_delay", Number: first}, {Key: "jumps", List: jumps}}}
}

func (p *problem) ParseState(typed string) ([]float64, error) {
	start, err := model.ParseCoordinate(typed, "time", p.horizon)
	return []float64{start}, err
}

func (p *problem) Adviser(s *engine.Snapshot) func([]float64) model.Advice {
	o := operatorOf(s)
	return func(state []float64) model.Advice {
		delay := o.delay(state[0])
		sentence := fmt.Sprintf("A new unit goes in at time %s: ", p.unit.Time(state[0]))
		if math.IsInf(delay, 1) {
			sentence += "plan no replacement. Run it until it fails or the horizon ends."
		} else {
			sentence += fmt.Sprintf("replace it at age %s, which is time %s, unless it fails before.", p.unit.Time(delay), p.unit.Time(state[0]+delay))
		}
		value, slack := p.valueAt(s, state[0])
		return model.Advice{Sentence: sentence, Value: value, Slack: slack, Figures: []model.Figure{{Key: "delay", Number: delay}}}
	}
}

// valueAt returns V₁ at a time, and the error that comes of holding it constant after lastStart.
func (p *problem) valueAt(s *engine.Snapshot, start float64) (value, slack float64) {
	if value = s.At([]float64{start}); p.lastStart == p.horizon {
		return value, 0
	}
	atEnd := (p.replacement + p.defective*p.failure.At(0)) / (1 - p.defective)
	if start == p.horizon {
		return atEnd, 0
	}
	// A generous multiple of the chance that a unit goes in after lastStart.
	chance := 10 * (p.horizon - p.lastStart) * p.life.Hazard(min(max(p.lastStart-start, 0), p.life.Scale))
	return value, math.Abs(s.At([]float64{p.lastStart})-atEnd) * min(chance, 1)
}

func (p *problem) Line(*engine.Snapshot, float64) model.Line {
	return model.Along("time", p.unit, p.horizon)
}

func (p *problem) PolicyChart(ctx context.Context, s *engine.Snapshot, _ float64) chart.Chart {
	o := operatorOf(s)
	c := chart.Chart{Title: "Best delay", XLabel: p.unit.Axis("time"), YLabel: p.unit.Axis("delay"), FromZero: true}
	times, jumps := numeric.Even(0, p.horizon, 241), o.jumps(ctx)
	gaps := map[float64]bool{}
	for _, at := range jumps {
		times, gaps[at] = append(times, at-1e-7*p.horizon, at, at+1e-7*p.horizon), true
		if len(jumps) <= 8 {
			c.Marks = append(c.Marks, chart.Mark{X: at, Label: "jump " + text.Number(at, 4)})
		}
	}
	planned := chart.Sample("planned", chart.Main, numeric.Merge(0, p.horizon, times), func(start float64) float64 {
		if gaps[start] {
			return math.NaN()
		}
		return o.delay(start)
	})
	toEnd := chart.Sample("none, to the end", chart.Third, planned.X, func(start float64) float64 {
		if gaps[start] || !math.IsNaN(planned.ValueAt(start)) {
			return math.NaN()
		}
		return p.horizon - start
	})
	c.Series = []chart.Series{planned, toEnd}
	return c
}

func (p *problem) Choices(s *engine.Snapshot, state []float64) chart.Chart {
	o, start := operatorOf(s), state[0]
	best := o.delay(start)
	longest := min(p.horizon-start, p.life.Age(8))
	if numeric.Finite(best) {
		longest = min(p.horizon-start, max(3*best, longest/1e3))
	}
	if !(longest > 0) {
		return chart.Chart{Title: "Cost H by delay", Note: "The horizon is reached: there is nothing left to choose."}
	}
	c := model.DelayChart(p.unit, numeric.Even(0, longest, 241), func(delay float64) float64 { return o.best(start, delay, delay).value }, best)
	never := o.best(start, infinite, infinite).value
	c.Series = append(c.Series, chart.Series{Name: "plan nothing", Role: chart.Second, X: []float64{0, longest}, Y: []float64{never, never}})
	if s.Cut.MinDelay > 0 && s.Cut.MinDelay < longest {
		c.Marks = append(c.Marks, chart.Mark{X: s.Cut.MinDelay, Label: "d₀ " + text.Number(s.Cut.MinDelay, 4)})
	}
	return c
}
