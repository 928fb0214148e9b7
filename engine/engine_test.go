package engine_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"mdptui/engine"
)

// drift has no choice: V(x) = eˣ + 0.9·V(x/2), so V(x) = Σ 0.9ⁿ·exp(x/2ⁿ).
type drift struct{ engine.Value }

func (drift) Describe() engine.Description {
	return engine.Description{Criterion: engine.Discounted, To: 2, Start: []float64{1}, Alpha: 0.9}
}

func (drift) Bellman(v engine.Value, _ float64) engine.Operator { return drift{v} }

func (d drift) Apply(x []float64) engine.Choice {
	return engine.Choice{Value: math.Exp(x[0]) + 0.9*d.Shape.At([]float64{x[0] / 2})}
}

func driftCost(x float64) (sum float64) {
	for n := range 400 {
		sum += math.Pow(0.9, float64(n)) * math.Exp(x/math.Pow(2, float64(n)))
	}
	return sum
}

func do(t *testing.T, run *engine.Run, steps string) *engine.Snapshot {
	t.Helper()
	if err := run.Do(context.Background(), steps); err != nil {
		t.Fatalf("%s: %v", steps, err)
	}
	return run.Snapshot()
}

func TestEveryMethodBoundsTheClosedForm(t *testing.T) {
	for _, steps := range []string{"order 1", "order 2", "order 5", "method monotone", "method lsq 3", "method chebyshev", "iterate 3; adapt 20", "mesh 0,0.3,2"} {
		wider := math.Inf(1)
		for _, count := range []string{"1", "200"} {
			s := do(t, engine.NewRun(drift{}), steps+"; iterate "+count+"; bound")
			if b := s.Bounds(); !(b.Lower <= driftCost(1) && driftCost(1) <= b.Upper) || !(b.Margin() < wider) {
				t.Errorf("%s, %s iterations: %v misses %v, or has not narrowed", steps, count, b, driftCost(1))
			}
			wider = s.Bounds().Margin()
			if miss := driftCost(1.7) - s.At([]float64{1.7}); miss < -s.Check.Below || miss > s.Check.Above {
				t.Errorf("%s, %s iterations: V is off by %v at 1.7, outside its band", steps, count, miss)
			}
		}
	}
}

func TestTheThreeStoppingRules(t *testing.T) {
	if s := do(t, engine.NewRun(drift{}), "solve 1e-9"); !s.Converged() || math.Abs(s.Cost()-driftCost(1)) > 1e-9*s.Cost() {
		t.Errorf("on the cost: %v in %v", s.Cost(), s.Bounds())
	}
	if s := do(t, engine.NewRun(drift{}), "solve epsilon 1e-7"); s.Check.Loss > 1e-7 || !s.Converged() {
		t.Errorf("on the policy: it may lose %v", s.Check.Loss)
	}
	run := engine.NewRun(drift{})
	err := run.Do(context.Background(), "solve limit 2")
	if s := run.Snapshot(); !errors.Is(err, engine.ErrNotConverged) || len(s.Iterations) != 2 || s.Check == nil || !strings.Contains(s.Shortfall, "limit") {
		t.Errorf("on the count: %v after %d iterations", err, len(s.Iterations))
	}
}

func TestSnapshotsNeverChangeAndUndoReturnsToThem(t *testing.T) {
	run := engine.NewRun(drift{})
	first := do(t, run, "iterate 2; bound")
	later := do(t, run, "iterate 3")
	history := slices.Clone(later.Iterations)
	if later.Check != nil {
		t.Error("a new function kept the bounds of the old")
	}
	if undone := do(t, run, "undo"); undone.Cost() != first.Cost() || undone.Check != first.Check {
		t.Errorf("undo gives %v, want %v", undone.Cost(), first.Cost())
	}
	s := do(t, run, "refine; iterate; iterate 2")
	if later.Iterations[2].Points != history[2].Points || !slices.Equal(s.Steps, []string{"iterate 2", "bound", "refine", "iterate 3"}) {
		t.Errorf("an earlier history changed, or the steps are %q", s.Steps)
	}
	if s = do(t, run, "reset"); len(s.Iterations) != 0 || len(do(t, run, "undo").Iterations) != 5 {
		t.Error("reset does not start afresh, or cannot be undone")
	}
}

func TestACancelledStepKeepsWhatWasCompleted(t *testing.T) {
	for _, step := range []string{"iterate 100", "solve"} {
		ctx, cancel := context.WithCancel(context.Background())
		run := engine.NewRun(drift{})
		run.Observe = func(s *engine.Snapshot) {
			if len(s.Iterations) == 3 {
				cancel()
			}
		}
		if err := run.Do(ctx, step); !errors.Is(err, context.Canceled) || len(run.Snapshot().Iterations) != 3 {
			t.Errorf("%s: %v after %d iterations", step, err, len(run.Snapshot().Iterations))
		}
		cancel()
	}
}

func TestAWarmRunKeepsTheFunctionButNotTheBounds(t *testing.T) {
	solved := do(t, engine.NewRun(drift{}), "solve")
	if s := engine.WarmRun(drift{}, solved).Snapshot(); s.Cost() != solved.Cost() || s.Check != nil || len(s.Iterations) > 0 {
		t.Errorf("cost %v, check %v, %d iterations", s.Cost(), s.Check, len(s.Iterations))
	}
}

func TestStepErrorsPointAtTheStep(t *testing.T) {
	for source, want := range map[string]string{
		"iterate; iterat 5": `step 2, "iterat 5": unknown step; did you mean "iterate"?`, "order 7": "from 1 to 6", "mesh": "mesh N to X",
		"method cheby": `"chebyshev"`, "method lsq": "lsq PIECES", "solve 5": "between 0 and 1", "solve nan": "solve [TOL]", "iterate -1": "whole number",
		"mesh 0,x": "not a number", "bound monotonic": "bound monotone", "refine 2": "write refine",
	} {
		if _, err := engine.ParseSteps(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a mention of %s", source, err, want)
		}
	}
}

func FuzzSteps(f *testing.F) {
	for _, seed := range []string{"mesh 5 to 1; order 3\niterate 2", "mesh 0,1e-300,2;iterate", "method lsq 2;adapt 4;bound 2", "solve 0.1 limit 2 # note", "mesh 2 to -1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		steps, _ := engine.ParseSteps(source)
		run := engine.NewRun(drift{})
		ctx, cancel := context.WithCancel(context.Background())
		defer cancel()
		run.Observe = func(s *engine.Snapshot) {
			if len(s.Iterations) > 20 || len(s.Scheme.Points) > 500 {
				cancel()
			}
		}
		for _, step := range steps {
			if again, err := engine.ParseSteps(step.String()); err != nil || len(again) != 1 {
				t.Fatalf("%q does not read back: %v", step, err)
			}
			_ = run.Apply(ctx, step)
			if b := run.Snapshot().Bounds(); !(b.Lower <= driftCost(1)+1e-11 && driftCost(1)-1e-11 <= b.Upper) {
				t.Fatalf("after %q the bounds are %v", step, b)
			}
		}
	})
}
