package problems_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"mdptui/internal/model"
	"mdptui/problems"
)

// actions writes a discrete model from rows of "state name cost duration next".
func actions(header string, rows ...string) []byte {
	file := strings.Builder{}
	file.WriteString("problem = 'discrete'\n" + header + "\n")
	for _, row := range rows {
		cells := strings.SplitN(row, " ", 5)
		fmt.Fprintf(&file, "[[action]]\nstate = %q\nname = %q\ncost = %s\nduration = %q\nnext = { %s }\n", cells[0], cells[1], cells[2], cells[3], cells[4])
	}
	return []byte(file.String())
}

func parse(t tester, file []byte) model.Spec {
	spec, err := problems.Catalogue().Parse(file)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return spec
}

// TestDiscreteBoundsHoldAgainstEveryPolicy enumerates the policies of small models, some of whose actions take no time.
func TestDiscreteBoundsHoldAgainstEveryPolicy(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const n = 4
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		rate := math.Pow(10, -4*random.Float64())
		var rows []string
		var costs, discounts, chances [n][2]float64
		var targets [n][2]int
		for i := range 2 * n {
			state, a := i/2, i%2
			duration, cost, target := 3*random.Float64(), 10*random.NormFloat64(), random.IntN(n-1)
			if a == 1 && state < n-1 && random.IntN(2) == 0 { // an instant action only leads onward, so it can have any cost
				duration, target = 0, state+1+random.IntN(n-1-state)
			}
			costs[state][a], discounts[state][a], chances[state][a], targets[state][a] = cost, math.Exp(-rate*duration), random.Float64(), target
			next := fmt.Sprintf("s%d = %v, s%d = %v", target, chances[state][a], n-1, 1-chances[state][a])
			if target == n-1 {
				next = fmt.Sprintf("s%d = 1", n-1)
			}
			rows = append(rows, fmt.Sprintf("s%d a%d %v %v %s", state, a, cost, duration, next))
		}
		truth := math.Inf(1)
		for policy := range 1 << n {
			system, paid := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
			for state := range n {
				a := policy >> state & 1
				row := system.RawRowView(state)
				row[state]++
				row[targets[state][a]] -= discounts[state][a] * chances[state][a]
				row[n-1] -= discounts[state][a] * (1 - chances[state][a])
				paid.SetVec(state, costs[state][a])
			}
			if paid.SolveVec(system, paid) == nil {
				truth = min(truth, paid.AtVec(0))
			}
		}
		doc := start(t, parse(t, actions(set("discount_rate", rate), rows...)))
		for _, steps := range []string{"iterate; bound", "iterate 50; bound", "solve", "eliminate; reset; solve 1e-7; eliminate; iterate; bound"} {
			s := do(t, doc, steps)
			if wantInside(t, s, truth, 1e-9); !s.Check.Guaranteed {
				t.Errorf("%s: the bounds are not guaranteed", steps)
			}
		}
		if dropped := len(doc.Run.Snapshot().Cut.Dropped); dropped != n {
			t.Errorf("%d actions were eliminated, want %d", dropped, n)
		}
	})
}

func TestLoopsOfInstantActionsMustCost(t *testing.T) {
	loop := func(there, back string) []byte {
		return actions("discount_factor = 0.9", "a look "+there+" 0 b = 1", "a wait 5 1 a = 1", "b back "+back+" 0 a = 1", "b wait 1 1 b = 1")
	}
	wantInside(t, do(t, start(t, parse(t, loop("-2", "2.5"))), "solve"), 8, 1e-12)
	for _, costs := range [][2]string{{"0", "0"}, {"-2", "2"}, {"1", "-3"}} {
		if _, err := problems.Parse(loop(costs[0], costs[1])); err == nil || !strings.Contains(err.Error(), "loop of actions that takes no time") {
			t.Errorf("a loop that costs %v: %v", costs, err)
		}
	}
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
	} {
		if _, err := problems.Parse(actions("discount_rate = 0.1", row)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a mention of %q", row, err, want)
		}
	}
}

// large has 10,000 states and 100,000 transitions: a slow drift along a chain, or jumps anywhere.
func large(chain bool, factor float64) []byte {
	const n = 10_000
	random := rand.New(rand.NewPCG(1, 2))
	var rows []string
	for state := range n {
		for a := range 2 {
			var next []string
			for j := range 5 {
				target := random.IntN(n/5) + j*n/5
				if chain {
					target = min(max(state-2-a, 0), n-5) + j
				}
				next = append(next, fmt.Sprintf("s%d = 0.2", target))
			}
			rows = append(rows, fmt.Sprintf("s%d a%d %v 1 %s", state, a, 1+float64(state)/n+float64(a)*random.Float64()/5, strings.Join(next, ", ")))
		}
	}
	return actions(set("discount_factor", factor), rows...)
}

func TestLargeDiscreteModelsConverge(t *testing.T) {
	for _, chain := range []bool{false, true} {
		if err := start(t, parse(t, large(chain, 0.9999))).Run.Do(context.Background(), "solve"); err != nil {
			t.Errorf("chain %v: %v", chain, err)
		}
	}
}
