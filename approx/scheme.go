package approx

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"mdptui/internal/num/numeric"
)

// Method is a way of passing a function through values on a mesh.
type Method string

// The methods. On two coordinates or more, only Spline applies.
const (
	Spline       Method = "spline"    // B-spline interpolation
	Monotone     Method = "monotone"  // shape-preserving cubic
	LeastSquares Method = "lsq"       // least-squares spline with free knots
	Chebyshev    Method = "chebyshev" // one polynomial, on Chebyshev points
)

// These limits keep one function under 300 MB, and one fit within seconds.
const (
	maxPoints          = 50_000 // on one axis
	maxChebyshevPoints = 1025   // whose fit takes their number squared
	maxNodes           = 2_000_000
	maxCoefficients    = 30_000_000
	maxDimension       = 7
)

// Scheme is a mesh and the way to fit a function on it.
type Scheme struct {
	// Points rise strictly. On a cone they mark each axis, and on a box the first.
	Points []float64
	// Breaks are the Points at which a spline may have a kink.
	Breaks []float64
	// Order runs from 1, piecewise constant, to MaxOrder. 2 is linear, 4 cubic.
	Order  int
	Method Method
	// Pieces is the number of polynomials of a LeastSquares fit.
	Pieces int
	// Trend, if set, is a function of one coordinate. A cone holds its sum over
	// the coordinates exactly, and interpolates only what is left.
	Trend *Curve
	// Others are the axes of a box after the first.
	Others []Axis
}

// Validate says why the scheme cannot fit a curve, or a cone of this many coordinates, if it cannot.
func (s Scheme) Validate(dimension int) error {
	if err := (Axis{Points: s.Points}).validate(); err != nil {
		return err
	}
	if err := s.validateMethod(dimension); err != nil {
		return err
	}
	n := len(s.Points)
	switch {
	case s.Size(dimension) > maxNodes:
		return fmt.Errorf("%d points on each of %d axes are past the limit of %d states; use fewer",
			n, dimension, maxNodes)
	case s.Order > 2 && math.Pow(float64(n), float64(dimension)) > maxCoefficients:
		return fmt.Errorf("order %d with %d points on each of %d axes is past the limit of %d coefficients; "+
			"use order 2 or fewer points", s.Order, n, dimension, maxCoefficients)
	}
	return nil
}

func (s Scheme) validateMethod(dimension int) error {
	n := len(s.Points)
	switch {
	case dimension < 1 || dimension > maxDimension:
		return fmt.Errorf("a state has 1 to %d coordinates", maxDimension)
	case s.Order < 1 || s.Order > MaxOrder:
		return fmt.Errorf("the order runs from 1 to %d", MaxOrder)
	case !slices.Contains([]Method{Spline, Monotone, LeastSquares, Chebyshev}, s.Method):
		return errors.New("the method is spline, monotone, lsq or chebyshev")
	case dimension > 1 && s.Method != Spline:
		return fmt.Errorf("%s fits a function of one variable, and this state has %d; use method spline, of any order",
			s.Method, dimension)
	case s.Method == Chebyshev && n > maxChebyshevPoints:
		return fmt.Errorf("one polynomial takes at most %d points; use fewer, or method spline", maxChebyshevPoints)
	case s.Method == LeastSquares && (s.Pieces < 1 || s.Pieces > n-s.Order+1):
		return fmt.Errorf("%d pieces of order %d need at least %d mesh points, not %d; "+
			"use more points, fewer pieces or method spline", s.Pieces, s.Order, s.Pieces+s.Order-1, n)
	}
	return nil
}

// Size returns the number of Nodes, or the largest int32 if that is less.
func (s Scheme) Size(dimension int) int {
	// That is the number of ways to pick so many points, with repeats and in no order.
	count := 1.0
	for i := range dimension {
		count = count * float64(len(s.Points)+i) / float64(i+1)
	}
	return int(min(count, math.MaxInt32))
}

// sites returns the places on the first axis at which the method needs values.
func (s Scheme) sites() []float64 {
	if s.Method == Chebyshev {
		return numeric.Chebyshev(s.Points[0], s.Points[len(s.Points)-1], len(s.Points))
	}
	return s.Points
}

// Nodes returns the states at which Fit needs values. On a cone, each is sorted from the largest coordinate.
func (s Scheme) Nodes(dimension int) [][]float64 {
	points := s.sites()
	nodes := make([][]float64, 0, s.Size(dimension))
	storage := make([]float64, cap(nodes)*dimension)
	eachSorted(len(points), dimension, func(index []int) {
		node := storage[len(nodes)*dimension:][:dimension:dimension]
		for j, i := range index {
			node[j] = points[i]
		}
		nodes = append(nodes, node)
	})
	return nodes
}

// Fit returns the function through one value for each of the Nodes: a *Curve
// in one dimension, a *Cone in more. The scheme must pass Validate.
func (s Scheme) Fit(dimension int, values []float64) Function {
	if dimension > 1 {
		return newCone(s, dimension, slices.Clone(values))
	}
	return s.fitCurve(values)
}

func (s Scheme) fitCurve(values []float64) *Curve {
	switch s.Method {
	case Monotone:
		return monotoneCubic(s.Points, values, s.Breaks)
	case LeastSquares:
		return leastSquares(s.Points, values, s.Order, s.Pieces)
	case Chebyshev:
		return chebyshevPolynomial(s.sites(), values)
	default:
		return interpolate(s.Points, values, s.Breaks, s.Order)
	}
}
