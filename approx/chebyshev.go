package approx

import "mdptui/internal/num/numeric"

// chebyshevPolynomial is the one polynomial through values at Chebyshev
// points. It is stored as short quintic pieces, like any other curve.
func chebyshevPolynomial(points, values []float64) *Curve {
	barycentric := func(x float64) float64 {
		var sum, weights float64
		for i, p := range points {
			if x == p {
				return values[i]
			}
			sign := float64(1 - 2*(i%2))
			weight := sign / (x - p)
			if i == 0 || i == len(points)-1 {
				weight /= 2
			}
			sum += weight * values[i]
			weights += weight
		}
		return sum / weights
	}
	const piecesPerInterval = 4 // enough for a quintic to follow the polynomial
	knots := numeric.Chebyshev(points[0], points[len(points)-1], piecesPerInterval*(len(points)-1)+1)
	pieces := make([]Piece, len(knots)-1)
	for i := range pieces {
		pieces[i] = sampledPiece(barycentric, knots[i], knots[i+1])
	}
	return &Curve{pieces}
}
