package approx

import (
	"errors"
	"fmt"
	"math"

	"mdptui/internal/num/numeric"
)

// Axis is the mesh along one coordinate.
type Axis struct {
	// Points rise strictly.
	Points []float64
	// Breaks are the Points at which a spline may have a kink.
	Breaks []float64
}

// leastGap is the relative distance under which two mesh points cannot be told apart.
const leastGap = 1e-14

func (a Axis) validate() error {
	for i, x := range a.Points {
		apart := i == 0 || x-a.Points[i-1] > leastGap*math.Abs(x)
		if !numeric.Finite(x) || !apart {
			return errors.New("mesh points must rise, and be far enough apart to tell from each other")
		}
	}
	switch n := len(a.Points); {
	case n < 2:
		return errors.New("a mesh needs at least 2 points")
	case n > maxPoints:
		return fmt.Errorf("%d points are past the limit of %d; use fewer", n, maxPoints)
	}
	return nil
}

// Axes returns the mesh along each coordinate of a box: Points and Breaks, then the Others.
func (s Scheme) Axes() []Axis { return append([]Axis{{s.Points, s.Breaks}}, s.Others...) }

// WithAxes returns the scheme with these Axes, of which there is at least one.
func (s Scheme) WithAxes(axes []Axis) Scheme {
	s.Points, s.Breaks, s.Others = axes[0].Points, axes[0].Breaks, nil
	if len(axes) > 1 {
		s.Others = axes[1:]
	}
	return s
}
