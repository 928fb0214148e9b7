package problems_test

import (
	"context"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"mdptui/internal/analysis/replay"
)

const horizonCost = 25.85109799

func TestThesisRunsGiveTheRecomputedValues(t *testing.T) {
	for name, tol := range map[string]float64{"horizon": 1e-7, "repair": 1e-7, "group": 1e-5} {
		script, err := replay.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		doc, want := open(t, name), recomputed(t, name, "value")
		if name == "horizon" { // the table has the side branch last
			want = slices.Concat(want[:25], want[35:], want[25:35])
		}
		for _, stage := range script.Stages {
			outcome, err := stage.Play(context.Background(), doc.Run)
			if err != nil {
				t.Fatal(err)
			}
			rows := doc.Run.Snapshot().Iterations
			for _, row := range rows[len(rows)-len(stage.Costs):] {
				wantNear(t, name+", "+stage.Title, row.Value, want[0], tol)
				want = want[1:]
			}
			if slices.ContainsFunc(outcome.Notes, func(note string) bool { return strings.HasSuffix(note, ": ") }) {
				t.Errorf("%s, %s: a difference has no explanation in %q", name, stage.Title, outcome.Notes)
			}
		}
		if len(want) > 0 {
			t.Errorf("%s: %d rows were not replayed", name, len(want))
		}
	}
}

func TestTheoremConstantsAreTheThesiss(t *testing.T) {
	for name, n0 := range map[string]float64{"horizon": 25, "repair": 9, "group": 14} {
		check := do(t, open(t, name), "solve").Check
		if check.N0 != n0 || check.Alpha1 != 0.5 {
			t.Errorf("%s: n₀ %v and α₁ %v, want %v and 0.5", name, check.N0, check.Alpha1, n0)
		}
	}
}

func TestBothChecksOnTheHorizonExample(t *testing.T) {
	doc := open(t, "horizon")
	sampled := do(t, doc, "mesh 21; order 2; iterate 25; bound 5")
	wantNear(t, "δ⁻", sampled.Check.DeltaMinus, 0.0315, 0.001)
	wantNear(t, "δ⁺", sampled.Check.DeltaPlus, 0.07, 0.01)
	monotone := do(t, doc, "bound monotone")
	wantNear(t, "monotone δ", monotone.Check.DeltaPlus, 1.349, 0.001)
	if sampled.Check.Guaranteed || !monotone.Check.Guaranteed {
		t.Error("only the monotone check is guaranteed")
	}
	if 5*sampled.Check.StageCount.Margin() > sampled.Check.Theorem.Margin() {
		t.Errorf("the stage count gives %v, theorem 3.2 %v", sampled.Check.StageCount, sampled.Check.Theorem)
	}
	wantInside(t, sampled, horizonCost, 0)
	wantInside(t, monotone, horizonCost, 0)
}

func TestEliminationReachesModelC(t *testing.T) {
	doc := open(t, "horizon")
	s := do(t, doc, "mesh 81; order 4; iterate 20; bound 5; eliminate")
	// The shortest optimal delay is 3.28, and must survive.
	if s.Cut.MinDelay < 1.78 || s.Cut.MinDelay > 3.28 || s.Check.N0 != 1 || s.Check.Alpha1 > 0.9235 {
		t.Errorf("d₀ %v, n₀ %v, α₁ %v", s.Cut.MinDelay, s.Check.N0, s.Check.Alpha1)
	}
	if !(s.Check.FittedLoss < 0.83) {
		t.Errorf("the fitted policy may lose %v, more than the thesis's", s.Check.FittedLoss)
	}
	wantInside(t, do(t, doc, "solve 1e-8"), horizonCost, 1e-9)
	if s = do(t, doc, "mesh 21; order 2; iterate 3; bound monotone"); s.Check.Guaranteed {
		t.Error("a bound that rests on an estimated elimination is called guaranteed")
	}
}

func TestAdaptBreaksTheSplineAtThePolicysJumps(t *testing.T) {
	doc := open(t, "horizon")
	even := do(t, doc, "mesh 81; order 4; iterate 20; bound")
	adapted := do(t, doc, "adapt; iterate 10; bound")
	if breaks := adapted.Scheme.Breaks; len(breaks) != 2 || math.Abs(breaks[0]-0.5936) > 1e-3 || math.Abs(breaks[1]-4.6754) > 1e-4 {
		t.Errorf("breaks at %v", breaks)
	}
	if len(adapted.Scheme.Points) != 81 || adapted.Bounds().Margin() > even.Bounds().Margin()/100 {
		t.Errorf("%d points give ±%v, against ±%v", len(adapted.Scheme.Points), adapted.Bounds().Margin(), even.Bounds().Margin())
	}
}

func TestTightToleranceNeedsFewPoints(t *testing.T) {
	s := do(t, open(t, "horizon"), "solve 1e-8")
	if wantInside(t, s, horizonCost, 2e-10); len(s.Scheme.Points) > 200 {
		t.Errorf("%d mesh points", len(s.Scheme.Points))
	}
}

func TestPlainIterationFindsTheLongRunRate(t *testing.T) {
	for name, want := range map[string]float64{"repair": 6.86486749, "group": 1.128395} {
		s := do(t, open(t, name, "discount_rate=0"), "order 4; iterate 30; bound")
		wantInside(t, s, want, 1e-6)
		wantNear(t, name, s.Cost(), want, 1e-4*want)
	}
}

func TestResultsDoNotDependOnTheNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, name := range []string{"horizon", "group"} {
		runtime.GOMAXPROCS(1)
		one := do(t, open(t, name), "iterate 3; solve")
		runtime.GOMAXPROCS(4)
		if many := do(t, open(t, name), "iterate 3; solve"); one.Cost() != many.Cost() || *one.Check != *many.Check {
			t.Errorf("%s: %v in %v on one core, %v in %v on several", name, one.Cost(), one.Bounds(), many.Cost(), many.Bounds())
		}
	}
}

func TestStepsWithoutMeaningSayWhy(t *testing.T) {
	for _, c := range [][]string{
		{"repair", "iterate; eliminate", "tends to 0"},
		{"wear", "iterate; eliminate", "repair limit"},
		{"group", "method chebyshev", "one variable"},
		{"group", "iterate; bound monotone", "unbounded"},
		{"group", "mesh 5000", "limit"},
		{"discrete", "refine", "no mesh"},
		{"horizon", "mesh 5 to 11", "end at 10"},
		{"horizon", "mesh 1,2,10", "start at 0"},
		{"horizon", "method lsq 30", "mesh points"},
		{"horizon", "eliminate", "too wide"},
		{"horizon", "undo", "no earlier step"},
		{"repair", "iterate 5; bound monotone", "hazard falls", "lifetime=lognormal(mu=2, sigma=0.5)"},
	} {
		if err := open(t, c[0], c[3:]...).Run.Do(context.Background(), c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s, %s: got %v, want a mention of %q", c[0], c[1], err, c[2])
		}
	}
}
