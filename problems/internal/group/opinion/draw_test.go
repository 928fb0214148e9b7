package opinion

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// group is a model, as the grid reads it.
type group struct {
	units               []unit
	alike               bool
	setup, discountRate float64
	// span is an age past which holding the hazards changes next to nothing.
	span float64
}

type unit struct {
	life                 life
	replacement, failure float64
}

// life is a law as it is typed, with its cumulative hazard written out afresh.
type life struct {
	source     string
	cumulative func(age float64) float64
	// settled is the age from which the hazard is constant, or 0 if there is none.
	settled float64
}

// dice draws numbers of few digits, so that a model's text holds them exactly.
type dice struct{ *rand.Rand }

func (d dice) between(low, high float64) float64 {
	x := low * math.Pow(high/low, d.Float64())
	unit := math.Pow(10, 2-math.Floor(math.Log10(x)))
	return math.Round(x*unit) / unit
}

// orZero returns 0 once in so many draws.
func (d dice) orZero(oneIn int, x float64) float64 {
	if d.IntN(oneIn) == 0 {
		return 0
	}
	return x
}

// whole returns a whole age, which is on every grid.
func (d dice) whole(low, high int) float64 { return float64(low + d.IntN(high-low+1)) }

// within is the time spent between two ages by a unit of some age.
func within(age, from, to float64) float64 { return min(max(age, from), to) - from }

func normalTail(z float64) float64 { return math.Erfc(z/math.Sqrt2) / 2 }

var laws = []func(d dice) life{
	func(d dice) life {
		shape, scale := d.between(0.7, 8), d.between(3, 7)
		return life{source: fmt.Sprintf("weibull(shape=%v, scale=%v)", shape, scale),
			cumulative: func(t float64) float64 { return math.Pow(t/scale, shape) }}
	},
	func(d dice) life {
		shape, scale, location := d.between(1, 3), d.between(2, 4), d.whole(1, 3)
		return life{source: fmt.Sprintf("weibull(shape=%v, scale=%v, location=%v)", shape, scale,
			location),
			cumulative: func(t float64) float64 { return math.Pow(max(t-location, 0)/scale, shape) }}
	},
	func(d dice) life {
		phases := 2 + d.IntN(6)
		scale := d.between(3/float64(phases), 5/float64(phases))
		return life{source: fmt.Sprintf("gamma(shape=%v, scale=%v)", phases, scale),
			cumulative: func(t float64) float64 {
				sum, term := 0.0, 1.0
				for k := range phases {
					sum, term = sum+term, term*t/scale/float64(k+1)
				}
				return t/scale - math.Log(sum)
			}}
	},
	func(d dice) life {
		mu, sigma := d.between(1, 1.6), d.between(0.2, 0.9)
		return life{source: fmt.Sprintf("lognormal(mu=%v, sigma=%v)", mu, sigma),
			cumulative: func(t float64) float64 {
				return -math.Log(normalTail((math.Log(t) - mu) / sigma))
			}}
	},
	func(d dice) life {
		shape, scale := d.between(2.5, 9), d.between(3, 5)
		return life{source: fmt.Sprintf("loglogistic(shape=%v, scale=%v)", shape, scale),
			cumulative: func(t float64) float64 { return math.Log1p(math.Pow(t/scale, shape)) }}
	},
	func(d dice) life {
		shape, rate := d.between(0.01, 0.5), d.between(0.25, 0.7)
		return life{source: fmt.Sprintf("gompertz(shape=%v, rate=%v)", shape, rate),
			cumulative: func(t float64) float64 { return shape * math.Expm1(rate*t) }}
	},
	func(d dice) life {
		mean, deviation := d.between(4, 7), d.between(1, 2)
		return life{source: fmt.Sprintf("normal(mean=%v, sd=%v)", mean, deviation),
			cumulative: func(t float64) float64 {
				return math.Log(normalTail(-mean/deviation) / normalTail((t-mean)/deviation))
			}}
	},
	func(d dice) life {
		mean := d.between(3, 10)
		return life{fmt.Sprintf("exponential(mean=%v)", mean),
			func(t float64) float64 { return t / mean }, 1}
	},
	func(d dice) life {
		low, high := d.whole(0, 4), d.whole(6, 12)
		return life{source: fmt.Sprintf("uniform(min=%v, max=%v)", low, high),
			cumulative: func(t float64) float64 {
				return -math.Log1p(-within(t, low, high) / (high - low))
			}}
	},
	func(d dice) life { // a pole ends the life
		power, end := d.between(1, 3), d.whole(8, 14)
		return life{source: fmt.Sprintf("hazard(%v/(%v - t))", power, end),
			cumulative: func(t float64) float64 { return -power * math.Log1p(-min(t/end, 1)) }}
	},
	func(d dice) life { // a jump
		base, jump, at := d.between(0.01, 0.2), d.between(0.1, 1), d.whole(2, 6)
		return life{fmt.Sprintf("hazard(%v + %v*(t > %v))", base, jump, at),
			func(t float64) float64 { return base*t + jump*max(t-at, 0) }, at}
	},
	func(d dice) life { // a window
		base, height, from := d.between(0.03, 0.2), d.between(0.1, 1), d.whole(2, 5)
		to := from + d.whole(1, 3)
		return life{fmt.Sprintf("hazard(%v + %v*(t > %v)*(t < %v))", base, height, from, to),
			func(t float64) float64 { return base*t + height*within(t, from, to) }, to}
	},
	func(d dice) life { // a window on a slope
		slope, height, centre := d.between(0.03, 0.15), d.between(0.2, 1), d.whole(2, 6)
		return life{source: fmt.Sprintf("hazard(%v*t + %v*(abs(t - %v) < 1))", slope, height, centre),
			cumulative: func(t float64) float64 {
				return slope*t*t/2 + height*within(t, centre-1, centre+1)
			}}
	},
	func(d dice) life { // a hump, after which a unit hardly fails
		slope, end, after := d.between(0.05, 0.3), d.whole(5, 10), d.between(0.005, 0.1)
		return life{fmt.Sprintf("hazard(%v*t*(t < %v) + %v*(t >= %[2]v))", slope, end, after),
			func(t float64) float64 {
				return slope*math.Pow(min(t, end), 2)/2 + after*max(t-end, 0)
			}, end}
	},
	func(d dice) life { // a bathtub
		early, late := d.between(0.1, 0.7), d.between(0.004, 0.03)
		return life{source: fmt.Sprintf("hazard(%v*exp(-t) + 0.02 + %v*t^2)", early, late),
			cumulative: func(t float64) float64 {
				return -early*math.Expm1(-t) + 0.02*t + late*t*t*t/3
			}}
	},
}

