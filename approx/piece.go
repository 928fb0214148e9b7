package approx

import "mdptui/internal/num/numeric"

// MaxOrder is the highest spline order: degree 5.
const MaxOrder = 6

// Piece is a polynomial on [From, To].
type Piece struct {
	From, To float64
	// Coef multiplies the powers of (x − From)/(To − From), lowest first.
	Coef [MaxOrder]float64
}

// Eval returns the polynomial's value at x.
func (p *Piece) Eval(x float64) float64 {
	u, c := (x-p.From)/(p.To-p.From), &p.Coef
	u2 := u * u
	return c[0] + c[1]*u + u2*(c[2]+c[3]*u+u2*(c[4]+c[5]*u))
}

// atShare is Eval at a share of the way from From to To. Each is small enough to be inlined only on its own.
func (p *Piece) atShare(u float64) float64 {
	c, u2 := &p.Coef, u*u
	return c[0] + c[1]*u + u2*(c[2]+c[3]*u+u2*(c[4]+c[5]*u))
}

// Slope returns the polynomial's derivative at x.
func (p *Piece) Slope(x float64) float64 {
	perWidth := 1 / (p.To - p.From)
	u, c := (x-p.From)*perWidth, &p.Coef
	u2 := u * u
	return (c[1] + 2*c[2]*u + u2*(3*c[3]+4*c[4]*u+u2*5*c[5])) * perWidth
}

// SlopeRange returns an interval that holds the derivative over the whole
// piece. A polynomial lies between the least and the largest of its Bernstein coefficients.
func (p *Piece) SlopeRange() (least, most float64) {
	c := &p.Coef
	d0, d1, d2, d3, d4 := c[1], 2*c[2], 3*c[3], 4*c[4], 5*c[5] // the derivative's powers
	b1 := d0 + d1/4
	b2 := d0 + d1/2 + d2/6
	b3 := d0 + 3*d1/4 + d2/2 + d3/4
	b4 := d0 + d1 + d2 + d3 + d4
	return min(d0, b1, b2, b3, b4) / (p.To - p.From), max(d0, b1, b2, b3, b4) / (p.To - p.From)
}

// Through returns the polynomial through two to MaxOrder points, which rise.
func Through(x, y []float64) Piece {
	n := len(x)
	p := Piece{From: x[0], To: x[n-1]}
	var u, difference [MaxOrder]float64
	for i := range n {
		u[i], difference[i] = (x[i]-p.From)/(p.To-p.From), y[i]
	}
	// Newton's divided differences.
	for level := 1; level < n; level++ {
		for i := n - 1; i >= level; i-- {
			difference[i] = (difference[i] - difference[i-1]) / (u[i] - u[i-level])
		}
	}
	// His form of the polynomial, multiplied out into powers.
	for i := n - 1; i >= 0; i-- {
		for j := n - 1; j > 0; j-- {
			p.Coef[j] = p.Coef[j-1] - u[i]*p.Coef[j]
		}
		p.Coef[0] = difference[i] - u[i]*p.Coef[0]
	}
	return p
}

// sampledPiece interpolates f on [from, to] at the highest order.
func sampledPiece(f func(float64) float64, from, to float64) Piece {
	x := numeric.Chebyshev(from, to, MaxOrder)
	var y [MaxOrder]float64
	for i := range y {
		y[i] = f(x[i])
	}
	return Through(x, y[:])
}
