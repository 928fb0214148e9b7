package engine

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mdptui/internal/num/numeric"
)

// The stage-count bound charges every stage the largest residual. On a cone
// that is found along kinks, which few stages come near, and which no mesh of
// an affordable size resolves. The bracket charges each stage only the residual
// near its own state: it solves the problem twice more, with that taken off
// every stage's cost, and with it added.

const (
	// bracketSafety multiplies the sampled residuals, whose peaks may lie between
	// samples, and the error that is left in each of the two solutions.
	bracketSafety = 2
	// bracketDecay is how a node's charge spreads to its neighbours. It is slow
	// enough that a cubic through the charges stays positive.
	bracketDecay = 0.35
	// spreadRounds is how many nodes far it spreads.
	spreadRounds = 4
	// Every node is charged at least the largest residual over leastChargeRatio, for the errors that no sample saw.
	leastChargeRatio = 300
	// A rare state's residual may be huge. It is charged as at most mostChargeRatio times the largest that counts.
	mostChargeRatio = 30
)

// bracketed returns the snapshot with its bounds narrowed by the bracket, given the samples of its check.
func (s *Snapshot) bracketed(ctx context.Context, residuals extremes, tol float64) (*Snapshot, error) {
	check := *s.Check
	for side, sign := range []float64{below: -1, above: 1} {
		charges := s.charges(residuals, side)
		floats.Scale(sign, charges)
		charged := fixedPoint{from: s, scheme: s.Scheme, charges: charges, tol: tol}
		v, unsettled, err := charged.find(ctx, func(Value) error { return nil })
		if err != nil {
			return nil, err
		}
		cost := s.Description.cost(v)
		cost += sign * math.Abs(cost) * bracketSafety * unsettled
		if side == below && cost < s.Cost() {
			check.Cost.Lower = max(check.Cost.Lower, cost)
		} else if side == above && cost > s.Cost() {
			check.Cost.Upper = min(check.Cost.Upper, cost)
		}
	}
	return s.withCheck(check), nil
}

// charges returns, for each node, a bound on one side of the residual around it.
func (s *Snapshot) charges(residuals extremes, side side) []float64 {
	nodes := newConeIndex(s.Scheme.Points, s.space().nodes(s.Scheme))
	largest := residuals.counted[side]
	charges := slices.Repeat([]float64{largest / leastChargeRatio}, len(nodes.keys))
	for i, x := range residuals.states {
		charge := bracketSafety * min(residuals.found[i].sides[side], mostChargeRatio*largest)
		if charge > 0 {
			nodes.eachCorner(x, func(node int) { charges[node] = max(charges[node], charge) })
		}
	}
	for range spreadRounds {
		for i := range charges {
			nodes.eachNeighbour(i, func(node int) { charges[i] = max(charges[i], bracketDecay*charges[node]) })
		}
	}
	return charges
}

// coneIndex finds the nodes of a cone by their places on its axis.
type coneIndex struct {
	axis      []float64
	dimension int
	keys      []nodeKey // by node
	byKey     map[nodeKey]int
}

// nodeKey holds the index on the axis of each coordinate.
type nodeKey [8]int

func newConeIndex(axis []float64, nodes [][]float64) coneIndex {
	c := coneIndex{axis, len(nodes[0]), make([]nodeKey, len(nodes)), make(map[nodeKey]int, len(nodes))}
	for i, node := range nodes {
		var key nodeKey
		for j, x := range node {
			key[j], _ = slices.BinarySearch(axis, x)
		}
		c.keys[i] = c.sorted(key)
		c.byKey[c.keys[i]] = i
	}
	return c
}

func (c coneIndex) sorted(key nodeKey) nodeKey {
	slices.Sort(key[:c.dimension])
	return key
}

// eachCorner visits the corners of the cell that holds a state.
func (c coneIndex) eachCorner(state []float64, visit func(node int)) {
	for corner := range 1 << len(state) { // each bit says which end to take of a coordinate's interval
		var key nodeKey
		for j, x := range state {
			key[j] = numeric.Locate(c.axis, x)
			if x > c.axis[key[j]] {
				key[j] += corner >> j & 1
			}
		}
		visit(c.byKey[c.sorted(key)])
	}
}

// eachNeighbour visits the nodes that are one mesh interval from a node, in one coordinate.
func (c coneIndex) eachNeighbour(node int, visit func(node int)) {
	for j := range c.dimension {
		for _, step := range []int{-1, 1} {
			key := c.keys[node]
			key[j] += step
			if neighbour, exists := c.byKey[c.sorted(key)]; exists {
				visit(neighbour)
			}
		}
	}
}
