package discrete_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"mdptui/engine"
	"mdptui/internal/analysis/simulate"
	"mdptui/internal/model"
	"mdptui/problems/internal/modeltest"
)

// wantSimulated fails unless the simulated policy costs what was computed, and no rule costs less.
func wantSimulated(t *testing.T, r modeltest.Result) (rules []string) {
	t.Helper()
	contest, err := r.Contest()
	if err != nil {
		t.Fatal(err)
	}
	contest.Effort /= 20
	results, err := simulate.Compare(context.Background(), contest, 1)
	if err != nil {
		t.Fatal(err)
	}
	modeltest.WantNear(t, "the simulated cost", results[0].Cost, r.Cost(), 4*results[0].Stderr)
	if results[0].Stderr > 0.05*math.Abs(r.Cost()) {
		t.Errorf("a standard error of %v checks little", results[0].Stderr)
	}
	for _, rule := range results[1:] {
		if !(rule.Cost >= r.Cost()-4*rule.Stderr) {
			t.Errorf("%s costs %v ± %v, under the optimum %v", rule.Name, rule.Cost, rule.Stderr,
				r.Cost())
		}
		rules = append(rules, rule.Name)
	}
	return rules
}

func TestEachCriterion(t *testing.T) {
	for _, c := range []struct {
		name      string
		criterion engine.Criterion
		cost      float64
		actions   string
	}{
		{"average", engine.Average, 1, "good=run; worn=service; failed=rebuild"},
		{"stages", engine.Total, 4.49984, "good=run; worn=service; failed=rebuild"},
		{"final", engine.Total, 5, "broken=patch; done=stop"},
		{"cost-by-outcome", engine.Discounted, -0.1 / 0.118, "up=run; down=mend"},
		{"table", engine.Discounted, 81.0219824, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			spec := sample(t, "discrete-"+c.name)
			r := solve(t, spec)
			r.WantCost(c.cost, 1e-9)
			if got := r.Snapshot.Description.Criterion; got != c.criterion {
				t.Errorf("the criterion is %s", got)
			}
			if c.actions != "" {
				wantActions(t, r, "actions", c.actions)
			}
			if c.cost > 0 {
				wantSimulated(t, r)
			}
			plain := modeltest.Start(t, spec).Do("iterate 800; bound")
			if plain.WantCost(c.cost, 1e-9); !plain.Snapshot.Converged() {
				t.Errorf("plain iterations leave the bounds at %v", plain.Snapshot.Bounds())
			}
		})
	}
}

// TestASmallCostBesideLargeOnes has a factor so near 1 that the rounding of the dear state's value
// would, at every stage, be more than the tolerance of the start's.
func TestASmallCostBesideLargeOnes(t *testing.T) {
	const factor = 0.99999
	run := modeltest.Start(t, actions(t, fmt.Sprint("discount_factor = ", factor),
		"new fit 2 1 sound = 1", "new neglect 0 1 ruined = 1", "sound run 0 1 sound = 1", "ruined run 50 1 ruined = 1"))
	for _, steps := range []string{"solve", "bound", "eliminate"} {
		r := run.Do(steps)
		if r.WantCost(2, 0); !r.Snapshot.Converged() {
			t.Errorf("%s leaves the bounds at %v", steps, r.Snapshot.Bounds())
		}
	}
}

func TestPlainIterationsSettleOnPeriodicChains(t *testing.T) {
	for want, rows := range map[float64][]string{
		2:   {"a go 1 1 b = 1", "b go 3 1 a = 1"},
		0.8: {"a look 1 0 b = 1", "b go 1 2 c = 1", "c go 2 3 a = 1"},
		4:   {"a toss 9 1 b = 0.5, d = 0.5", "b go 0 1 c = 1", "c go 2 1 b = 1", "d stay 7 1 d = 1"},
	} {
		r := modeltest.Start(t, actions(t, "", rows...)).Do("iterate 300; bound")
		if r.WantCost(want, 1e-15); !r.Snapshot.Converged() {
			t.Errorf("the bounds on %v stay at %v", want, r.Snapshot.Bounds())
		}
		wantSimulated(t, r)
	}
}

func TestTheResultSaysWhereTheRateDiffers(t *testing.T) {
	r := solve(t, actions(t, "time_unit = 'days'",
		"new risk 0 1 good = 0.5, bad = 0.5", "new settle 0 1 fair = 1", "new wait 4 1 new = 1",
		"good stay 1 1 good = 1", "bad stay 9 2 bad = 1", "fair stay 3 1 fair = 1"))
	r.WantCost(2.75, 0)
	wantActions(t, r, "actions", "new=risk; good=stay; bad=stay; fair=stay")
	wantWords(t, r.Snapshot.Check.Remark, `start state, "new"`, "3 other states",
		`1 from "good" and 4.5 from "bad"`)
	wantWords(t, at(t, r, "bad").Sentence, "from here is 4.5 per day")
	if relative := at(t, r, "bad").Value; !math.IsNaN(relative) {
		t.Errorf("a state with another rate costs %v more than the start", relative)
	}
	wantWords(t, fmt.Sprint(r.PolicyChart(context.Background(), 0).Table), "rate", "[fair stay 3 ")
	wantSimulated(t, r)

	if remark := kinds.Solve(t, "taxicab").Snapshot.Check.Remark; remark != "" {
		t.Errorf("one rate gets the remark %q", remark)
	}
}

