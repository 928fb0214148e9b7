package discrete_test

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/problems/internal/modeltest"
)

var models = flag.Int("tables.models", 60, "how many random models each criterion is tried on")

// negligible is over the error of the exact solver's long-run rates, and far under any rounding.
const negligible = 1e-25

// someSteps take a run through rough functions and exact ones, with and without elimination.
var someSteps = []string{
	"bound", "iterate; bound", "iterate 30; bound", "solve", "iterate 3; bound", "reset; solve 1e-7",
}

// eachModel runs a test on seeded random models.
func eachModel(t *testing.T, test func(t *testing.T, random *rand.Rand)) {
	for seed := range uint64(*models) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, rand.New(rand.NewPCG(seed, 16))) })
	}
}

// trial is a small model with its exact solution.
type trial struct {
	*testing.T
	smallModel
	keys string
	spec model.Spec
	// cost gives a policy's cost or rate from each state, and optimal is the least of those.
	cost    func(policy []int) []*big.Rat
	optimal []*big.Rat
}

func newTrial(t *testing.T, m smallModel, keys string) *trial {
	if last := len(m) - 1; m[last] == nil {
		keys += fmt.Sprintf("\nfinal = ['s%d']", last)
	}
	return &trial{T: t, smallModel: m, keys: keys, spec: actions(t, keys, m.rows()...)}
}

func (t *trial) solveBy(cost func(policy []int) []*big.Rat) {
	t.cost, t.optimal = cost, t.least(cost)
}

// isRefused reports whether the model is refused, and fails unless the loops of some actions are
// the cause. It also fails if a loop that gains is let through.
func (t *trial) isRefused(inLoop func(choice) bool) bool {
	_, err := t.spec.Build()
	loop := t.cheapestLoop(inLoop)
	switch {
	case err == nil && loop < -negligible:
		t.Fatalf("a loop that gains %v a step is let through in\n%s", loop, t.spec.TOML(false))
	case err != nil && strings.Contains(err.Error(), "no action ever") && t.optimal == nil:
	case err != nil && (loop > negligible || !strings.Contains(err.Error(), "costs nothing or less")):
		t.Fatalf("%v, though the cheapest loop costs %v, in\n%s", err, loop, t.spec.TOML(false))
	}
	return err != nil
}

func isInstant(c choice) bool { return c.duration == 0 }

func (t *trial) wantWithin(what string, bounds engine.Interval, truth *big.Rat) {
	t.Helper()
	misses := func(bound float64, side int) bool {
		if math.IsInf(bound, side) {
			return false
		}
		gap, _ := new(big.Rat).Sub(new(big.Rat).SetFloat64(bound), truth).Float64()
		return gap*float64(side) < -negligible
	}
	if misses(bounds.Lower, -1) || misses(bounds.Upper, 1) {
		t.Fatalf("%s: the bounds %v miss %s in\n%s", what, bounds, truth.FloatString(20),
			t.spec.TOML(false))
	}
}

// boundsAt returns the bounds on the cost or the rate from a state.
func boundsAt(r modeltest.Result, advice model.Advice) engine.Interval {
	if r.Snapshot.Description.Criterion != engine.Average {
		return r.Band(advice)
	}
	bound := func(key string, side int) float64 {
		if figure := modeltest.Figure(advice.Figures, key).Number; !math.IsNaN(figure) {
			return figure
		}
		return math.Inf(side)
	}
	return engine.Interval{Lower: bound("rate_lower", -1), Upper: bound("rate_upper", 1)}
}

// check fails unless a result's bounds hold at every state, and its policy loses no more than it says.
func (t *trial) check(steps string, r modeltest.Result) {
	t.Helper()
	if !r.Snapshot.Check.Guaranteed {
		t.Fatalf("%s: the bounds are not guaranteed", steps)
	}
	t.wantWithin(steps, r.Snapshot.Bounds(), t.optimal[0])
	policy := make([]int, len(t.smallModel))
	for state := range policy {
		advice := at(t, r, fmt.Sprint("s", state))
		t.wantWithin(fmt.Sprint(steps, ", at s", state), boundsAt(r, advice), t.optimal[state])
		_, _ = fmt.Sscanf(advice.Figures[0].Word, "a%d", &policy[state]) // a final state keeps 0
	}
	loss := r.Snapshot.Check.Loss
	if t.cost == nil || math.IsInf(loss, 1) {
		return
	}
	costs := t.cost(policy)
	if costs == nil {
		t.Fatalf("%s: the policy %v never ends in\n%s", steps, policy, t.spec.TOML(false))
	}
	for state, cost := range costs {
		t.wantWithin(steps+", the loss", engine.Interval{Upper: loss},
			new(big.Rat).Sub(cost, t.optimal[state]))
	}
}

