package fit

import (
	"math"

	"mdptui/internal/model/law"
)

// These tune Newton's method, in the coordinates of a point.
const (
	// difference is the step of the derivatives, which balances their rounding against their bias.
	difference = 2e-4
	// leastCurvature is that below which a likelihood is flat, and has no maximum worth giving.
	leastCurvature = 1e-4
	// A step of settledStep leaves an error of about its square.
	settledStep = 1e-5
	// longestStep keeps a step where the derivatives still say something.
	longestStep = 2
	// If no step of shortestStep goes uphill, rounding has won. The point then stands if Newton's
	// step is below stalledStep.
	shortestStep, stalledStep = 1e-9, 1e-2
	mostSteps                 = 200
)

// symmetric is a symmetric matrix of two rows.
type symmetric struct{ xx, xy, yy float64 }

func (m symmetric) inverse() symmetric {
	determinant := m.xx*m.yy - m.xy*m.xy
	return symmetric{m.yy / determinant, -m.xy / determinant, m.xx / determinant}
}

func (m symmetric) times(p point) point {
	return point{m.xx*p[0] + m.xy*p[1], m.xy*p[0] + m.yy*p[1]}
}

func (m symmetric) leastEigenvalue() float64 {
	return (m.xx+m.yy)/2 - math.Hypot((m.xx-m.yy)/2, m.xy)
}

// derivatives returns the gradient at a point of this value, and the curvature: the Hessian with
// its sign changed. A coordinate that is not free has no slope, and a curvature of 1.
func (s *search) derivatives(p point, value float64) (gradient point, curvature symmetric) {
	const h = difference
	bends := [2]float64{1, 1}
	for i, direction := range [2]point{{1, 0}, {0, 1}} {
		if s.free[i] {
			ahead, behind := s.at(p.plus(h, direction)), s.at(p.plus(-h, direction))
			gradient[i], bends[i] = (ahead-behind)/(2*h), (2*value-ahead-behind)/(h*h)
		}
	}
	curvature = symmetric{xx: bends[0], yy: bends[1]}
	if s.free == [2]bool{true, true} {
		diagonal := (2*value - s.at(p.plus(h, point{1, 1})) - s.at(p.plus(-h, point{1, 1}))) / (h * h)
		curvature.xy = (diagonal - bends[0] - bends[1]) / 2
	}
	return gradient, curvature
}

// maximise is Newton's method with a line search. It returns the estimate and its covariance, or
// false if the likelihood has no maximum within the family.
func (s *search) maximise() (p point, covariance symmetric, found bool) {
	if s.family == law.Exponential && s.free[levelAxis] && s.data.intervals == nil {
		// The best mean is the time watched for each failure.
		p[levelAxis] = math.Log(s.data.count / s.terms.exposure(s.lawAt(p)))
		return p, symmetric{yy: 1 / s.data.count}, true
	}
	p = s.start()
	value := s.at(p)
	for range mostSteps {
		gradient, curvature := s.derivatives(p, value)
		// Lifting the curvature until it is positive turns the step uphill.
		lift := max(0, leastCurvature-2*curvature.leastEigenvalue())
		covariance = symmetric{curvature.xx + lift, curvature.xy, curvature.yy + lift}.inverse()
		step := covariance.times(gradient)
		size := math.Hypot(step[0], step[1])
		if math.IsNaN(size) || value == impossible {
			break
		}
		if size < settledStep {
			return p.plus(1, step), covariance, lift == 0
		}
		next, higher := s.climb(p, value, step)
		if higher == value {
			return p, covariance, lift == 0 && size < stalledStep
		}
		p, value = next, higher
	}
	return p, covariance, false
}

// climb takes as much of a step as leads uphill. If none does, it stays.
func (s *search) climb(p point, value float64, step point) (point, float64) {
	size := math.Hypot(step[0], step[1])
	for share := min(1, longestStep/size); share*size > shortestStep; share /= 3 {
		next := p.plus(share, step)
		if higher := s.at(next); higher > value {
			return next, higher
		}
	}
	return p, value
}