// TestRandomDurations has one action, so that the cost follows from the duration's law alone.
func TestRandomDurations(t *testing.T) {
	for duration, want := range map[string]struct{ mean, discount float64 }{
		"exponential(mean=2)":    {2, 1 / 1.2},
		"gamma(shape=3,scale=2)": {6, math.Pow(1.2, -3)},
		"uniform(min=1,max=3)":   {2, (math.Exp(-0.1) - math.Exp(-0.3)) / 0.2},
		"weibull(shape=2,scale=4)": {
			2 * math.SqrtPi, 1 - 0.2*math.SqrtPi*math.Exp(0.04)*math.Erfc(0.2),
		},
		"weibull(shape=0.5,scale=1)": {
			2, math.Sqrt(2.5*math.Pi) * math.Exp(2.5) * math.Erfc(math.Sqrt(2.5)),
		},
	} {
		row := "a go 1 " + duration + " a = 1"
		solve(t, actions(t, "", row)).WantCost(1/want.mean, 1e-15)
		modeltest.Start(t, actions(t, "discount_rate = 0.1", row)).Do("solve 1e-9").
			WantCost(1/(1-want.discount), 1e-14)
	}
	for _, duration := range []string{
		"lognormal(mu=0,sigma=2)", "loglogistic(shape=1.5,scale=3)", "gompertz(shape=0.01,rate=2)",
		"normal(mean=5,sd=0.01)", "weibull(shape=50,scale=1,location=3)",
	} {
		for _, keys := range []string{"", "discount_rate = 1e-6", "discount_rate = 3"} {
			modeltest.Start(t, actions(t, keys, "a go 1 "+duration+" a = 1")).Do("solve 1e-8")
		}
	}
	wantSimulated(t, kinds.Solve(t, "discrete", "discount_rate=0"))
}

func TestLoopsOfInstantActionsMustCost(t *testing.T) {
	loop := func(keys, there, back string) model.Spec {
		return actions(t, keys,
			"a look "+there+" 0 b = 1", "a wait 5 1 a = 1", "b back "+back+" 0 a = 1", "b wait 1 1 b = 1")
	}
	solve(t, loop("discount_factor = 0.9", "-2", "2.5")).WantCost(8, 1e-12)
	solve(t, loop("", "-2", "2.5")).WantCost(1, 0)
	for _, keys := range []string{"discount_factor = 0.9", ""} {
		for _, costs := range [][2]string{{"0", "0"}, {"-2", "2"}, {"1", "-3"}} {
			modeltest.WantRefusal(t, loop(keys, costs[0], costs[1]),
				"loop of actions that takes no time")
		}
	}
}

func TestLoopsOnTheWayToAFinalState(t *testing.T) {
	loop := func(there, back string) model.Spec {
		return actions(t, "final = ['done']",
			"a go "+there+" 1 b = 1", "a end 5 1 done = 1", "b back "+back+" 1 a = 1", "b end 2 1 done = 1")
	}
	solve(t, loop("-2", "2.5")).WantCost(0, 0)
	modeltest.WantRefusal(t, loop("-2", "2"),
		`"go" in state "a": it is part of a loop that can go on for ever`)
	modeltest.WantRefusal(t, loop("1", "-3"), `"back" in state "b": it is part of a loop`)

	r := solve(t, loop("0", "0"))
	r.WantCost(2, 0)
	wantActions(t, r, "actions", "a=go; b=end; done=stop")
	wantWords(t, strings.Join(r.Model.(model.Cautious).Warnings(), " "), `From state "a"`,
		"for ever at no cost")
	if rules := fmt.Sprint(wantSimulated(t, r)); strings.Contains(rules, "always back") {
		t.Errorf("a rule that never ends is among %s", rules)
	}

	trap := actions(t, "final = ['done']", "a go 1 1 done = 0.9, lost = 0.1", "lost stay 0 1 lost = 1")
	modeltest.WantRefusal(t, trap,
		`in state "lost": from this state no action ever leads to a final state`)
}

