package discrete

import (
	"context"
	"math"
	"slices"

	"mdptui/internal/num/numeric"
)

// chain is a policy, with its moves between nearby states as a factorised matrix.
type chain struct {
	policy []*action
	half   int
	matrix numeric.Banded
}

func span(a *action, i int) int { return max(int(a.next[i])-a.state, a.state-int(a.next[i])) }

func newChain(policy []*action) chain {
	c := chain{policy: policy}
	// A move is nearby if the band that holds it is cheap to factorise.
	nearby := min(int(math.Sqrt(2e8/float64(len(policy)))), len(policy))
	counts := make([]int, nearby+1)
	for _, a := range policy {
		for i := range a.next {
			if distance := span(a, i); distance <= nearby {
				if counts[distance]++; counts[distance] > len(policy)/100 {
					c.half = max(c.half, distance)
				}
			}
		}
	}
	c.matrix = numeric.NewBanded(len(policy), c.half)
	for state, a := range policy {
		c.matrix.Add(state, state, 1)
		for i, next := range a.next {
			if span(a, i) <= c.half {
				c.matrix.Add(state, int(next), -a.discount*a.chances[i])
			}
		}
	}
	c.matrix.Factorise()
	return c
}

// solve sets image to v plus the correction that the nearby moves call for.
func (c chain) solve(image, v []float64) {
	for state, a := range c.policy {
		image[state] = a.value(v) - v[state]
	}
	c.matrix.Solve(image)
	for state := range image {
		image[state] += v[state]
	}
}

// evaluate makes v the policy's cost, until a sweep moves it by less than precision times the cost of a stage.
// A sweep solves exactly for the moves between nearby states, then passes over
// all moves in both directions. Anderson's mixing removes the slow modes that are left.
// It uses up the sweeps that it makes.
func evaluate(ctx context.Context, policy []*action, v []float64, precision float64, sweeps *int) error {
	lost := 1.0
	for _, a := range policy {
		if !a.instant() {
			lost = min(lost, a.lost)
		}
	}
	mixer, image := numeric.Anderson{Memory: 30}, make([]float64, len(v))
	chain := newChain(policy)
	least, stalls := math.Inf(1), 0
	for ; *sweeps > 0; *sweeps-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		chain.solve(image, v)
		for state, a := range policy {
			image[state] = a.solveFor(image)
		}
		for state, a := range slices.Backward(policy) {
			image[state] = a.solveFor(image)
		}
		moved, size := 0.0, 0.0
		for i := range v {
			moved, size = max(moved, math.Abs(image[i]-v[i])), max(size, math.Abs(image[i]))
		}
		if stalls++; moved < 0.99*least {
			least, stalls = moved, 0
		}
		if stalls > mixer.Memory && mixer.Memory*len(v) < 2_000_000 { // restarts are losing the slow modes
			mixer.Memory *= 2
		}
		if moved <= size*max(precision*lost, 1e-15) || stalls > 2*mixer.Memory || stalls > 3 && moved < size*min(1e-14/lost, 1e-10) {
			copy(v, image)
			break
		}
		mixer.Next(v, image)
	}
	return nil
}
