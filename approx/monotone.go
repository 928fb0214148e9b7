package approx

import "gonum.org/v1/gonum/interp"

// monotoneCubic is Fritsch and Butland's interpolant, which rises and falls only where the values do.
func monotoneCubic(points, values, breaks []float64) *Curve {
	var pieces []Piece
	for _, section := range sections(points, breaks) {
		x, y := points[section[0]:section[1]+1], values[section[0]:section[1]+1]
		var cubic interp.FritschButland
		if len(x) == 2 || cubic.Fit(x, y) != nil {
			pieces = append(pieces, interpolate(x, y, nil, 2).Pieces...)
			continue
		}
		for i := range len(x) - 1 {
			width, rise := x[i+1]-x[i], y[i+1]-y[i]
			left := width * cubic.PredictDerivative(x[i])
			right := width * cubic.PredictDerivative(x[i+1])
			// Hermite's cubic, from the values and slopes at both ends.
			powers := [MaxOrder]float64{y[i], left, 3*rise - 2*left - right, left + right - 2*rise}
			pieces = append(pieces, Piece{x[i], x[i+1], powers})
		}
	}
	return &Curve{pieces}
}
