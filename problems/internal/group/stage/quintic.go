package stage

import (
	"math"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
)

// A panel is sampled at this many nodes, which fix a polynomial of degree 5.
const (
	panelNodes = 6
	lastNode   = panelNodes - 1
)

// samples are a function's values at a panel's nodes.
type samples [panelNodes]float64

// quintic holds the coefficients of a polynomial in the panel's own variable u, from 0 to 1.
type quintic [panelNodes]float64

// nodes are the values of u at which a panel is sampled. Both ends are among them.
var nodes = samples(numeric.Chebyshev(0, 1, panelNodes))

// cardinal holds the polynomials that are 1 at one node and 0 at the others.
var cardinal = func() (polynomials [panelNodes]quintic) {
	for j := range nodes {
		var spike samples
		spike[j] = 1
		polynomials[j] = approx.Through(nodes[:], spike[:]).Coef
	}
	return polynomials
}()

// fit returns the polynomial through the samples. It works from the
// first, to keep a constant exact.
func (s *samples) fit() (q quintic) {
	q[0] = s[0]
	for j := 1; j < panelNodes; j++ {
		change, c := s[j]-s[0], &cardinal[j]
		q[1] += change * c[1]
		q[2] += change * c[2]
		q[3] += change * c[3]
		q[4] += change * c[4]
		q[5] += change * c[5]
	}
	return q
}

func (q *quintic) at(u float64) float64 {
	square := u * u // by pairs, so that the products need not wait for each other
	return q[0] + u*q[1] + square*(q[2]+u*q[3]+square*(q[4]+u*q[5]))
}

// integral runs from 0 to u.
func (q *quintic) integral(u float64) float64 {
	high := q[3]*(1.0/4) + u*(q[4]*(1.0/5)+u*q[5]*(1.0/6))
	return u * (q[0] + u*(q[1]*(1.0/2)+u*(q[2]*(1.0/3)+u*high)))
}

// roughness estimates the error of the integral from the two highest Chebyshev coefficients.
func (q *quintic) roughness() float64 {
	const (
		chebyshev = 512  // the leading coefficient of the fifth Chebyshev polynomial on [0, 1]
		share     = 0.15 // of those coefficients that is left after integrating
	)
	fifth, fourth := math.Abs(q[5]), math.Abs(q[4]+2.5*q[5])
	return share * (max(fifth, fourth) / chebyshev)
}
