package opinion_test

import (
	"fmt"
	"math"
	"sort"
)

// shape is a law with a scale of 1. Any other scale multiplies its values.
type shape struct {
	// format writes the law, given the text of its scale.
	format string
	// exposure is minus the logarithm of the chance of a value above x.
	exposure func(x float64) float64
	// marks are where its density jumps, and end is its largest value, or 0 if it has none.
	marks []float64
	end   float64
}

func (s shape) write(scale string) string { return fmt.Sprintf(s.format, scale) }

// namedLaws counts the shapes that serve for costs and wear steps too.
const namedLaws = 7

// namedLaw draws the parameters of one of them.
func (d dice) namedLaw(which int) shape {
	k := clearOfOne(d.between(0.5, 6))
	write := func(format string, x float64) string { return fmt.Sprintf(format, x) }
	switch which % namedLaws {
	case 0:
		weibull := func(x float64) float64 { return math.Pow(x, k) }
		return shape{format: write("weibull(shape=%v, scale=%%s)", k), exposure: weibull}
	case 1:
		return shape{format: "exponential(mean=%s)", exposure: func(x float64) float64 { return x }}
	case 2:
		gamma := func(x float64) float64 { return gammaExposure(k, k*x) }
		return shape{format: write("gamma(shape=%v, scale=(%%s)/%[1]v)", k), exposure: gamma}
	case 3:
		sigma := d.between(0.15, 1.2)
		lognormal := func(x float64) float64 { return normalExposure(math.Log(x) / sigma) }
		return shape{format: write("lognormal(mu=ln(%%s), sigma=%v)", sigma), exposure: lognormal}
	case 4:
		k = d.between(2, 7)
		logistic := func(x float64) float64 { return softPlus(k * math.Log(x)) }
		return shape{format: write("loglogistic(shape=%v, scale=%%s)", k), exposure: logistic}
	case 5:
		k = d.between(0.02, 1)
		gompertz := func(x float64) float64 { return k * math.Expm1(2*x) }
		return shape{format: write("gompertz(shape=%v, rate=2/(%%s))", k), exposure: gompertz}
	}
	least, most := oneOf(d, 0, 0, 0.2, 0.5, 0.8), oneOf(d, 1, 1.5, 2)
	uniform := func(x float64) float64 { return -math.Log(min(max(most-x, 0)/(most-least), 1)) }
	format := fmt.Sprintf("uniform(min=%v*(%%s), max=%v*(%%[1]s))", least, most)
	return shape{format, uniform, []float64{least, most}, most}
}

// clearOfOne avoids shapes just under 1, whose hazard is still far from 0 where a grid ends.
func clearOfOne(shape float64) float64 {
	if shape < 1 {
		return min(shape, 0.85)
	}
	return shape
}

func softPlus(x float64) float64 { return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))) }

func normalExposure(z float64) float64 {
	if z > 30 {
		return z*z/2 + math.Log(z*math.Sqrt(2*math.Pi)) + 1/(z*z)
	}
	if z < 0 {
		return -math.Log1p(-math.Erfc(-z/math.Sqrt2) / 2)
	}
	return -math.Log(math.Erfc(z/math.Sqrt2) / 2)
}

// gammaExposure uses the power series near 0, and the continued fraction in the tail.
func gammaExposure(k, x float64) float64 {
	logGamma, _ := math.Lgamma(k)
	logFactor := k*math.Log(x) - x - logGamma
	if x < 12 {
		sum, term := 0.0, 1/k
		for n := 1.0; term > 1e-16*sum; n++ {
			sum += term
			term *= x / (k + n)
		}
		return -math.Log1p(-sum * math.Exp(logFactor))
	}
	fraction := x
	for n := 30.0; n >= 1; n-- {
		fraction = x + (n-k)/(1+n/fraction)
	}
	return math.Log(fraction) - logFactor
}

// lifetime is the law of the age at failure.
type lifetime struct {
	text     string
	exposure func(age float64) float64 // the cumulative hazard
	marks    []float64
	end      float64 // the age that no unit passes, or 0
}

