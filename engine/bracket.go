package engine

import (
	"context"
	"math"
	"slices"

	"mdptui/internal/num/numeric"
)

// The stage-count bound charges every stage the largest residual. On a cone
// that is found along kinks, which few stages come near, and which no mesh of
// an affordable size resolves. The bracket charges each stage only the residual
// near its own state: it solves the problem twice more, with that taken off
// every stage's cost, and with it added.

const (
	// bracketSafety multiplies the sampled residuals, whose peaks may lie between samples.
	bracketSafety = 2
	// bracketDecay is how a node's charge spreads to its neighbours. It is slow
	// enough that a cubic through the charges stays positive.
	bracketDecay = 0.35
)

// bracketed returns the snapshot with its bounds narrowed by the bracket, given the samples of its check.
func (s *Snapshot) bracketed(ctx context.Context, residuals extremes, tol float64) (*Snapshot, error) {
	d, check := s.Description, *s.Check
	for side, sign := range []float64{below: -1, above: 1} {
		charges := s.charges(residuals, side)
		for i := range charges {
			charges[i] *= sign
		}
		v, unsettled, err := s.fixedPoint(ctx, s.Scheme, charges, tol, func(Value) error { return nil })
		if err != nil {
			return nil, err
		}
		cost := d.cost(v)
		cost += sign * math.Abs(cost) * 2 * unsettled
		if side == below && cost < s.Cost() {
			check.Cost.Lower = max(check.Cost.Lower, cost)
		} else if side == above && cost > s.Cost() {
			check.Cost.Upper = min(check.Cost.Upper, cost)
		}
	}
	return s.withCheck(check), nil
}

// charges returns, for each node, a bound on one side of the residual around it.
func (s *Snapshot) charges(residuals extremes, side int) []float64 {
	axis, nodes := s.Scheme.Points, s.Description.nodes(s.Scheme)
	type key [8]int
	// sorted returns the key of mesh indices, which may be out of order.
	sorted := func(k key) key {
		slices.Sort(k[:s.Description.Dimension])
		return k
	}
	keys, rank := make([]key, len(nodes)), make(map[key]int, len(nodes))
	for i, node := range nodes {
		for j, x := range node {
			keys[i][j], _ = slices.BinarySearch(axis, x)
		}
		keys[i] = sorted(keys[i])
		rank[keys[i]] = i
	}
	// Errors that are not sampled are at least a little like the largest.
	charges := slices.Repeat([]float64{residuals.counted[side] / 300}, len(nodes))
	for i, x := range residuals.states {
		e := residuals.found[i]
		charge := bracketSafety * min(e.sides[side], 30*residuals.counted[side])
		for corner := 0; corner < 1<<len(x) && charge > 0; corner++ {
			var k key
			for j, age := range x {
				if k[j] = numeric.Locate(axis, age); age > axis[k[j]] {
					k[j] += corner >> j & 1
				}
			}
			at := rank[sorted(k)]
			charges[at] = max(charges[at], charge)
		}
	}
	for range 4 {
		for i, k := range keys {
			for j := range s.Description.Dimension {
				for _, step := range []int{-1, 1} {
					neighbour := k
					neighbour[j] += step
					if at, exists := rank[sorted(neighbour)]; exists {
						charges[i] = max(charges[i], bracketDecay*charges[at])
					}
				}
			}
		}
	}
	return charges
}
