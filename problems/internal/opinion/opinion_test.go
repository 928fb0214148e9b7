package opinion_test

import (
	"flag"
	"fmt"
	"math"
	"strings"
	"testing"

	"mdptui/engine"
	"mdptui/problems/internal/horizon"
	"mdptui/problems/internal/modeltest"
	"mdptui/problems/internal/repair"
	"mdptui/problems/internal/wear"
)

var (
	models = flag.Int("models", 30, "how many random models of each problem to try")
	seed   = flag.Uint64("seed", 1983, "the seed of the random models")
	prove  = flag.Bool("prove", false, "also compare the proved bounds, and log the proofs that fail")
)

var kinds = modeltest.Kinds{horizon.Kind, repair.Kind, wear.Kind}

func TestHorizon(t *testing.T) { tryModels(t, drawHorizon) }
func TestRepair(t *testing.T)  { tryModels(t, drawRepair) }
func TestWear(t *testing.T)    { tryModels(t, drawWear) }

// subject is a random model, with a grid solver for it.
type subject interface {
	// file returns the model as a user would write it.
	file() string
	// compare solves it on a grid, and sets that against the product's results.
	// The grid's steps are divided by fineness.
	compare(r results, fineness int) []comparison
}

// results are what the product says of a model.
type results struct {
	solved modeltest.Result
	// rough are runs that aimed for less. Their bounds must hold all the same.
	rough []modeltest.Result
}

// comparison is a figure from the grid, and the interval in which the product puts it.
type comparison struct {
	what    string
	grid    float64
	product engine.Interval
	size    float64 // against which a difference is measured
}

// miss is how far the grid's figure is outside the product's interval, relative to the size.
func (c comparison) miss() float64 {
	return max(c.product.Lower-c.grid, c.grid-c.product.Upper, 0) / c.size
}

func tryModels(t *testing.T, draw func(dice) subject) {
	for number := range *models {
		t.Run(fmt.Sprint(number), func(t *testing.T) {
			d := newDice(*seed, number)
			m := draw(d)
			judge(t, m, consult(t, m, d))
		})
	}
}

// consult has the product solve a model, and bound it after a few steps on a coarse mesh.
func consult(t *testing.T, m subject, d dice) results {
	spec := kinds.Text(t, m.file())
	r := results{solved: modeltest.Start(t, spec).Do("solve")}
	if *prove {
		proved, err := modeltest.Start(t, spec).Try("prove 1e-4")
		if err != nil {
			t.Logf("%v\n%s", err, m.file())
		}
		r.rough = append(r.rough, proved)
	}
	steps := fmt.Sprintf("mesh %d; %s; iterate %d", oneOf(d, 2, 3, 9, 33),
		oneOf(d, "order 1", "order 2", "order 2", "order 4", "method monotone"), oneOf(d, 2, 30))
	run := modeltest.Start(t, spec)
	if _, err := run.Try(steps); err != nil { // a coarse mesh may diverge, and say so
		return r
	}
	for _, check := range []string{"bound", "bound monotone"} {
		if result, err := run.Try(check); err == nil {
			r.rough = append(r.rough, result)
		}
	}
	return r
}

// judge refines the grid until it agrees with the product. What is left
// on the finest grid must be explained by how much that grid still moves.
func judge(t *testing.T, m subject, r results) {
	const (
		agreement = 1e-5
		finest    = 16
		stillToGo = 3 // times the last change: enough for an error that goes as a square root
	)
	var coarser [][]comparison
	for fineness := 1; ; fineness *= 2 {
		comparisons := m.compare(r, fineness)
		var faults []string
		for i, c := range comparisons {
			allowed := agreement
			if fineness == finest {
				// An error need not shrink at every halving, where it comes from a kink.
				last, before := coarser[len(coarser)-1][i], coarser[len(coarser)-2][i]
				moved := max(math.Abs(c.grid-last.grid), math.Abs(last.grid-before.grid))
				allowed += stillToGo * moved / c.size
			}
			if !(c.miss() <= allowed) {
				faults = append(faults, fmt.Sprintf("%s is %v on the grid, outside %v by %.2g",
					c.what, c.grid, c.product, c.miss()))
			}
		}
		if len(faults) == 0 {
			return
		}
		if fineness == finest {
			t.Fatalf("%s\n%s\n%s", strings.Join(faults, "\n"), r.solved.Summary(), m.file())
		}
		coarser = append(coarser, comparisons)
	}
}

// costs compares the grid's optimal cost, and its price for the product's policy, with all bounds.
func (r results) costs(optimal, policy, size float64) []comparison {
	bounds := r.solved.Snapshot.Bounds()
	comparisons := []comparison{
		{"the cost", optimal, bounds, size},
		{"the cost of the stated policy", policy, bounds, size},
	}
	for _, rough := range r.rough {
		what := fmt.Sprint("the cost after ", rough.Snapshot.Steps)
		comparisons = append(comparisons, comparison{what, optimal, rough.Snapshot.Bounds(), size})
	}
	return comparisons
}

// costsAt compares the grid's cost from a state with all bounds there. The solved
// value must be close as well, since under the long-run criterion it has no bounds.
func (r results) costsAt(state, cost, size float64) []comparison {
	const near = 1e-4
	what := fmt.Sprint("the cost at ", state)
	value := r.solved.At(state).Value
	around := engine.Interval{Lower: value - near*size, Upper: value + near*size}
	comparisons := []comparison{{what + ", unbounded,", cost, around, size}}
	for _, result := range append([]modeltest.Result{r.solved}, r.rough...) {
		after := fmt.Sprint(what, " after ", result.Snapshot.Steps)
		comparisons = append(comparisons, comparison{after, cost, result.Band(result.At(state)), size})
	}
	return comparisons
}

// figureAt returns a figure of the advice at a state.
func (r results) figureAt(key string) func(state float64) float64 {
	adviser := r.solved.Adviser()
	return func(state float64) float64 {
		return modeltest.Figure(adviser([]float64{state}).Figures, key).Number
	}
}

// says reports whether the summary or a sentence on structure holds some words.
func (r results) says(words string) bool {
	return strings.Contains(r.solved.Summary()+strings.Join(r.solved.Structure(), " "), words)
}

// neverFalls compares the largest fall within some values with none at all.
func neverFalls(values []float64, size float64) comparison {
	highest, fall := math.Inf(-1), 0.0
	for _, v := range values {
		highest = max(highest, v)
		fall = max(fall, highest-v)
	}
	return comparison{what: "the fall of a cost that is said to rise", grid: fall, size: size}
}
