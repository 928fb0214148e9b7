package approx

import (
	"math"
	"slices"

	"mdptui/internal/num/numeric"
)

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

// Slope returns the polynomial's derivative at x.
func (p *Piece) Slope(x float64) float64 {
	perWidth := 1 / (p.To - p.From)
	u, c := (x-p.From)*perWidth, &p.Coef
	u2 := u * u
	return (c[1] + 2*c[2]*u + u2*(3*c[3]+4*c[4]*u+u2*5*c[5])) * perWidth
}

// SlopeRange returns an interval that holds the derivative over the whole
// piece: the hull of its Bernstein coefficients.
func (p *Piece) SlopeRange() (least, most float64) {
	c := &p.Coef
	d0, d1, d2, d3, d4 := c[1], 2*c[2], 3*c[3], 4*c[4], 5*c[5]
	b1, b2, b3, b4 := d0+d1/4, d0+d1/2+d2/6, d0+3*d1/4+d2/2+d3/4, d0+d1+d2+d3+d4
	return min(d0, b1, b2, b3, b4) / (p.To - p.From), max(d0, b1, b2, b3, b4) / (p.To - p.From)
}

// Curve is a piecewise polynomial, constant beyond both its ends.
type Curve struct {
	// Pieces follow each other without gaps. There is at least one.
	Pieces []Piece
}

// Find returns the index of the piece that holds x, or of the nearest one.
func (c *Curve) Find(x float64) int {
	low, high := 0, len(c.Pieces)-1
	for low < high {
		if mid := (low + high) / 2; x < c.Pieces[mid].To {
			high = mid
		} else {
			low = mid + 1
		}
	}
	return low
}

// Eval returns the value at x.
func (c *Curve) Eval(x float64) float64 {
	p := &c.Pieces[c.Find(x)]
	if x > p.To {
		x = p.To
	} else if x < p.From {
		x = p.From
	}
	return p.Eval(x)
}

// Slope returns the derivative at x, from the right.
func (c *Curve) Slope(x float64) float64 {
	if p := &c.Pieces[c.Find(x)]; x >= p.From && x < p.To {
		return p.Slope(x)
	}
	return 0
}

// At returns the value at state[0].
func (c *Curve) At(state []float64) float64 { return c.Eval(state[0]) }

// Affine returns scale·c + shift, as a *Curve.
func (c *Curve) Affine(scale, shift float64) Function { return c.affine(scale, shift) }

func (c *Curve) affine(scale, shift float64) *Curve {
	pieces := slices.Clone(c.Pieces)
	for i := range pieces {
		for j := range pieces[i].Coef {
			pieces[i].Coef[j] *= scale
		}
		pieces[i].Coef[0] += shift
	}
	return &Curve{pieces}
}

// Knots returns the ends of the pieces.
func (c *Curve) Knots() []float64 {
	knots := make([]float64, 0, len(c.Pieces)+1)
	for i := range c.Pieces {
		knots = append(knots, c.Pieces[i].From)
	}
	return append(knots, c.Pieces[len(c.Pieces)-1].To)
}

// Monotone reports whether the curve is proved never to fall, and never to
// rise, by more than rounding.
func (c *Curve) Monotone() (neverFalls, neverRises bool) {
	noise := 0.0
	for i := range c.Pieces {
		noise = max(noise, 1e-12*math.Abs(c.Pieces[i].Coef[0]))
	}
	neverFalls, neverRises = true, true
	before := c.Pieces[0].Coef[0]
	for i := range c.Pieces {
		p := &c.Pieces[i]
		neverFalls = neverFalls && p.Coef[0] >= before-noise
		neverRises = neverRises && p.Coef[0] <= before+noise
		// The hull is tight on a short part of the piece.
		const parts = 16
		for j := range parts {
			width := (p.To - p.From) / parts
			part := sampledPiece(p.Eval, p.From+float64(j)*width, p.From+float64(j+1)*width)
			least, most := part.SlopeRange()
			neverFalls = neverFalls && least*width >= -100*noise
			neverRises = neverRises && most*width <= 100*noise
		}
		before = p.Eval(p.To)
	}
	return neverFalls, neverRises
}

// Through returns the polynomial through two to MaxOrder points, which rise.
func Through(x, y []float64) Piece {
	n := len(x)
	p := Piece{From: x[0], To: x[n-1]}
	var u, difference [MaxOrder]float64
	for i := range n {
		u[i], difference[i] = (x[i]-p.From)/(p.To-p.From), y[i]
	}
	for level := 1; level < n; level++ {
		for i := n - 1; i >= level; i-- {
			difference[i] = (difference[i] - difference[i-1]) / (u[i] - u[i-level])
		}
	}
	for i := n - 1; i >= 0; i-- { // Newton's form, multiplied out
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
