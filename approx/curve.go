package approx

import (
	"math"
	"slices"
)

// Curve is a piecewise polynomial, constant beyond both its ends.
type Curve struct {
	// Pieces follow each other without gaps. There is at least one.
	Pieces []Piece
}

// Find returns the index of the piece that holds x, or of the nearest one.
func (c *Curve) Find(x float64) int {
	low, high := 0, len(c.Pieces)-1
	for low < high {
		mid := (low + high) / 2
		if x < c.Pieces[mid].To {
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
	p := &c.Pieces[c.Find(x)]
	if x >= p.From && x < p.To {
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
	const (
		rounding   = 1e-12 // relative to the curve's size
		parts      = 16    // of each piece, since SlopeRange is tight only on a short one
		refitNoise = 100   // how much fitting a part magnifies the rounding
	)
	noise := 0.0
	for i := range c.Pieces {
		noise = max(noise, rounding*math.Abs(c.Pieces[i].Coef[0]))
	}
	neverFalls, neverRises = true, true
	before := c.Pieces[0].Coef[0]
	for i := range c.Pieces {
		p := &c.Pieces[i]
		neverFalls = neverFalls && p.Coef[0] >= before-noise
		neverRises = neverRises && p.Coef[0] <= before+noise
		width := (p.To - p.From) / parts
		for j := range parts {
			part := sampledPiece(p.Eval, p.From+float64(j)*width, p.From+float64(j+1)*width)
			least, most := part.SlopeRange()
			neverFalls = neverFalls && least*width >= -refitNoise*noise
			neverRises = neverRises && most*width <= refitNoise*noise
		}
		before = p.Eval(p.To)
	}
	return neverFalls, neverRises
}
