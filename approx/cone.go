package approx

import (
	"math"
	"slices"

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
	grid      []float64 // less the trend: at the nodes up to order 2, else a full tensor of coefficients
	ranks     [][]int   // ranks[j][i] is what mesh point i at coordinate j adds to a node's index
	axis      basis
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
	n := len(s.Points)
	c := &Cone{scheme: s, dimension: dimension, values: values, grid: values, ranks: make([][]int, dimension)}
	for j := dimension - 1; j >= 0; j-- {
		c.ranks[j] = make([]int, n)
		for i := 1; i < n; i++ {
			if c.ranks[j][i] = i; j < dimension-1 {
				c.ranks[j][i] = c.ranks[j][i-1] + c.ranks[j+1][i]
			}
		}
	}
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

// tensorCoefficients mirrors the node values over the whole box, and interpolates along each axis in turn.
func (c *Cone) tensorCoefficients() []float64 {
	n := len(c.scheme.Points)
	tensor := make([]float64, int(math.Pow(float64(n), float64(c.dimension))))
	index := make([]int, c.dimension)
	for flat := range tensor {
		for j, rest := 0, flat; j < c.dimension; j, rest = j+1, rest/n {
			index[j] = rest % n
		}
		slices.Sort(index)
		rank := 0
		for j, i := range index {
			rank += c.ranks[c.dimension-1-j][i]
		}
		tensor[flat] = c.grid[rank]
	}
	matrix, line := c.axis.collocation(c.scheme.Points), make([]float64, n)
	for stride := 1; stride < len(tensor); stride *= n {
		for k := range len(tensor) / n {
			start := k/stride*stride*n + k%stride
			for i := range line {
				line[i] = tensor[start+i*stride]
			}
			matrix.Solve(line)
			for i, v := range line {
				tensor[start+i*stride] = v
			}
		}
	}
	return tensor
}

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

// Site is an age located on a cone's axis, for use in several states.
type Site struct {
	first, count int
	weights      [MaxOrder]float64 // up to order 2, weights[0] is the share of the cell that lies below the age
	trend        float64
}

// Locate sets site to the place of an age.
func (c *Cone) Locate(site *Site, age float64) {
	points := c.scheme.Points
	last := len(points) - 1
	if age > points[last] {
		age = points[last]
	}
	if site.trend = 0; c.scheme.Trend != nil {
		site.trend = c.scheme.Trend.Eval(age)
	}
	switch {
	case c.scheme.Order <= 2:
		site.first = numeric.Locate(points, age)
		site.weights[0] = (age - points[site.first]) / (points[site.first+1] - points[site.first])
		if c.scheme.Order == 1 {
			site.weights[0] = math.Round(site.weights[0])
		}
	case age <= points[0]:
		site.first, site.count, site.weights[0] = 0, 1, 1
	case age == points[last]:
		site.first, site.count, site.weights[0] = last, 1, 1
	default:
		s := c.axis.find(age)
		site.first, site.count = s.first, len(s.shapes)
		for j := range s.shapes {
			site.weights[j] = s.shapes[j].Eval(age)
		}
	}
}

// At returns the value at ages sorted from the oldest.
func (c *Cone) At(state []float64) float64 {
	var storage [maxDimension]Site
	var sites [maxDimension]*Site
	for j, age := range state {
		sites[j] = &storage[j]
		c.Locate(sites[j], age)
	}
	return c.AtSites(sites[:len(state)])
}

// AtSites is At for ages that are already located.
func (c *Cone) AtSites(sites []*Site) float64 {
	trend := 0.0
	for _, site := range sites {
		trend += site.trend
	}
	if c.scheme.Order > 2 {
		return trend + c.tensor(sites)
	}
	return trend + c.linear(sites, 0, 0)
}

// tensor contracts the coefficients with the sites. They are symmetric, so the
// sites at an end of the axis, which have one weight, can take the outer indices.
func (c *Cone) tensor(sites []*Site) float64 {
	var inner [maxDimension]*Site
	n, offset, count := len(c.scheme.Points), 0, 0
	for _, site := range sites {
		if site.count == 1 {
			offset = offset*n + site.first
		} else {
			inner[count] = site
			count++
		}
	}
	return c.contract(inner[:count], offset)
}

func (c *Cone) contract(sites []*Site, offset int) (sum float64) {
	if len(sites) == 0 {
		return c.grid[offset]
	}
	n, site := len(c.scheme.Points), sites[0]
	rest := sites[max(len(sites)-2, 0):]
	unrolled := len(rest) == 2 && rest[0].count == rest[1].count && (rest[0].count == 3 || rest[0].count == 4)
	if len(sites) == 2 && unrolled {
		return c.patch(site, sites[1], offset)
	}
	offset = offset*n + site.first
	for i, weight := range site.weights[:site.count] {
		if len(sites) == 3 && unrolled {
			sum += weight * c.patch(rest[0], rest[1], offset+i)
		} else {
			sum += weight * c.contract(sites[1:], offset+i)
		}
	}
	return sum
}

// patch is contract, unrolled for two quadratic or two cubic sites.
func (c *Cone) patch(rows, columns *Site, offset int) float64 {
	n, v, w := len(c.scheme.Points), &rows.weights, &columns.weights
	block := c.grid[(offset*n+rows.first)*n+columns.first:]
	if rows.count == 3 {
		a, b, c := (*[3]float64)(block), (*[3]float64)(block[n:]), (*[3]float64)(block[2*n:])
		return v[0]*(w[0]*a[0]+w[1]*a[1]+w[2]*a[2]) + v[1]*(w[0]*b[0]+w[1]*b[1]+w[2]*b[2]) + v[2]*(w[0]*c[0]+w[1]*c[1]+w[2]*c[2])
	}
	row := func(i int) float64 {
		r := (*[4]float64)(block[i*n:])
		return w[0]*r[0] + w[1]*r[1] + (w[2]*r[2] + w[3]*r[3])
	}
	return v[0]*row(0) + v[1]*row(1) + (v[2]*row(2) + v[3]*row(3))
}

// linear interpolates in the coordinates from j on. Those that share a cell
// span a simplex, whose corners raise them to the next mesh point in order.
func (c *Cone) linear(sites []*Site, j, rank int) float64 {
	cell, end := sites[j].first, j
	for ; end < len(sites) && sites[end].first == cell; end++ {
		rank += c.ranks[end][cell]
	}
	sum, above := 0.0, 1.0
	for ; above > 0; j++ {
		share := 0.0
		if j < end {
			share = sites[j].weights[0]
		}
		if weight := above - share; weight != 0 && end == len(sites) {
			sum += weight * c.grid[rank]
		} else if weight != 0 {
			sum += weight * c.linear(sites, end, rank)
		}
		if above = share; j < end {
			rank += c.ranks[j][cell+1] - c.ranks[j][cell]
		}
	}
	return sum
}
