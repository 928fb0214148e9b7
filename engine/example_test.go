package engine_test

import (
	"context"
	"fmt"

	"mdptui/engine"
)

// tanks has two unlike coordinates and no choice. A stage costs 10x + y, and leads to (0.2, 0.8).
type tanks struct{ v engine.Value }

func (tanks) Describe() engine.Description {
	return engine.Description{
		Criterion: engine.Discounted,
		Box:       []engine.Range{{From: 0, To: 1}, {From: 0, To: 1}},
		Alpha:     0.9, // every stage is discounted by this factor
	}
}

func (tanks) Bellman(v engine.Value, _ float64) engine.Operator { return tanks{v} }

func (t tanks) Apply(state []float64) engine.Choice {
	x, y := state[0], state[1]
	return engine.Choice{Value: 10*x + y + 0.9*t.v.Shape.At([]float64{0.2, 0.8})}
}

// A problem describes its states, and computes T. The step solve does the rest.
func Example() {
	run := engine.NewRun(tanks{})
	if err := run.Do(context.Background(), "solve"); err != nil {
		fmt.Println(err)
		return
	}
	s := run.Snapshot()
	fmt.Printf("cost %.4f, converged: %v\n", s.Cost(), s.Converged())
	fmt.Printf("from (1, 0.5): %.4f\n", s.At([]float64{1, 0.5}))
	// Output:
	// cost 25.2000, converged: true
	// from (1, 0.5): 35.7000
}

// The method can be steered by hand. The bounds hold after any steps.
func ExampleRun_Do() {
	run := engine.NewRun(tanks{})
	for _, steps := range []string{"mesh 3; iterate 10; bound", "iterate 40; bound"} {
		if err := run.Do(context.Background(), steps); err != nil {
			fmt.Println(err)
			return
		}
		s := run.Snapshot()
		fmt.Printf("%d iterations: between %.2f and %.2f\n", len(s.Iterations), s.Bounds().Lower, s.Bounds().Upper)
	}
	// Output:
	// 10 iterations: between 15.44 and 25.20
	// 50 iterations: between 25.06 and 25.20
}
