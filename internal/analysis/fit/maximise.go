package fit

import (
	"math"

	"mdptui/internal/model/law"
)

// point is a law's coordinates in the search: the log of its shape, and its
// level at the failures' typical age. These hardly depend on each other, or on the unit of time.
type point [2]float64

func (p point) plus(dx, dy float64) point { return point{p[0] + dx, p[1] + dy} }

func (l *likelihood) lawAt(family law.Family, p point) law.Law {
	shape, typical := math.Exp(p[0]), math.Exp(l.centre)
	switch family {
	case law.Gamma:
		return law.Law{Family: family, A: shape, B: typical * math.Exp(-p[1]/math.Sqrt(shape)) / shape}
	case law.Lognormal:
		return law.Law{Family: family, A: l.centre - p[1]/shape, B: 1 / shape}
	case law.Gompertz:
		return law.Law{Family: family, A: math.Exp(p[1]) / math.Expm1(shape), B: shape / typical}
	default:
		return law.Law{Family: family, A: shape, B: typical * math.Exp(-p[1]/shape)}
	}
}

// startFor returns where to start: the best of a few shapes, each at the level that expects as many failures as were seen.
func (l *likelihood) startFor(family law.Family) point {
	best, highest := point{}, math.Inf(-1)
	for _, logShape := range []float64{0, 1, min(-math.Log(l.spread), 4)} {
		p := point{logShape, 0}
		if family == law.Gamma {
			p[0] *= 2
		}
		for range 3 {
			if change := math.Log(l.count / l.exposure(l.lawAt(family, p))); !math.IsNaN(change) {
				if family == law.Gamma || family == law.Lognormal {
					change /= 2.5
				}
				p[1] += min(max(change, -10), 10)
			}
		}
		if value := l.of(l.lawAt(family, p)); value > highest {
			best, highest = p, value
		}
	}
	return best
}

// maximise is Newton's method with a line search. It returns the estimate and
// its covariance, or false if the likelihood has no maximum within the family.
func (l *likelihood) maximise(family law.Family) (p point, covariance [2][2]float64, found bool) {
	const h = 2e-4
	f := func(p point) float64 {
		if math.Abs(p[0]) > 9.2 {
			return math.Inf(-1)
		}
		return l.of(l.lawAt(family, p))
	}
	p = l.startFor(family)
	value := f(p)
	for range 200 {
		east, west, north, south := f(p.plus(h, 0)), f(p.plus(-h, 0)), f(p.plus(0, h)), f(p.plus(0, -h))
		gx, gy := (east-west)/(2*h), (north-south)/(2*h)
		xx, yy := (2*value-east-west)/(h*h), (2*value-north-south)/(h*h)
		xy := (east + west + north + south - 2*value - f(p.plus(h, h)) - f(p.plus(-h, -h))) / (2 * h * h)
		// Lift the curvature until it is positive, which turns the step uphill.
		lowest := (xx+yy)/2 - math.Hypot((xx-yy)/2, xy)
		lift := max(0, 1e-4-2*lowest)
		determinant := (xx+lift)*(yy+lift) - xy*xy
		dx, dy := ((yy+lift)*gx-xy*gy)/determinant, ((xx+lift)*gy-xy*gx)/determinant
		size := math.Hypot(dx, dy)
		if math.IsNaN(size) {
			break
		}
		covariance = [2][2]float64{{yy / determinant, -xy / determinant}, {-xy / determinant, xx / determinant}}
		if size < 1e-5 {
			return p.plus(dx, dy), covariance, lift == 0
		}
		share := min(1, 2/size)
		for ; share*size > 1e-9; share /= 3 {
			if next := f(p.plus(share*dx, share*dy)); next > value {
				p, value = p.plus(share*dx, share*dy), next
				break
			}
		}
		if share*size <= 1e-9 {
			return p, covariance, lift == 0 && size < 1e-2
		}
	}
	return p, covariance, false
}
