package approx

import (
	"math"
	"slices"
	"sync/atomic"

	"mdptui/internal/num/numeric"
)

// Cone is a symmetric function of several ages, given sorted from the oldest.
// It is constant in an age past the last mesh point.
//
// At order 2 it is multilinear on the mesh's boxes, and affine on the
// simplices along the diagonals. Higher orders are tensor-product splines.
type Cone struct {
	scheme    Scheme
	dimension int
	values    []float64 // at the nodes
	// grid is the function less its trend: at the nodes up to order 2, else
	// a full tensor of coefficients.
	grid []float64
	// ranks[j][i] is what mesh point i at coordinate j adds to a node's index.
	ranks [][]int
	axis  basis // above order 2
	// askedUnsorted is set once At has had to sort a state.
	askedUnsorted atomic.Bool
}

// eachSorted visits the falling tuples of indices under n, in the order of the nodes.
func eachSorted(n, dimension int, visit func(index []int)) {
	index := make([]int, dimension)
	for index[0] < n {
		visit(index)
		j := dimension - 1
		for ; j > 0 && index[j] == index[j-1]; j-- {
			index[j] = 0
		}
		index[j]++
	}
}

func newCone(s Scheme, dimension int, values []float64) *Cone {
	c := &Cone{scheme: s, dimension: dimension, values: values, grid: values}
	c.ranks = nodeRanks(len(s.Points), dimension)
	if s.Trend != nil {
		c.grid = slices.Clone(values)
		for i, node := range s.Nodes(dimension) {
			for _, age := range node {
				c.grid[i] -= s.Trend.Eval(age)
			}
		}
	}
	if s.Order > 2 {
		c.axis = interpolationBasis(s.Points, s.Breaks, s.Order)
		c.grid = c.tensorCoefficients()
	}
	return c
}

// nodeRanks counts, for each coordinate and mesh point, the falling tuples from
// that coordinate on which start with a lower point.
func nodeRanks(points, dimension int) [][]int {
	ranks := make([][]int, dimension)
	for j := dimension - 1; j >= 0; j-- {
		ranks[j] = make([]int, points)
		for i := 1; i < points; i++ {
			if j == dimension-1 {
				ranks[j][i] = i
			} else {
				ranks[j][i] = ranks[j][i-1] + ranks[j+1][i]
			}
		}
	}
	return ranks
}

// tensorCoefficients mirrors the node values over the whole box, and
// interpolates along each axis in turn.
func (c *Cone) tensorCoefficients() []float64 {
	n := len(c.scheme.Points)
	tensor := make([]float64, int(math.Pow(float64(n), float64(c.dimension))))
	index := make([]int, c.dimension)
	for flat := range tensor {
		rest := flat
		for j := range index {
			index[j] = rest % n
			rest /= n
		}
		slices.Sort(index)
		rank := 0
		for j, i := range index {
			rank += c.ranks[c.dimension-1-j][i]
		}
		tensor[flat] = c.grid[rank]
	}
	matrix := c.axis.collocation(c.scheme.Points)
	for stride := 1; stride < len(tensor); stride *= n {
		solveAlong(tensor, matrix, n, stride)
	}
	return tensor
}

// At returns the value at some ages. It is quickest if they are sorted from the oldest.
func (c *Cone) At(state []float64) float64 {
	for j := 1; j < len(state); j++ {
		if state[j] > state[j-1] {
			c.askedUnsorted.Store(true)
			state = numeric.SortFalling(slices.Clone(state))
			break
		}
	}
	var storage [maxDimension]Site
	var sites [maxDimension]*Site
	for j, age := range state {
		sites[j] = &storage[j]
		c.Locate(sites[j], age)
	}
	return c.AtSites(sites[:len(state)])
}

// AskedUnsorted reports whether At was ever given ages that were not sorted.
// A caller that does so may be taking the cone for a Box.
func (c *Cone) AskedUnsorted() bool { return c.askedUnsorted.Load() }

// Parts returns what the cone was fitted from.
func (c *Cone) Parts() (scheme Scheme, dimension int, values []float64) {
	return c.scheme, c.dimension, c.values
}

// Affine returns scale·c + shift, as a *Cone.
func (c *Cone) Affine(scale, shift float64) Function {
	s := c.scheme
	if s.Trend != nil {
		s.Trend = s.Trend.affine(scale, 0)
	}
	return newCone(s, c.dimension, affine(c.values, scale, shift))
}
