package engine_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mdptui/approx"
	"mdptui/engine"
)

// custom is a problem made of a description and a formula for T.
type custom struct {
	description engine.Description
	t           func(v approx.Function, x []float64) engine.Choice
	v           approx.Function
}

func (c custom) Describe() engine.Description { return c.description }

func (c custom) Bellman(v engine.Value, _ float64) engine.Operator {
	c.v = v.Shape
	return c
}

func (c custom) Apply(x []float64) engine.Choice { return c.t(c.v, x) }

// solvedBy returns a problem whose V* is the given function. Each stage leads to next(x).
func solvedBy(d engine.Description, truth func([]float64) float64, next func([]float64) []float64) custom {
	d.Criterion, d.Alpha = engine.Discounted, 0.8
	return custom{description: d, t: func(v approx.Function, x []float64) engine.Choice {
		cost := truth(x) - d.Alpha*truth(next(x))
		return engine.Choice{Value: cost + d.Alpha*v.At(next(x)), Error: 1e-14}
	}}
}

var unlike = []engine.Range{{From: -1, To: 2}, {From: 10, To: 50}, {From: 0, To: 0.1}}

// wavy returns a problem on a box whose V* curves most along the first coordinate, and differs by mode.
func wavy(dimension, modes int, kink float64) (custom, func([]float64) float64) {
	ranges := unlike[:dimension]
	share := func(x []float64, j int) float64 { return (x[j] - ranges[j].From) / (ranges[j].To - ranges[j].From) }
	truth := func(x []float64) float64 {
		value := 5 + math.Sin(4*share(x, 0)) + kink*math.Abs(share(x, 0)-0.37)
		for j := 1; j < dimension; j++ {
			value *= 1 + share(x, j)*share(x, j)/4
		}
		if modes > 0 {
			value += x[dimension] * share(x, 0)
		}
		return value
	}
	next := func(x []float64) (y []float64) {
		for j, r := range ranges {
			y = append(y, r.From+(r.To-r.From)*(0.9-0.7*share(x, (j+1)%dimension)))
		}
		if modes > 0 {
			y = append(y, math.Mod(x[dimension]+1, float64(modes)))
		}
		return y
	}
	return solvedBy(engine.Description{Box: ranges, Modes: modes}, truth, next), truth
}

func TestABoxIsSolvedWithTheTruthInsideItsBounds(t *testing.T) {
	for dimension := 1; dimension <= 3; dimension++ {
		for _, modes := range []int{0, 3} {
			problem, truth := wavy(dimension, modes, 0)
			s := do(t, engine.NewRun(problem), "solve 1e-5")
			want := truth(s.Description.Start)
			if b := s.Bounds(); !s.Converged() || want < b.Lower || want > b.Upper {
				t.Errorf("%d coordinates, %d modes: %v misses %v", dimension, modes, b, want)
			}
			axes := s.Scheme.Axes()
			if dimension > 1 && len(axes[0].Points) <= len(axes[1].Points) {
				t.Errorf("the hard axis has %d points, and an easy one %d", len(axes[0].Points), len(axes[1].Points))
			}
		}
	}
}

func TestABoxHoldsTheTruthUnderAnySteps(t *testing.T) {
	steps := []string{"iterate 3", "iterate 12", "mesh 3", "mesh 6", "coarsen", "adapt 6", "order 1", "order 2", "order 5", "undo"}
	rapid.Check(t, func(t *rapid.T) {
		dimension, modes := rapid.IntRange(1, 2).Draw(t, "dimension"), rapid.IntRange(0, 2).Draw(t, "modes")
		problem, truth := wavy(dimension, modes, rapid.Float64Range(0, 3).Draw(t, "kink"))
		run := engine.NewRun(problem)
		for _, step := range rapid.SliceOfN(rapid.SampledFrom(steps), 1, 6).Draw(t, "steps") {
			_ = run.Do(context.Background(), step) // one that is refused changes nothing
		}
		if err := run.Do(context.Background(), "bound"); err != nil {
			t.Fatal(err)
		}
		s := run.Snapshot()
		x := append([]float64{}, s.Description.Start...)
		for j, r := range unlike[:dimension] {
			x[j] = rapid.Float64Range(r.From, r.To).Draw(t, "coordinate")
		}
		if miss := truth(x) - s.At(x); miss < -s.Check.Below || miss > s.Check.Above {
			t.Errorf("V is off by %v at %v, outside −%v to %v", miss, x, s.Check.Below, s.Check.Above)
		}
	})
}

