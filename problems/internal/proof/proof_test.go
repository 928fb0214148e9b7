package proof_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/problems/internal/modeltest"
)

const minimalRepair = `problem = "repair"
discount_rate = 0
replacement_cost = 10
failure_cost = 1
repair_cost = 0
lifetime = "weibull(shape=1.5, scale=100)"`

const uniformHorizon = `problem = "horizon"
horizon = 16
discount_rate = 0
replacement_cost = 26
failure_cost = 10
lifetime = "uniform(min=0, max=15)"`

const wearTie = `problem = "wear"
discount_rate = 0
replacement_cost = 100
failure_rate = 1
wear_step = 0.1
repair_cost = "1 + 1000*(s > 0.3)"`

// wantProved proves a model to a tolerance, and fails unless the bounds hold its true cost.
func wantProved(t *testing.T, spec model.Spec, tol, truth, slack float64) {
	t.Helper()
	result := modeltest.Start(t, spec).Do(fmt.Sprint("prove ", tol))
	result.WantCost(truth, slack)
	check := result.Snapshot.Check
	if !check.Guaranteed || !result.Snapshot.Converged() || check.Remark != "" {
		t.Errorf("%+v for\n%s", check, spec.TOML(false))
	}
}

func TestKnownCostsAreProved(t *testing.T) {
	wantProved(t, kinds.Preset(t, "repair"), 1e-9, 56.3387345, 1e-9)
	wantProved(t, kinds.Preset(t, "horizon"), 1e-6, 25.851098, 1e-9)
	wantProved(t, kinds.Preset(t, "wear"), 1e-6, 2.4763947, 1e-7)
	wantProved(t, kinds.Text(t, minimalRepair), 1e-6, 0.3/math.Cbrt(400), 0)
	wantProved(t, kinds.Text(t, uniformHorizon), 1e-5, 90.8142672, 1e-8)
	wantProved(t, kinds.Text(t, wearTie), 1e-6, 25.75, 0)
	ending := []string{"lifetime=hazard(1/(10 - t))", "repair_cost=none", "replacement_cost=1"}
	wantProved(t, kinds.Text(t, minimalRepair, ending...), 1e-6, (2+math.Sqrt(3))/10, 0)
	window := []string{
		"horizon=20", "discount_rate=0.05", "replacement_cost=100", "failure_cost=50",
		"lifetime=weibull(shape=2, scale=10)", "operating_cost=2000*(abs(t-7) < 0.005)",
	}
	wantProved(t, kinds.Text(t, uniformHorizon, window...), 1e-4, 280.0414, 2e-6)
}

func TestUnitsThatAreKeptForEver(t *testing.T) {
	ageless := kinds.Text(t, minimalRepair, "lifetime=exponential(mean=4)", "repair_cost=2")
	wantProved(t, ageless, 1e-6, 0.75, 0)
	wantProved(t, kinds.Text(t, minimalRepair, "lifetime=lognormal(mu=1, sigma=1)"), 1e-6, 0, 0)
	wantProved(t, kinds.Text(t, minimalRepair, "failure_cost=0", "discount_rate=0.1"), 1e-6, 0, 0)
}

func TestAwkwardOldAges(t *testing.T) {
	for _, settings := range [][]string{
		// A spike looks stiff, but an error made in it is not forgotten.
		{"repair_cost=none", "lifetime=hazard(0.05 + 30*exp(-((t - 6)/0.01)^2))", "failure_cost=14"},
		// Under a loose bound on the repair limit, an old unit is never replaced.
		{"repair_cost=uniform(min=0, max=1.5*sqrt(t))", "lifetime=hazard(min(0.05*t, 0.4))", "discount_rate=0.02"},
		// The hazard falls to 0, and the cost of a failure makes up for it.
		{"repair_cost=6", "lifetime=loglogistic(shape=5, scale=6)", "failure_cost=7 + 2*t"},
	} {
		spec := kinds.Text(t, minimalRepair, settings...)
		wantProved(t, spec, 1e-6, modeltest.Start(t, spec).Do("solve 1e-8").Cost(), 1e-8)
	}
}

func TestAHazardThatStartsInfinite(t *testing.T) {
	// Free failures are never forestalled, and n lives together are gamma of shape n/2.
	const horizon = 3
	units := 1.0
	for n := 1.0; n < 100; n++ {
		units += gammaChance(n/2, horizon)
	}
	settings := []string{
		"lifetime=gamma(shape=0.5, scale=1)", "failure_cost=0", modeltest.Set("horizon", horizon),
	}
	wantProved(t, kinds.Text(t, uniformHorizon, settings...), 1e-4, 26*units, 1e-12)
}