func TestFinalStatesWithADiscountOrStages(t *testing.T) {
	discounted := solve(t, sample(t, "discrete-final", "discount_factor=0.5"))
	discounted.WantCost(3/(1-0.2), 1e-15)
	staged := solve(t, sample(t, "discrete-final", "stages=2"))
	staged.WantCost(3+0.4*3, 1e-15)
	for _, r := range []modeltest.Result{discounted, staged} {
		wantSimulated(t, r)
		wantWords(t, at(t, r, "done").Sentence, "is final")
		if !math.IsNaN(r.Rate()) {
			t.Errorf("costs that end are given as %v per unit time", r.Rate())
		}
	}
}

func TestThePolicyByStage(t *testing.T) {
	r := solve(t, sample(t, "discrete-stages"))
	wantActions(t, r, "by_stage", "good=run; worn=service at stages 1-5, run at 6; failed=rebuild")
	wantWords(t, at(t, r, "worn, stage=6").Sentence, "at stage 6 of 6: run")
	for _, typed := range []string{"worn,0", "worn,7", "worn,x"} {
		_, err := model.ParseState(r.Model, typed)
		wantWords(t, fmt.Sprint(err), "from 1 to 6")
	}
	wantWords(t, fmt.Sprint(r.PolicyChart(context.Background(), 0).Table.Rows),
		"[worn 1-5 service 9.5008] [worn 6 run 2]")
	grid, _ := r.Grid()
	wantWords(t, fmt.Sprint(grid.Header, len(grid.States), grid.Write(grid.States[16])),
		"[state stage] 18 [worn 6]")
	line, _ := r.Line(1)
	wantWords(t, fmt.Sprint(r.Choices(line.State(1)).Table.Rows), "[run 2 0 best] [service 6 4 ]")
}

func TestAnotherStartState(t *testing.T) {
	solve(t, sample(t, "discrete-cost-by-outcome", "start=down")).WantCost(5-0.9*0.1/0.118, 1e-14)
}

func TestEliminatedActionsAreNamed(t *testing.T) {
	r := kinds.Open(t, "discrete").Do("solve; eliminate")
	wantWords(t, strings.Join(r.Eliminated(), ", "),
		"replace in good, run in noisy, replace in noisy, run in loose")
	wantWords(t, r.Summary(), "noisy: inspect")
}

func TestACutThatLeavesNoPolicyIsIgnored(t *testing.T) {
	built := kinds.Solve(t, "taxicab").Model
	restricted := built.(engine.Eliminator).Restrict(engine.Cut{Dropped: []int{0, 1, 2}})
	run := engine.NewRun(restricted)
	if err := run.Do(context.Background(), "solve"); err != nil {
		t.Fatal(err)
	}
	modeltest.WantNear(t, "the cost", run.Snapshot().Cost(), -1588.0/119, 1e-12)
}

func TestBadActionsAreNamed(t *testing.T) {
	for row, want := range map[string]string{
		"good run 1 1 good = 0.9":               `"run" in state "good": the probabilities sum to 0.9`,
		"good run 1 1 godo = 1":                 `did you mean "good"`,
		"good run 1 -1 good = 1":                "duration: it is negative",
		"good run 1 0 good = 1":                 "lets time pass",
		"good run 1 weibul(shape=1) good = 1":   `did you mean "weibull"`,
		"good run nan 1 good = 1":               "cost:",
		"good run 1 1 good = 1.5, other = -0.5": "other",
		"good run {godo=1} 1 good = 1":          `cost: "godo" is not one of the next states`,
		"good run {good='x'} 1 good = 1":        "cost: good:",
		"good run {good=1} 1 good = 0.5, b=0.5": `cost: it lacks the next state "b"`,
	} {
		modeltest.WantRefusal(t, actions(t, "discount_rate = 0.1", row), want)
	}
	modeltest.WantRefusal(t, actions(t, "", "a go 1 loglogistic(shape=1,scale=1) a = 1"),
		"mean is not finite")
}

func TestBadKeysAreNamed(t *testing.T) {
	for keys, want := range map[string]string{
		"discount_factor = 1.1":                    "discount_factor: 1.1 is not allowed",
		"discount_factor = 0.9\ndiscount_rate = 0": "only one of them",
		"final = ['wron']":                         `final: the table has no state "wron"; did you mean "worn"?`,
		"final = ['good']":                         `start: the start state "good" is final`,
		"start = 'god'":                            `start: the table has no state "god"`,
		"stages = 0":                               "stages: 0 is not allowed",
		"stages = 6000000":                         "give 5000000 stages at most",
		"table = 'moves.csv'":                      "table: the model has actions of its own too",
	} {
		modeltest.WantRefusal(t,
			actions(t, keys, "good run 1 1 worn = 1", "worn mend 1 1 good = 1"), want)
	}
	modeltest.WantRefusal(t, actions(t, ""), "the model has no actions")
	loop := []byte("state,action,next,probability,cost\na,end,z,1,0\na,gain,a,1,-1\n")
	modeltest.WantRefusal(t, withTable(t, "final = ['z']", loop),
		`table: moves.csv: line 3, "gain" in state "a"`)
}
