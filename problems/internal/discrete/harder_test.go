package discrete_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"mdptui/engine"
	"mdptui/problems/internal/modeltest"
)

// stiffen makes a model hard to compute with: some of its moves very rare, and some of its actions
// very long or very dear.
func stiffen(random *rand.Rand, m smallModel, longest int64) smallModel {
	for _, choices := range m {
		for i := range choices {
			c, next := &choices[i], random.IntN(len(m))
			c.weights[next] *= []int64{1, 1e4, 1e9}[random.IntN(3)]
			c.duration *= []int64{1, 1, longest}[random.IntN(3)]
			if random.IntN(8) == 0 {
				c.costs[next] *= 1e9
			}
		}
	}
	return m
}

// drawTrial draws a criterion and a model for it, with its solution. It is nil if that is refused.
func drawTrial(
	t *testing.T, random *rand.Rand, draw func(finals int, discounted bool) smallModel,
) *trial {
	var drawn *trial
	switch random.IntN(3) {
	case 0:
		drawn = newTrial(t, draw(random.IntN(2), true), "discount_factor = 0.9990234375")
		drawn.solveBy(func(policy []int) []*big.Rat { return drawn.costOf(policy, byFactor(big.NewRat(1023, 1024))) })
	case 1:
		drawn = newTrial(t, draw(1, false), "")
		drawn.solveBy(func(policy []int) []*big.Rat { return drawn.costOf(policy, undiscounted) })
	default:
		drawn = newTrial(t, draw(0, false), "")
		drawn.solveBy(drawn.ratesOf)
	}
	if _, err := drawn.spec.Build(); err != nil {
		return nil
	}
	return drawn
}

// TestBoundsHoldOnStiffModels does not ask that they converge, since rounding may forbid it.
func TestBoundsHoldOnStiffModels(t *testing.T) {
	eachModel(t, func(t *testing.T, random *rand.Rand) {
		trial := drawTrial(t, random, func(finals int, discounted bool) smallModel {
			if discounted {
				return stiffen(random, drawModel(random, finals), 10)
			}
			return stiffen(random, drawModel(random, finals), 1e6)
		})
		if trial == nil {
			return
		}
		run := modeltest.Start(t, trial.spec)
		for _, steps := range someSteps {
			r, err := run.Try(steps)
			if err != nil && !errors.Is(err, engine.ErrNotConverged) {
				t.Fatal(err)
			}
			trial.check(steps, r)
		}
	})
}

// copied writes a model with many copies of each state. A move goes to any copy of its next state,
// so the table is large and tangled, and yet each copy has the cost of its original.
func (m smallModel) copied(random *rand.Rand, copies int) []byte {
	file := []byte("state,action,next,probability,cost,duration\n")
	name := func(state, number int) string {
		if number == 0 || m[state] == nil {
			return fmt.Sprint("s", state)
		}
		return fmt.Sprint("s", state, ".", number)
	}
	reach := []int{2, copies}[random.IntN(2)]
	for state, choices := range m {
		if choices == nil {
			file = fmt.Appendf(file, "s%d,a0,s%[1]d,1,0,1\n", state)
		}
		for number := range copies {
			for i, c := range choices {
				for next, weight := range c.weights {
					if weight > 0 {
						file = fmt.Appendf(file, "%s,a%d,%s,%s,%v,%d\n", name(state, number), i,
							name(next, (number+random.IntN(reach))%copies), c.chance(next),
							float64(c.costs[next])/10, c.duration)
					}
				}
			}
		}
	}
	return file
}

// TestBoundsHoldOnCopiedModels takes the exact solutions to sizes at which sweeps are used.
func TestBoundsHoldOnCopiedModels(t *testing.T) {
	eachModel(t, func(t *testing.T, random *rand.Rand) {
		trial := drawTrial(t, random, func(finals int, _ bool) smallModel { return drawModel(random, finals) })
		if trial == nil {
			return
		}
		trial.spec = withTable(t, trial.keys,
			trial.copied(random, 250/len(trial.smallModel)+random.IntN(100)))
		trial.cost = nil // since the copies of a state may take different actions
		run := modeltest.Start(t, trial.spec)
		for _, steps := range []string{"iterate 3; bound", "reset; solve"} {
			trial.check(steps, run.Do(steps))
		}
	})
}
