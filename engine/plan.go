package engine

import (
	"context"
	"errors"
	"math"
	"strings"
)

// Planner is a Problem that can find a policy, and bound the optimal cost, without
// a function of the state. It may have a mesh too: solve then turns from one way to the
// other if the first falls short, and keeps the narrower bounds.
type Planner interface {
	// Plan improves on the last plan, which is nil at first. Solve calls it again
	// until the bounds are within tol, relatively, or the plan has a Limit, and shows
	// each one. So keep each call short.
	Plan(ctx context.Context, last *Plan, tol float64) (Plan, error)
}

// MeshPreferrer is a Planner with a mesh that can say which way to try
// first. By default that is planning.
type MeshPreferrer interface {
	// PrefersMesh reports whether the mesh is quick enough to come first.
	PrefersMesh() bool
}

// Plan is a result that needs no mesh: a policy given by a few numbers,
// and bounds found by other means.
type Plan struct {
	// Rule is the policy, and whatever else the next plan needs, in the problem's own numbering.
	Rule []float64
	// Cost is the estimate of the policy's cost.
	Cost float64
	// Bounds hold both the optimal cost and the policy's.
	Bounds Interval
	// Confidence is the chance that they do, if they rest on simulation, and otherwise 0.
	Confidence float64
	// Way says how they were found, in words that can follow "by".
	Way string
	// Limit, if set, says why another plan would be no better.
	Limit string
	// Early says that a better policy is close at hand, so solve goes on even if this would do.
	Early bool
}

// maxPlans stops a Planner that never sets a Limit.
const maxPlans = 1000

// plans solves a Planner by its plans or on its mesh, and then the other way if that falls short.
func (v *solver) plans(ctx context.Context, planner Planner) error {
	s := v.run.current
	if s.Description.Meshless {
		return v.planUntilDone(ctx, planner)
	}
	first := func(ctx context.Context) error { return v.planUntilDone(ctx, planner) }
	second := v.solveOnMesh
	preferrer, hasPreference := planner.(MeshPreferrer)
	steered := s.Plan == nil && len(s.Iterations) > 0 // work on the mesh is carried on, not dropped
	if steered || hasPreference && preferrer.PrefersMesh() {
		first, second = second, first
	}
	firstErr := first(ctx)
	if !errors.Is(firstErr, ErrNotConverged) || v.withinLimit() != nil {
		return firstErr
	}
	before := v.best
	secondErr := second(ctx)
	if secondErr != nil && v.best == before && ctx.Err() == nil {
		return firstErr // it is the reason that goes with the bounds
	}
	return secondErr
}

func (v *solver) planUntilDone(ctx context.Context, planner Planner) error {
	for range maxPlans {
		if err := v.withinLimit(); err != nil {
			return err
		}
		plan, err := planner.Plan(ctx, v.run.current.Plan, v.aim())
		if err != nil {
			return err
		}
		next := v.run.current.planned(plan)
		v.offer(next)
		switch {
		case v.isMetBy(next) && !plan.Early:
			return nil
		case plan.Limit != "":
			return shortfall(plan.Limit)
		}
	}
	return errTooSlow
}

// planned returns the snapshot with a plan as its result, and a row for it in the history.
func (s *Snapshot) planned(plan Plan) *Snapshot {
	check := emptyCheck()
	check.Cost = plan.Bounds
	check.Below, check.Above = 0, 0 // there is no V₁ to be off from
	check.Loss = plan.Bounds.Upper - plan.Bounds.Lower
	check.FittedLoss = check.Loss
	row := Iteration{
		Value: plan.Cost, Delta: math.NaN(), Margin: plan.Bounds.Margin(), Bounds: plan.Bounds,
	}
	if len(s.Iterations) > 0 {
		change := plan.Cost - s.Iterations[len(s.Iterations)-1].Value
		row.Rise, row.Fall = max(change, 0), max(-change, 0)
	}
	next := *s
	next.Plan, next.Check, next.Shortfall = &plan, &check, ""
	next.Iterations = append(next.Iterations, row)
	return &next
}

// abovePlan returns a checked snapshot with the lower bound of a plan, if
// there is one and that is higher.
func (s *Snapshot) abovePlan(plan *Plan) *Snapshot {
	found := s.Bounds()
	if plan == nil || !(found.Lower < plan.Bounds.Lower && plan.Bounds.Lower < found.Upper) {
		return s
	}
	check := *s.Check
	check.Cost.Lower = plan.Bounds.Lower
	return s.withCheck(check)
}

// finishesPlan offers a plan again with the lower bound of a function, if those two give the
// narrowest bounds, and reports whether that meets the stopping rules.
func (v *solver) finishesPlan(plan *Plan, s *Snapshot) bool {
	const raised = ", with the lower bound then raised on a mesh"
	if plan == nil {
		return false
	}
	found := s.Bounds()
	raises := plan.Bounds.Lower < found.Lower && found.Lower < plan.Cost
	if !raises || found.Upper <= plan.Bounds.Upper {
		return false
	}
	narrower := *plan
	narrower.Bounds.Lower = found.Lower
	narrower.Way = strings.TrimSuffix(plan.Way, raised) + raised
	next := s.planned(narrower)
	v.offer(next)
	return v.isMetBy(next)
}

// isMetBy reports whether a snapshot with a plan meets the stopping rules. A plan's
// cost lies near its upper bound, so the tolerance is set against half the width, and
// not the distance to the farther end.
func (v *solver) isMetBy(s *Snapshot) bool {
	return v.distance(s) <= 1 || v.step.loss == 0 && s.Converged()
}
