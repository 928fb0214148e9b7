package approx

import (
	"math"

	"mdptui/internal/num/numeric"
)

// Site is an age located on a cone's axis, for use in several states.
type Site struct {
	// first and count say which B-splines are not zero there, and weights are their values.
	// Up to order 2, first is the cell, and weights[0] the share of it that lies below the age.
	first, count int
	weights      [MaxOrder]float64
	trend        float64 // the scheme's Trend there
}

// Locate sets site to the place of an age.
func (c *Cone) Locate(site *Site, age float64) {
	points := c.scheme.Points
	last := len(points) - 1
	if age > points[last] {
		age = points[last]
	}
	site.trend = 0
	if c.scheme.Trend != nil {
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
		c.axis.locate(site, age)
	}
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

// contract sums the coefficients that have the given outer indices, with the weights of the sites.
func (c *Cone) contract(sites []*Site, offset int) (sum float64) {
	if len(sites) == 0 {
		return c.grid[offset]
	}
	n, site := len(c.scheme.Points), sites[0]
	rest := sites[max(len(sites)-2, 0):]
	alike := len(rest) == 2 && rest[0].count == rest[1].count
	unrolled := alike && (rest[0].count == 3 || rest[0].count == 4)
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
		return v[0]*(w[0]*a[0]+w[1]*a[1]+w[2]*a[2]) +
			v[1]*(w[0]*b[0]+w[1]*b[1]+w[2]*b[2]) +
			v[2]*(w[0]*c[0]+w[1]*c[1]+w[2]*c[2])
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
		weight := above - share
		switch {
		case weight == 0:
		case end == len(sites):
			sum += weight * c.grid[rank]
		default:
			sum += weight * c.linear(sites, end, rank)
		}
		above = share
		if j < end {
			rank += c.ranks[j][cell+1] - c.ranks[j][cell]
		}
	}
	return sum
}
