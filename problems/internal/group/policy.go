package group

import (
	"context"
	"fmt"
	"math"
	"slices"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/num/numeric"
	"mdptui/problems/internal/group/stage"
)

// The accuracies that are asked of T. H is flat at its minimum, so a delay is
// known only to about the root of these.
const (
	summaryAccuracy    = 1e-9
	chartAccuracy      = 1e-8
	adviceAccuracy     = 1e-7
	simulationAccuracy = 1e-4
)

// further returns the ages of the units that go with the one being replaced, and the state that is left.
func further(t *stage.Operator, state []float64) (replaced, left []float64) {
	going := t.Choose(append(slices.Clip(state), 0), len(state))
	left = make([]float64, 0, len(state))
	for unit, age := range state {
		if going.Has(unit) {
			replaced = append(replaced, age)
		} else {
			left = append(left, age)
		}
	}
	return replaced, left[:len(state)]
}

// firstDelay returns the time from new to the first planned intervention, or +Inf.
func (p *problem) firstDelay(t *stage.Operator) float64 {
	return t.Apply(make([]float64, p.units-1)).Delay
}

// renewAllAge is the age from which a first failure renews every unit, or +Inf.
func (p *problem) renewAllAge(t *stage.Operator) float64 {
	renewsAll := func(age float64) bool {
		replaced, _ := further(t, slices.Repeat([]float64{age}, p.units-1))
		return len(replaced) == p.units-1
	}
	end := t.MeshEnd()
	ages := numeric.Merge(0, end, p.kind.Life.Grid(end), numeric.Subdivide(t.Axis(), 4))
	for i := 1; i < len(ages); i++ {
		if !renewsAll(ages[i]) {
			continue
		}
		if i == 1 {
			return 0
		}
		return numeric.Boundary(renewsAll, ages[i-1], ages[i])
	}
	return math.Inf(1)
}

func (p *problem) Policy(_ context.Context, s *engine.Snapshot) model.Policy {
	t := p.stage.Bellman(s.Value, summaryAccuracy)
	delay, renewAll := p.firstDelay(t), p.renewAllAge(t)
	summary := "From new, plan an intervention after " + p.unit.Time(delay) + "."
	if math.IsInf(delay, 1) {
		summary = "From new, plan no intervention."
	}
	switch {
	case math.IsInf(renewAll, 1) && math.IsInf(delay, 1):
		summary = model.Never + ": replace a unit only when it fails."
	case p.group.Setup == 0:
		summary = "Replace each unit at age " + p.unit.Time(delay) +
			", or when it fails. There is no setup cost to share."
	case renewAll == 0:
		summary += fmt.Sprintf(" Renew all %d units at every intervention.", p.units)
	case numeric.Finite(renewAll):
		summary += fmt.Sprintf(" If the first failure comes at age %s or later, renew all %d units.",
			p.unit.Time(renewAll), p.units)
	}
	return model.Policy{Summary: summary, Figures: []model.Figure{
		{Key: "first_delay", Number: delay}, {Key: "renew_all_age", Number: renewAll},
	}}
}