func TestCostsFromOtherStatesAreProved(t *testing.T) {
	for _, c := range []struct {
		spec   model.Spec
		states []float64
	}{
		{kinds.Preset(t, "repair"), []float64{0, 3, 500}},
		{kinds.Preset(t, "horizon"), []float64{0, 4.7, 10}},
		{kinds.Preset(t, "wear", "failure_rate=1 + 2*(s > 0.5)"), []float64{0, 0.2, 0.5, 1}},
		{kinds.Text(t, wearTie, "discount_rate=0.1"), []float64{0, 0.2, 0.25, 1}},
	} {
		proved := modeltest.Start(t, c.spec).Do("prove 1e-4")
		tight := modeltest.Start(t, c.spec).Do("solve 1e-8")
		for _, state := range c.states {
			bounds, ok := proved.Snapshot.ProveAt(context.Background(), []float64{state})
			truth := tight.At(state).Value
			if !ok || !modeltest.Holds(bounds, truth, 1e-7) || bounds.Margin() > 2e-4*truth {
				t.Errorf("%s at %v: %v, want %v", c.spec.Kind.Name, state, bounds, truth)
			}
		}
		if _, ok := tight.Snapshot.ProveAt(context.Background(), []float64{0}); ok {
			t.Error("a state's bounds were proved from an estimate")
		}
	}
}

func TestAFailedProofKeepsTheEstimateAndSaysWhy(t *testing.T) {
	result, err := kinds.Open(t, "repair").Try("solve; prove 1e-15")
	check := result.Snapshot.Check
	told := errors.Is(err, engine.ErrNotProved) && strings.Contains(check.Remark, "not proved: ")
	if !told || check.Guaranteed {
		t.Errorf("%v, with %+v", err, check)
	}
	result.WantCost(56.3387345, 1e-9)
}

// faulty solves one model while it claims to be another, as if its T had a fault.
type faulty struct {
	engine.Problem
	engine.Accelerator
	engine.Monotonic
	engine.Prover
}

func withFault(t *testing.T, preset, fault string) *engine.Run {
	t.Helper()
	right, wrong := kinds.Open(t, preset).Do("").Model, kinds.Open(t, preset, fault).Do("").Model
	return engine.NewRun(faulty{
		wrong, wrong.(engine.Accelerator), wrong.(engine.Monotonic), right.(engine.Prover),
	})
}

var truths = map[string]float64{"repair": 56.3387345, "horizon": 25.851098, "wear": 2.4763947}

func TestAFaultInTIsCaught(t *testing.T) {
	for _, c := range [][2]string{
		{"repair", "failure_cost=5.01"},
		{"repair", "operating_cost=t + exp(-t) - 0.1*(abs(t - 3) < 0.01)"},
		{"horizon", "defective=0.0501"},
		{"horizon", "operating_cost=0.1*(t + exp(-t)) + (abs(t - 5) < 0.01)"},
		{"wear", "wear_step=exponential(mean=0.1499)"},
		{"wear", "failure_rate=0.5 + 2*s + (abs(s - 0.4) < 0.001)"},
	} {
		run := withFault(t, c[0], c[1])
		err := run.Do(context.Background(), "solve")
		estimate := run.Snapshot().Bounds()
		if err != nil || modeltest.Holds(estimate, truths[c[0]], 0) {
			t.Fatalf("%v: the fault must first deceive the check: %v, %v", c, estimate, err)
		}
		_ = run.Do(context.Background(), "prove") // the proof may be too wide for the tolerance
		check := run.Snapshot().Check
		told := check.Guaranteed && strings.Contains(check.Remark, "contradicts")
		if !told || !modeltest.Holds(check.Cost, truths[c[0]], 1e-7) {
			t.Errorf("%v: %v, with the remark %q", c, check.Cost, check.Remark)
		}
	}
}

func TestTheMonotoneCheckIsGuaranteedOnlyIfTrue(t *testing.T) {
	const steps = "mesh 81; order 2; iterate 60; bound monotone"
	for preset, truth := range truths {
		for _, fault := range []string{"title=none", "replacement_cost=100"} {
			run := withFault(t, preset, fault)
			err := run.Do(context.Background(), steps)
			check := run.Snapshot().Check
			falsely := check.Guaranteed && !modeltest.Holds(check.Cost, truth, 0)
			needlessly := !check.Guaranteed && fault == "title=none"
			if err != nil || falsely || needlessly {
				t.Errorf("%s with %s: %v, %+v", preset, fault, err, check)
			}
		}
	}
}

func BenchmarkProve(b *testing.B) {
	for _, c := range [][2]string{
		{"repair", "1e-6"}, {"truck", "1e-6"}, {"horizon", "1e-4"}, {"horizon", "1e-6"},
		{"liner", "1e-6"}, {"wear", "1e-4"}, {"wear", "1e-6"},
	} {
		b.Run(c[0]+"/"+c[1], func(b *testing.B) {
			for b.Loop() {
				kinds.Open(b, c[0]).Do("prove " + c[1])
			}
		})
	}
}