// lifetime draws the next kind of lifetime, with a typical life of the axis's span.
func (d dice) lifetime(a axis) lifetime {
	const kinds = namedLaws + 8
	span, at := a.span, d.moment(a)
	write := func(format string) string { return fmt.Sprintf(format, span, at) }
	l := lifetime{marks: []float64{at}}
	switch d.number%kinds - namedLaws {
	case 0:
		sd := rounded(span*d.between(0.1, 0.8), 3)
		l.text = fmt.Sprintf("normal(mean=%v, sd=%v)", span, sd)
		l.exposure = func(t float64) float64 {
			return normalExposure((t-span)/sd) - normalExposure(-span/sd)
		}
	case 1:
		k := clearOfOne(d.between(0.7, 4))
		l.text = fmt.Sprintf("weibull(shape=%v, scale=%v, location=%v)", k, span, at)
		l.exposure = func(t float64) float64 { return math.Pow(max(t-at, 0)/span, k) }
		l.marks = append(l.marks, closingIn(at, span)...)
	case 2:
		l.text = write("hazard((2*exp(-5*t/%[1]v) + 0.1 + 0.9*(t/%[2]v)^2)/%[1]v)") // a bathtub
		l.exposure = func(t float64) float64 {
			return -0.4*math.Expm1(-5*t/span) + (0.1+0.3*t*t/(at*at))*t/span
		}
	case 3:
		before, after := d.orZero(0.3, d.between(0.1, 2)), d.between(0.3, 6)
		l.text = fmt.Sprintf("hazard((%v*(t <= %v) + %v*(t > %[2]v))/%[4]v)", before, at, after, span)
		l.exposure = func(t float64) float64 { return (before*min(t, at) + after*max(t-at, 0)) / span }
	case 4, 5:
		b := d.bump(a, d.between(0.1, 3))
		l.text, l.marks = write("hazard(0.2/%[1]v + t/%[1]v^2 + ")+b.text+")", b.marks
		l.exposure = func(t float64) float64 { return (0.2+t/span/2)*t/span + b.integral(t) }
	case 6:
		k := oneOf(d, 1.0, 1, 2, 3)
		l.end = a.tick(2 * ticksPerSpan)
		l.text = fmt.Sprintf("hazard(%v/(%v - t))", k, l.end)
		l.exposure = func(t float64) float64 { return -k * math.Log1p(-min(t/l.end, 1)) }
	case 7:
		l.text = write("hazard(2*t^2/(%[2]v^3 + t^3)^(2/3)/%[1]v)") // it levels off
		l.exposure = func(t float64) float64 {
			return 2 * at * math.Expm1(softPlus(3*math.Log(t/at))/3) / span
		}
	default:
		s := d.namedLaw(d.number % kinds)
		l.text, l.end = s.write(fmt.Sprint(span)), rounded(s.end*span, 9)
		l.exposure = func(t float64) float64 { return s.exposure(t / span) }
		for _, mark := range s.marks {
			l.marks = append(l.marks, mark*span)
		}
	}
	l.marks = append(l.marks, closingIn(0, span)...)
	if l.end > 0 {
		l.marks = append(l.marks, closingIn(l.end, -span)...)
	}
	return l
}

// closingIn returns points ever closer to one at which a hazard
// may be infinite. The sign of span says from which side.
func closingIn(at, span float64) []float64 {
	var points []float64
	for share := 0.1; share > 1e-10; share *= 0.8 {
		points = append(points, at+share*span)
	}
	return points
}

// amount is a law of a cost or of a wear step, with a scale of 1. Its zero value is the number 1.
type amount struct {
	shape
	// The chance of a value above each x, and the mean of the lesser of the value and x.
	x, above, capped []float64
}

// amount tabulates one of the named laws.
func (d dice) amount(which int) amount {
	const least, most, ratio = 1e-6, 1e9, 1.0025
	a := amount{shape: d.namedLaw(which)}
	var points []float64
	for x := least; x < most && a.exposure(x/ratio) < 40; x *= ratio {
		points = append(points, x)
	}
	a.x = gridOf(0, most, 1, points, a.marks)
	a.above, a.capped = make([]float64, len(a.x)), make([]float64, len(a.x))
	a.above[0] = 1
	for i := 1; i < len(a.x)-1; i++ {
		a.above[i] = math.Exp(-a.exposure(a.x[i]))
		a.capped[i] = a.capped[i-1] + (a.x[i]-a.x[i-1])*(a.above[i]+a.above[i-1])/2
	}
	return a
}

func (a *amount) isFixed() bool { return a.x == nil }

func (a *amount) write(scale string) string {
	if a.isFixed() {
		return scale
	}
	return a.shape.write(scale)
}

// split returns the chance that the amount, at some scale, is
// over a limit, and the mean of what is paid when it is not.
func (a *amount) split(scale, limit float64) (over, paid float64) {
	if a.isFixed() || scale == 0 {
		return indicator(scale > limit), scale * indicator(scale <= limit)
	}
	if limit <= 0 {
		return 1, 0
	}
	x, last := limit/scale, len(a.x)-2
	if x >= a.x[last] {
		return 0, scale * a.capped[last]
	}
	i := sort.SearchFloat64s(a.x, x) - 1
	over = a.above[i] + (a.above[i+1]-a.above[i])*(x-a.x[i])/(a.x[i+1]-a.x[i])
	capped := a.capped[i] + (x-a.x[i])*(a.above[i]+over)/2
	return over, scale*capped - over*limit
}

// meanDecay is the mean of exp(−x) for x from 0 to exponent.
func meanDecay(exponent float64) float64 {
	if exponent == 0 {
		return 1
	}
	return -math.Expm1(-exponent) / exponent
}