// drawGroup draws until it has a group that a grid can hold.
func drawGroup(d dice) group {
	for {
		size := 2 + d.IntN(4)/3
		g := group{alike: d.IntN(5) < 3, setup: d.orZero(12, d.between(0.1, 10))}
		g.discountRate = d.orZero(3, d.between(0.02, 0.4))
		free := false
		for i := range size {
			u := unit{laws[d.IntN(len(laws))](d), d.orZero(8, d.between(0.3, 4)),
				d.orZero(10, d.between(1, 40))}
			if g.alike && i > 0 {
				u = g.units[0]
			}
			g.units, free = append(g.units, u), free || g.setup+u.replacement == 0
		}
		spans := []float64{16, 32, 64}
		if size == 3 {
			spans = spans[:1]
		}
		for _, g.span = range spans {
			if !free && g.isCovered() {
				return g
			}
		}
	}
}

func (g group) isCovered() bool {
	const unreached = 13 // the exponent of a discounted chance
	for _, u := range g.units {
		if u.life.settled == 0 && u.life.cumulative(g.span)+g.discountRate*g.span < unreached {
			return false
		}
	}
	return true
}

var names = []string{"seal", "shaft", "motor"}

// text returns the model file.
func (g group) text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "problem = \"group\"\ndiscount_rate = %v\nsetup_cost = %v\n", g.discountRate,
		g.setup)
	for i, u := range g.units {
		switch {
		case !g.alike:
			fmt.Fprintf(&b, "[[unit]]\nname = %q\n", names[i])
		case i == 0:
			fmt.Fprintf(&b, "units = %d\n", len(g.units))
		default:
			continue
		}
		fmt.Fprintf(&b, "replacement_cost = %v\nfailure_cost = %v\nlifetime = %q\n", u.replacement,
			u.failure, u.life.source)
	}
	return b.String()
}
