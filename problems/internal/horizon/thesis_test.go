package horizon_test

import (
	"math"
	"testing"

	"mdptui/problems/internal/modeltest"
)

// exampleCost is the true cost of the preset, which is the thesis's example.
const exampleCost = 25.85109799

func TestBothChecksOnTheExample(t *testing.T) {
	run := kinds.Open(t, "horizon")
	sampled, monotone := run.Do("mesh 21; order 2; iterate 25; bound 5"), run.Do("bound monotone")
	sampled.WantCost(exampleCost, 0)
	monotone.WantCost(exampleCost, 0)
	estimate, guarantee := sampled.Snapshot.Check, monotone.Snapshot.Check
	modeltest.WantNear(t, "δ⁻", estimate.DeltaMinus, 0.0315, 0.001)
	modeltest.WantNear(t, "δ⁺", estimate.DeltaPlus, 0.07, 0.01)
	modeltest.WantNear(t, "monotone δ", guarantee.DeltaPlus, 1.349, 0.001)
	if estimate.Guaranteed || !guarantee.Guaranteed {
		t.Error("only the monotone check is guaranteed")
	}
	if 5*estimate.StageCount.Margin() > estimate.Theorem.Margin() {
		t.Errorf("the stage count gives %v, theorem 3.2 %v", estimate.StageCount, estimate.Theorem)
	}
}

func TestEliminationMakesEveryStageContract(t *testing.T) {
	// The thesis rules out delays up to the first figure. The second is optimal at some time.
	const thesisCut, shortestOptimal = 1.78, 3.28
	run := kinds.Open(t, "horizon")
	s := run.Do("mesh 81; order 4; iterate 20; bound 5; eliminate").Snapshot
	cut := s.Cut.MinDelay
	if cut < thesisCut || cut > shortestOptimal || s.Check.N0 != 1 || s.Check.Alpha1 > 0.9235 {
		t.Errorf("d₀ %v, n₀ %v, α₁ %v", cut, s.Check.N0, s.Check.Alpha1)
	}
	if !(s.Check.FittedLoss < 0.83) {
		t.Errorf("the fitted policy may lose %v, more than the thesis's", s.Check.FittedLoss)
	}
	run.Do("solve 1e-8").WantCost(exampleCost, 1e-9)
	if run.Do("mesh 21; order 2; iterate 3; bound monotone").Snapshot.Check.Guaranteed {
		t.Error("a bound that rests on an estimated elimination is called guaranteed")
	}
}

func TestAdaptBreaksTheSplineWhereThePolicyJumps(t *testing.T) {
	run := kinds.Open(t, "horizon")
	even := run.Do("mesh 81; order 4; iterate 20; bound").Snapshot
	adapted := run.Do("adapt; iterate 10; bound").Snapshot
	breaks := adapted.Scheme.Breaks
	if len(breaks) != 2 || math.Abs(breaks[0]-0.5936) > 1e-3 || math.Abs(breaks[1]-4.6754) > 1e-4 {
		t.Errorf("breaks at %v", breaks)
	}
	points, margin := len(adapted.Scheme.Points), adapted.Bounds().Margin()
	if points != 81 || margin > even.Bounds().Margin()/100 {
		t.Errorf("%d points give ±%v, against ±%v", points, margin, even.Bounds().Margin())
	}
}

func TestATightToleranceNeedsFewPoints(t *testing.T) {
	solved := kinds.Open(t, "horizon").Do("solve 1e-8")
	solved.WantCost(exampleCost, 2e-10)
	points := len(solved.Snapshot.Scheme.Points)
	if points > 200 {
		t.Errorf("%d mesh points", points)
	}
}