// run checks the result of each of someSteps, and returns the run.
func (t *trial) run() modeltest.Run {
	run := modeltest.Start(t, t.spec)
	for _, steps := range someSteps {
		t.check(steps, run.Do(steps))
	}
	return run
}

// eliminate fails if that step drops an action whose exact price under v is the least, or if it
// keeps one that is clearly dearer and all must go.
func (t *trial) eliminate(run modeltest.Run, v []*big.Rat, discount discounter, allMustGo bool) {
	r, err := run.Try("eliminate")
	if err != nil && (allMustGo || !strings.Contains(err.Error(), "no action can be ruled out")) {
		t.Fatalf("%v in\n%s", err, t.spec.TOML(false))
	}
	dropped := strings.Join(r.Eliminated(), ";") + ";"
	for state, choices := range t.smallModel {
		for i, c := range choices {
			extra, _ := new(big.Rat).Sub(c.price(v, discount), v[state]).Float64()
			isDropped := strings.Contains(dropped, fmt.Sprintf("a%d in s%d;", i, state))
			if isDropped && extra <= negligible || !isDropped && allMustGo && extra > 0.01 {
				t.Fatalf("a%d in s%d costs %v extra, and these are dropped: %s\n%s",
					i, state, extra, dropped, t.spec.TOML(false))
			}
		}
	}
	for _, steps := range []string{"bound", "iterate; bound", "solve"} {
		t.check("eliminate; "+steps, run.Do(steps))
	}
}

func TestDiscountedBoundsHoldAgainstEveryPolicy(t *testing.T) {
	eachModel(t, func(t *testing.T, random *rand.Rand) {
		factor := []float64{0.25, 0.9, 0.999, 0.99999}[random.IntN(4)]
		discount := byFactor(new(big.Rat).SetFloat64(factor))
		trial := newTrial(t, drawModel(random, random.IntN(2)),
			fmt.Sprint("discount_factor = ", factor))
		trial.solveBy(func(policy []int) []*big.Rat { return trial.costOf(policy, discount) })
		if !trial.isRefused(isInstant) {
			trial.eliminate(trial.run(), trial.optimal, discount, true)
		}
	})
}

func TestTotalBoundsHoldAgainstEveryPolicy(t *testing.T) {
	eachModel(t, func(t *testing.T, random *rand.Rand) {
		trial := newTrial(t, drawModel(random, 1), "")
		trial.solveBy(func(policy []int) []*big.Rat { return trial.costOf(policy, undiscounted) })
		if !trial.isRefused(func(choice) bool { return true }) {
			trial.eliminate(trial.run(), trial.optimal, undiscounted, true)
		}
	})
}

func TestLongRunBoundsHoldAgainstEveryPolicy(t *testing.T) {
	eachModel(t, func(t *testing.T, random *rand.Rand) {
		trial := newTrial(t, drawModel(random, 0), "")
		trial.solveBy(trial.ratesOf)
		if trial.isRefused(isInstant) {
			return
		}
		var v []*big.Rat
		for _, rate := range trial.optimal {
			v = append(v, new(big.Rat).Quo(rate, faint))
		}
		trial.eliminate(trial.run(), v, faintly, false)
	})
}

func TestStageBoundsHoldAgainstBackwardInduction(t *testing.T) {
	eachModel(t, func(t *testing.T, random *rand.Rand) {
		factor, stages := []float64{0.5, 1}[random.IntN(2)], 1+random.IntN(8)
		discount := byFactor(new(big.Rat).SetFloat64(factor))
		keys := fmt.Sprintf("discount_factor = %v\nstages = %d", factor, stages)
		trial := newTrial(t, drawModel(random, random.IntN(2)), keys)
		trial.optimal = trial.backwards(stages, discount)
		r := trial.run().Do("eliminate; iterate; bound")
		trial.check("eliminate", r)
		for stage := 1; stage <= stages; stage++ {
			truth := trial.backwards(stages-stage+1, discount)[0]
			advice := at(t, r, fmt.Sprint("s0,", stage))
			trial.wantWithin(fmt.Sprint("stage ", stage), r.Band(advice), truth)
			var action int
			_, _ = fmt.Sscanf(advice.Figures[0].Word, "a%d", &action)
			price := trial.smallModel[0][action].price(trial.backwards(stages-stage, discount),
				discount)
			trial.wantWithin("the action's loss", engine.Interval{Upper: 1e-9}, price.Sub(price, truth))
		}
	})
}
