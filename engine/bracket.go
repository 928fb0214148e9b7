package engine

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The stage-count bound charges every stage the largest residual. With several
// coordinates that is found along kinks, which few stages come near, and which no
// mesh of an affordable size resolves. The bracket charges each stage only the
// residual near its own state: it solves the problem once more, with that taken
// off every stage's cost, which gives a lower bound. The optimal cost is concave
// in such charges, so adding them would raise it by no more than that lowered it.

const (
	// peakSafety multiplies the sampled residuals. A kink's peak is at most this much
	// above the residual in the middle of its cell, unless it is near a node, and small.
	peakSafety = 1.5
	// settlingSafety multiplies the error that is left in a solution.
	settlingSafety = 2
	// Every node is charged at least the largest residual over leastChargeRatio, for
	// the errors that no sample saw.
	leastChargeRatio = 300
	// A rare state's residual may be huge. It is charged as at most mostChargeRatio
	// times the largest that counts.
	mostChargeRatio = 30
)

// bracketed returns the snapshot with its bounds narrowed by the bracket,
// given the samples of its check.
func (s *Snapshot) bracketed(ctx context.Context, residuals extremes, tol float64) (*Snapshot, error) {
	charges := s.charges(residuals)
	floats.Scale(-1, charges)
	charged := fixedPoint{from: s, scheme: s.Scheme, charges: charges, tol: tol, onlyCost: true}
	v, unsettled, err := charged.find(ctx, func(Value) error { return nil })
	if err != nil {
		return nil, err
	}
	cost := s.Description.cost(s.Value)
	// Neither solution has quite settled. That of the snapshot was taken as far as tol asks.
	left := min(drift(charged.costs), unsettled*math.Abs(cost))
	left += min(drift(s.lastCosts()), tol/settlingMargin*math.Abs(cost))
	reach := cost - s.Description.cost(v) + settlingSafety*left
	if !(reach > 0) {
		return s, nil
	}
	check := *s.Check
	check.Cost = check.Cost.intersect(Interval{cost - reach, cost + reach})
	return s.withCheck(check), nil
}

// needsBracket reports whether a checked snapshot's stage-count bound is so far
// from an aim that on the next mesh, too, only the bracket could meet it.
func (s *Snapshot) needsBracket(aim float64) bool {
	const farOff = 8 // times the aim; a mesh twice as fine gains less on a kink
	return s.space().traits().brackets && s.Check.StageCount.Margin() > farOff*aim*s.Cost()
}

// lastCosts returns those of the last few iterations.
func (s *Snapshot) lastCosts() (costs []float64) {
	for _, row := range s.Iterations[max(len(s.Iterations)-3, 0):] {
		costs = append(costs, row.Value)
	}
	return costs
}

// charges returns, for each node, a bound on the size of the residual around it.
func (s *Snapshot) charges(residuals extremes) []float64 {
	nodes := newNodeIndex(s)
	largest := slices.Max(residuals.counted[:])
	charges := slices.Repeat([]float64{largest / leastChargeRatio}, len(nodes.keys))
	// Many stages may start afresh, and at a node the residual is known. So the start is charged
	// only its own, and a state in a cell beside it charges the other corners twice as much.
	start, isNode := nodes.find(s.Description.Start)
	own := charges[0]
	for i, x := range residuals.states {
		size := slices.Max(residuals.found[i].sides[:])
		charge := peakSafety * min(size, mostChargeRatio*largest)
		corners := nodes.corners(x)
		switch {
		case !isNode || !slices.Contains(corners, start):
		case len(corners) == 1:
			own = max(own, charge)
		default:
			charge *= 2
		}
		for _, node := range corners {
			charges[node] = max(charges[node], charge)
		}
	}
	for range len(nodes.axes) {
		charges = nodes.smoothed(charges)
	}
	if isNode {
		charges[start] = own
	}
	return charges
}
