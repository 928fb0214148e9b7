package problems_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mdptui/problems/internal/modeltest"
)

// known is the run of a model whose true cost is known to a relative slack.
type known struct {
	run          modeltest.Run
	truth, slack float64
}

func drawKnown(t *rapid.T, references []referenceCase) known {
	u := modeltest.DrawUnit(t, 0.7, 6, 100)
	switch rapid.IntRange(0, 4).Draw(t, "kind") {
	case 0:
		_, cost := u.Best()
		settings := u.Settings("repair_cost=none", "operating_cost=0")
		return known{kinds.Open(t, "repair", settings...), cost, 1e-10}
	case 1: // with no setup cost, a group is so many single units
		units := float64(rapid.IntRange(2, 3).Draw(t, "m"))
		_, cost := u.Best()
		settings := u.Settings("setup_cost=0", set("units", units))
		return known{kinds.Open(t, "group", settings...), units * cost, 1e-10}
	case 2:
		u.Shape = 1
		horizon := u.Scale * modeltest.LogUniform(t, "T", 0.1, 10)
		settings := u.Settings("operating_cost=0", "defective=0", set("horizon", horizon))
		return known{kinds.Open(t, "horizon", settings...), u.SteadyHorizon(horizon), 1e-12}
	}
	c := scattered(references, rapid.IntRange(0, 100).Draw(t, "case"))
	return known{modeltest.Start(t, c.spec(t)), c.Cost, c.Slack}
}

// scattered picks an item by a number, of which rapid draws mostly small ones.
func scattered[Item any](items []Item, number int) Item { return items[number*7%len(items)] }

func TestBoundsHoldAfterAnySteps(t *testing.T) {
	menu := []string{
		"iterate", "iterate 4", "iterate 15", "mesh 2", "mesh 3", "mesh 7", "mesh 12",
		"refine", "coarsen", "adapt", "order 1", "order 2", "order 3", "order 4", "order 6",
		"method spline", "method monotone", "method lsq 2", "method chebyshev",
		"eliminate", "undo", "solve 1e-2 limit 3",
	}
	slow := func(c referenceCase) bool { return c.Name == "group-4" || c.Name == "group-6-free-parts" }
	references := slices.DeleteFunc(referenceCases(t), slow)
	for range 3 {
		rapid.Check(t, func(t *rapid.T) {
			k := drawKnown(t, references)
			for _, number := range rapid.SliceOfN(rapid.IntRange(0, 1000), 0, 6).Draw(t, "steps") {
				_, _ = k.run.Try(scattered(menu, number)) // a step may have no meaning here
			}
			for _, check := range []string{"iterate; bound 1", "bound monotone", "eliminate"} {
				result, _ := k.run.Try(check)
				result.WantCost(k.truth, k.slack)
			}
		})
	}
}

// scalable is a model that can be written in any units of time and money.
type scalable struct {
	kind                 string
	shape, failure, rate float64
}

// solve returns the cost and one figure of the policy, converted back from the given units.
func (m scalable) solve(t tester, time, money float64) (cost, figure float64) {
	u := modeltest.Unit{
		Shape: m.shape, Scale: 10 * time, Rate: m.rate / time,
		Replacement: 3 * money, Failure: m.failure * money,
	}
	running := fmt.Sprintf("operating_cost=%v*(1 + (t > %v) + t/%v)", 0.1*money/time, 4*time, time)
	var settings []string
	key, figureUnit := "", time
	switch m.kind {
	case "repair":
		key = "replacement_age"
		settings = u.Settings(running, fmt.Sprintf("repair_cost=gamma(shape=2, scale=%v)", money/2))
	case "horizon":
		key = "first_delay"
		settings = u.Settings(running, set("horizon", 12*time))
	case "group":
		key = "renew_all_age"
		settings = u.Settings("units=2", set("setup_cost", 2*money))
	case "wear":
		key, figureUnit = "threshold_wear", 1
		settings = []string{
			set("discount_rate", u.Rate), set("replacement_cost", u.Replacement),
			fmt.Sprintf("failure_rate=(1 + s)/%v", time),
			fmt.Sprintf("repair_cost=exponential(mean=%v*s)", u.Failure),
		}
	}
	solved := kinds.Open(t, m.kind, settings...).Do("solve 1e-5")
	return solved.Cost() / money, solved.Figure(key).Number / figureUnit
}

func TestAnswersScaleWithTimeAndMoney(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := scalable{
			kind:    rapid.SampledFrom([]string{"repair", "horizon", "wear", "group"}).Draw(t, "kind"),
			shape:   modeltest.LogUniform(t, "shape", 1.3, 5),
			failure: modeltest.LogUniform(t, "κ", 1, 30),
			rate:    modeltest.LogUniform(t, "ρ", 0.01, 1),
		}
		time := rapid.SampledFrom([]float64{1e6, 1e-6}).Draw(t, "time")
		money := rapid.SampledFrom([]float64{1e-6, 1e6}).Draw(t, "money")
		cost, figure := m.solve(t, 1, 1)
		scaledCost, scaledFigure := m.solve(t, time, money)
		wantNear(t, "cost", scaledCost, cost, 2e-5*cost)
		wantNear(t, "policy", scaledFigure, figure, 1e-3*figure)
	})
}
