package engine

import (
	"math/bits"
	"slices"

	"mdptui/internal/num/numeric"
)

// nodeIndex finds the nodes of a cone or a box by their places on its axes.
type nodeIndex struct {
	axes  [][]float64
	alike bool      // the order of the coordinates does not matter
	keys  []nodeKey // by node
	byKey map[nodeKey]int
}

// nodeKey holds the index of each coordinate on its axis, and then any mode.
type nodeKey [8]int32

func newNodeIndex(s *Snapshot) nodeIndex {
	nodes := s.space().nodes(s.Scheme)
	index := nodeIndex{alike: len(s.Description.Box) == 0, byKey: make(map[nodeKey]int, len(nodes))}
	axes := s.Scheme.Axes()
	for j := range s.Description.Dimension {
		index.axes = append(index.axes, axes[min(j, len(axes)-1)].Points)
	}
	for i, node := range nodes {
		key, _ := index.cell(node)
		index.keys = append(index.keys, index.sorted(key))
		index.byKey[index.keys[i]] = i
	}
	return index
}

// cell returns the lowest corner of the cell that holds a state, and a bit for each
// coordinate that is between points.
func (n nodeIndex) cell(state []float64) (key nodeKey, between int) {
	for j, x := range state {
		if j == len(n.axes) {
			key[j] = int32(x)
			break
		}
		i := numeric.Locate(n.axes[j], x)
		switch {
		case x >= n.axes[j][i+1]: // at the end of the axis, or past it
			i++
		case x > n.axes[j][i]:
			between |= 1 << j
		}
		key[j] = int32(i)
	}
	return key, between
}

func (n nodeIndex) sorted(key nodeKey) nodeKey {
	if n.alike {
		slices.Sort(key[:len(n.axes)])
	}
	return key
}

// find returns the node that a state is at, if it is at one.
func (n nodeIndex) find(state []float64) (node int, isNode bool) {
	corners := n.corners(state)
	return corners[0], len(corners) == 1
}

// corners returns the nodes of the cell that holds a state, or of its face if it lies on one.
func (n nodeIndex) corners(state []float64) []int {
	lowest, between := n.cell(state)
	corners := make([]int, 0, 1<<bits.OnesCount(uint(between)))
	for raised := between; len(corners) < cap(corners); raised = (raised - 1) & between { // each subset
		key := lowest
		for j := range n.axes {
			key[j] += int32(raised >> j & 1)
		}
		corners = append(corners, n.byKey[n.sorted(key)])
	}
	return corners
}

// smoothed passes a share of each node's value to its neighbours. One round for each
// coordinate turns the coefficients of cubic B-splines into about their values, through
// which a spline stays positive.
func (n nodeIndex) smoothed(values []float64) []float64 {
	share := 1 / (6 * float64(len(n.axes)))
	next := slices.Clone(values)
	for node, key := range n.keys {
		for j := range n.axes {
			for _, step := range []int32{-1, 1} {
				moved := key
				moved[j] += step
				if neighbour, exists := n.byKey[n.sorted(moved)]; exists {
					next[node] += share * (values[neighbour] - values[node])
				}
			}
		}
	}
	return next
}
