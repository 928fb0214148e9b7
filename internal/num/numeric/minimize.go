package numeric

import "math"

// Minimize finds a local minimum of f on [a, b] to within tol, starting from
// the point x, where f is fx. It is Brent's method, and never returns a value
// above fx.
func Minimize(f func(float64) float64, a, b, x, fx, tol float64) (at, value float64) {
	const golden = 0.3819660112501051
	second, third, fSecond, fThird := x, x, fx, fx
	var step, earlierStep float64
	for range 100 {
		mid, least := (a+b)/2, tol/2+4*machineEpsilon*math.Abs(x)
		if math.Abs(x-mid) <= 2*least-(b-a)/2 {
			break
		}
		r, q := (x-second)*(fx-fThird), (x-third)*(fx-fSecond)
		vertex := -((x-third)*q - (x-second)*r) / (2 * (q - r))
		if math.Abs(vertex) < math.Abs(earlierStep)/2 && x+vertex > a+least && x+vertex < b-least {
			earlierStep, step = step, vertex
		} else {
			if earlierStep = b - x; x >= mid {
				earlierStep = a - x
			}
			step = golden * earlierStep
		}
		u := x + math.Copysign(max(math.Abs(step), least), step)
		fu := f(u)
		if fu < fx {
			if u >= x {
				a = x
			} else {
				b = x
			}
			third, fThird, second, fSecond, x, fx = second, fSecond, x, fx, u, fu
			continue
		}
		if u < x {
			a = u
		} else {
			b = u
		}
		if fu <= fSecond || second == x {
			third, fThird, second, fSecond = second, fSecond, u, fu
		} else if fu <= fThird || third == x || third == second {
			third, fThird = u, fu
		}
	}
	return x, fx
}
