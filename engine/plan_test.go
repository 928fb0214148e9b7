package engine_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"mdptui/engine"
)

// halving has no mesh. Each plan halves the bounds around a cost of 100, down to a least width.
type halving struct{ least float64 }

func (halving) Describe() engine.Description {
	return engine.Description{Criterion: engine.Discounted, Meshless: true, Tolerance: 1e-2}
}

func (halving) Bellman(engine.Value, float64) engine.Operator { return nil }

func (h halving) Plan(_ context.Context, last *engine.Plan, _ float64) (engine.Plan, error) {
	margin := 16.0
	if last != nil {
		margin = last.Rule[0] / 2
	}
	plan := engine.Plan{Rule: []float64{margin}, Cost: 100, Bounds: engine.Interval{Lower: 100 - margin, Upper: 100 + margin}}
	if margin <= h.least {
		plan.Limit = "the gap is in the lower bound"
	}
	return plan, nil
}

func TestAPlanIsAResultLikeAnyOther(t *testing.T) {
	s := do(t, engine.NewRun(halving{}), "solve")
	if !s.Converged() || s.Cost() != 100 || len(s.Iterations) != 5 || s.Check.Loss != 2 || !math.IsNaN(s.At(nil)) {
		t.Errorf("cost %v in %v after %d plans", s.Cost(), s.Bounds(), len(s.Iterations))
	}
	resumed, err := engine.ResumeRun(halving{}, *s)
	if err != nil {
		t.Fatal(err)
	}
	if finer := do(t, resumed, "solve 5e-3"); len(finer.Iterations) != 6 {
		t.Errorf("carrying on took %d plans in all, want 6", len(finer.Iterations))
	}
}

func TestAPlanThatFallsShortSaysWhy(t *testing.T) {
	run := engine.NewRun(halving{least: 4})
	err := run.Do(context.Background(), "solve")
	if s := run.Snapshot(); !errors.Is(err, engine.ErrNotConverged) || s.Bounds().Margin() != 4 || !strings.Contains(s.Shortfall, "lower bound") {
		t.Errorf("%v, with the bounds %v", err, s.Bounds())
	}
}

func TestAStepThatNeedsAMeshSaysSo(t *testing.T) {
	for _, step := range []string{"iterate", "mesh 5", "adapt", "bound", "eliminate"} {
		if err := engine.NewRun(halving{}).Do(context.Background(), step); err == nil || !strings.Contains(err.Error(), "needs a mesh") {
			t.Errorf("%s: %v", step, err)
		}
	}
}

// hasty has a first plan that is narrow enough, but early.
type hasty struct{ halving }

func (h hasty) Plan(ctx context.Context, last *engine.Plan, tol float64) (engine.Plan, error) {
	plan, err := h.halving.Plan(ctx, last, tol)
	plan.Early = last == nil
	return plan, err
}

func TestSolveGoesOnPastAnEarlyPlan(t *testing.T) {
	s := do(t, engine.NewRun(hasty{}), "solve 0.5")
	if len(s.Iterations) != 2 {
		t.Errorf("it took %d plans, want 2", len(s.Iterations))
	}
}
