package wear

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

// limit is the most that a repair which leaves this wear is worth.
func (o *operator) limit(wear float64) float64 { return o.renewal - o.h.Eval(wear) }

// medianRepair is the middle repair cost after a failure that leaves this wear, and added little.
func (p *problem) medianRepair(wear float64) float64 { return p.repair.At(wear, wear).Age(math.Ln2) }

// threshold is the least wear at which most failures end in a replacement, or +Inf.
func (o *operator) threshold() float64 {
	mostlyReplaced := func(wear float64) bool { return o.medianRepair(wear) >= o.limit(wear) }
	for i, wear := range wears {
		if mostlyReplaced(wear) {
			return numeric.Boundary(mostlyReplaced, wears[max(i-1, 0)], wear)
		}
	}
	return math.Inf(1)
}

func (p *problem) Policy(_ context.Context, s *engine.Snapshot) model.Policy {
	o := operatorOf(s)
	threshold := o.threshold()
	summary := fmt.Sprintf("At a failure, repair if it costs less than the limit: %s at no wear, %s at full wear.",
		text.Number(o.limit(0), 4), text.Number(o.limit(1), 4))
	if numeric.Finite(threshold) {
		summary += " From wear " + text.Number(threshold, 3) + " on, that mostly means replacing."
	}
	return model.Policy{Summary: summary, Figures: []model.Figure{{Key: "threshold_wear", Number: threshold}, {Key: "worn_repair_limit", Number: o.limit(1)}}}
}

func (p *problem) ParseState(typed string) ([]float64, error) {
	wear, err := model.ParseCoordinate(typed, "wear", 1)
	return []float64{wear}, err
}

func (p *problem) Adviser(s *engine.Snapshot) func([]float64) model.Advice {
	o := operatorOf(s)
	return func(state []float64) model.Advice {
		limit := o.limit(state[0])
		return model.Advice{
			Sentence: fmt.Sprintf("A failure leaves wear %s: repair for less than %s, else replace.", text.Number(state[0], 4), text.Number(limit, 4)),
			Value:    s.At(state), Figures: []model.Figure{{Key: "repair_limit", Number: limit}},
		}
	}
}

func (p *problem) Line(*engine.Snapshot, float64) model.Line { return model.Along("wear", "", 1) }

func (p *problem) PolicyChart(_ context.Context, s *engine.Snapshot, _ float64) chart.Chart {
	o := operatorOf(s)
	c := chart.Chart{Title: "Repair limit", Note: "repair below it", XLabel: "wear", YLabel: "repair cost", FromZero: true, Series: []chart.Series{
		chart.Sample("repair limit", chart.Main, wears, o.limit), chart.Sample("median repair", chart.Second, wears, p.medianRepair),
	}}
	if threshold := o.threshold(); numeric.Finite(threshold) {
		c.Marks = []chart.Mark{{X: threshold, Label: "threshold " + text.Number(threshold, 3)}}
	}
	return c
}

func (p *problem) Choices(s *engine.Snapshot, state []float64) chart.Chart {
	costs, limit := []float64{0, 1.5 * p.replacement}, operatorOf(s).limit(state[0])
	return chart.Chart{Title: "Cost of each choice after a failure", XLabel: "repair cost", YLabel: "H",
		Series: []chart.Series{
			chart.Sample("repair", chart.Main, costs, func(cost float64) float64 { return cost + s.At(state) }),
			chart.Sample("replace", chart.Second, costs, func(float64) float64 { return limit + s.At(state) }),
		},
		Marks: []chart.Mark{{X: limit, Label: "limit " + text.Number(limit, 4)}},
	}
}
