// Package panels builds meshes of polynomial panels, each as wide as a function allows,
// that break at its kinks and jumps. A panel's polynomial depends only on its own nodes,
// so a mesh can be refined locally, and a value is a short sum over nodes.
package panels

import (
	"math"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
)

const (
	// A panel narrower than thinShare of its axis has only its two ends for nodes.
	thinShare = 1e-9
	// A jump lies in a sliver: a panel that reaches sliverReach of its place to either side.
	// That is enough to tell its ends apart, and less than the slack of a tolerant comparison.
	sliverReach = 5e-14
	// Near 0, a place counts as at least leastPlace of the axis.
	leastPlace = 1e-3
)

// Axis is panels that follow each other, and share the nodes at their ends.
type Axis struct {
	// Edges are the ends of the panels, and Points all the nodes.
	Edges, Points []float64
	// first is the index in Points of each edge.
	first []int
	// scales holds, for each panel, the constant factors of Lagrange's polynomials.
	scales [][approx.MaxOrder]float64
}

// NewAxis puts so many nodes in each panel between some edges.
func NewAxis(edges []float64, nodes int) Axis {
	a := Axis{Edges: edges, Points: edges[:1:1], first: []int{0}}
	for i := range len(edges) - 1 {
		x := nodesOf(edges[i], edges[i+1], edges[len(edges)-1]-edges[0], nodes)
		a.Points = append(a.Points, x[1:]...)
		a.first = append(a.first, len(a.Points)-1)
		a.scales = append(a.scales, lagrangeScales(x))
	}
	return a
}

// nodesOf returns the nodes of a panel on an axis of some length.
func nodesOf(from, to, length float64, count int) []float64 {
	if to-from < thinShare*max(length, math.Abs(to)) {
		return []float64{from, to}
	}
	return numeric.Chebyshev(from, to, count)
}

func lagrangeScales(nodes []float64) (scales [approx.MaxOrder]float64) {
	for i, x := range nodes {
		scales[i] = 1
		for j, other := range nodes {
			if j != i {
				scales[i] /= x - other
			}
		}
	}
	return scales
}

// Mesh returns the axis on which splines of an order up to its panels' give their polynomials.
func (a *Axis) Mesh() approx.Axis {
	if len(a.Points) == len(a.Edges) {
		return approx.Axis{Points: a.Points}
	}
	return approx.Axis{Points: a.Points, Breaks: a.Edges[1 : len(a.Edges)-1]}
}

// Stencil is the nodes that give the value at one place.
type Stencil struct {
	// First is the index of the first of Count nodes in a row.
	First, Count int
	Weights      [approx.MaxOrder]float64
}

// Locate sets a stencil to that of a place on the axis.
func (a *Axis) Locate(s *Stencil, x float64) {
	panel := numeric.Locate(a.Edges, x)
	nodes := a.Points[a.first[panel] : a.first[panel+1]+1]
	s.First, s.Count, s.Weights = a.first[panel], len(nodes), a.scales[panel]
	// Each weight takes the distances to the nodes before its own, and then to those after.
	before, after := 1.0, 1.0
	for i := range nodes {
		j := len(nodes) - 1 - i
		s.Weights[i] *= before
		s.Weights[j] *= after
		before *= x - nodes[i]
		after *= x - nodes[j]
	}
}

// sliverAround returns how far a sliver reaches to either side of a place, on an axis of some length.
func sliverAround(x, length float64) float64 {
	return sliverReach * max(math.Abs(x), leastPlace*length)
}

// IsSliver reports whether two neighbouring mesh points, on an axis of some length, hold a jump between them.
func IsSliver(from, to, length float64) bool {
	const slack = 2.5 // a sliver is twice its reach wide
	return to-from <= slack*sliverAround(from, length)
}