func TestABoxBreaksWhereThePolicyJumpsRightAcrossIt(t *testing.T) {
	// Pay x, or 0.37 instead, on top of y.
	problem := custom{
		description: engine.Description{Criterion: engine.Discounted, Box: []engine.Range{{To: 1}, {To: 1}}, Alpha: 0.5},
		t: func(v approx.Function, x []float64) engine.Choice {
			choice := engine.Choice{Value: min(x[0], 0.37) + x[1] + 0.5*v.At([]float64{1, 1})}
			if x[0] > 0.37 {
				choice.Delay = 1
			}
			return choice
		},
	}
	s := do(t, engine.NewRun(problem), "solve 1e-8")
	if breaks := s.Scheme.Breaks; len(breaks) != 1 || math.Abs(breaks[0]-0.37) > 1e-9 || math.Abs(s.Cost()-1.37) > 1e-8 {
		t.Errorf("breaks %v, cost %v", breaks, s.Cost())
	}
}

func TestAConeThatIsNotSymmetricIsRefused(t *testing.T) {
	d := engine.Description{Criterion: engine.Discounted, Dimension: 2, To: 1, Alpha: 0.9}
	weighted := func(weight float64) custom {
		return custom{description: d, t: func(v approx.Function, x []float64) engine.Choice {
			return engine.Choice{Value: weight*x[0] + x[1] + 0.9*v.At([]float64{0.2, 0.8})}
		}}
	}
	for _, steps := range []string{"solve", "iterate", "bound"} {
		run := engine.NewRun(weighted(10))
		if err := run.Do(context.Background(), steps); err == nil || !strings.Contains(err.Error(), "Box") || run.Snapshot().Converged() {
			t.Errorf("%s: got %v, want a mention of Box", steps, err)
		}
	}
	if s := do(t, engine.NewRun(weighted(1)), "solve"); math.Abs(s.Cost()-9) > 1e-5 {
		t.Errorf("a symmetric one costs %v, want 9", s.Cost())
	}
}

func TestABadDescriptionGetsAnError(t *testing.T) {
	unit := []engine.Range{{To: 1}}
	for want, d := range map[string]engine.Description{
		"1 to 7 coordinates": {Dimension: 8, To: 1},
		"limit":              {Dimension: 7, To: 1, Scheme: approx.Scheme{Points: []float64{0, .1, .2, .3, .4, .5, .6, .7, .8, .9, .95, 1}, Order: 4}},
		"From below To":      {},
		"finite ends":        {To: math.Inf(1)},
		"negative":           {States: -1},
		"index from 0 to 2":  {States: 3, Start: []float64{3}},
		"outside the states": {To: 1, Start: []float64{2}},
		"mode from 0 to 1":   {Box: unit, Modes: 2, Start: []float64{0, 2}},
		"no Box":             {To: 1, Modes: 2},
		"both States":        {Box: unit, States: 2},
		"must have 2 axes":   {Box: unlike[:2], Scheme: approx.Scheme{Points: []float64{-1, 2}, Order: 2}},
		"the order runs":     {To: 1, Scheme: approx.Scheme{Points: []float64{0, 1}}},
		"NaN":                {To: 1, Alpha: math.NaN()},
		"Relative":           {To: 1, Criterion: engine.Average},
		"Planner":            {Meshless: true},
	} {
		run := engine.NewRun(custom{description: d})
		if err := run.Do(context.Background(), "solve"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a mention of %q", err, want)
		}
		if s := run.Snapshot(); s.Converged() || s.Cost() != 0 {
			t.Errorf("%s: the run claims the cost %v", want, s.Cost())
		}
	}
}
