package general_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"mdptui/engine"
	"mdptui/problems/internal/modeltest"
)

var models = flag.Int("general.models", 1, "how many random models each closed form is tried on")

// closedForm is a model whose cost is known from each state. Its first state is x.
type closedForm struct {
	source string
	// cost is that from x, with any other state at its start. Under the long-run criterion it is the rate.
	cost     func(x float64) float64
	from, to float64
	start    float64
	// slanted says that the cost has kinks which no mesh can follow, so that only a loose tolerance is within reach.
	slanted bool
}

// dice draws the numbers of a model.
type dice struct{ *rand.Rand }

func (d dice) between(from, to float64) float64 { return from + (to-from)*d.Float64() }

// growth saves a share of its output. The best share is the exponent times the discount factor.
func growth(d dice) closedForm {
	alpha, factor, low := d.between(0.2, 0.4), d.between(0.6, 0.97), d.between(0.8, 0.99)
	high, saved := 2-low, alpha*factor
	meanLog := (high*math.Log(high)-low*math.Log(low))/(high-low) - 1
	constant := -(math.Log(1-saved) + factor*(meanLog+alpha*math.Log(saved))/(1-saved)) / (1 - factor)
	return closedForm{from: 0.1, to: 2, start: 1,
		cost: func(x float64) float64 { return constant - math.Log(x)/(1-saved) },
		source: fmt.Sprintf(`discount_factor = %v
state = [{ name = "x", from = 0.1, to = 2, start = 1 }]
[[action]]
name = "save"
control = { name = "share", from = 0.1, to = 0.9 }
let.shock = "uniform(min=%v, max=%v)"
cost = "-ln((1 - share)*x)"
next.x = "shock*(share*x)^%v"`, factor, low, high, alpha)}
}

// drift pays its state as a rate over random durations, and moves towards a draw whose density may be infinite.
func drift(d dice) closedForm {
	kept, a, b, shape := d.between(0, 0.9), d.between(0.2, 3), d.between(0.2, 3), d.between(0.3, 3)
	rate, mean := d.between(0.02, 0.5)*float64(d.IntN(2)), a/(a+b)
	factor := math.Pow(1+rate, -shape)
	return closedForm{to: 1,
		cost: func(x float64) float64 {
			if rate == 0 {
				return 1 + mean
			}
			return (1 + mean + (x-mean)*(1-factor)/(1-factor*kept)) / rate
		},
		source: fmt.Sprintf(`discount_rate = %v
state = [{ name = "x", from = 0, to = 1 }]
[[action]]
name = "wait"
let.aim = "beta(a=%v, b=%v)"
duration = "gamma(shape=%v, scale=1)"
cost_rate = "1 + x"
next.x = "aim + %v*(x - aim)"`, rate, a, b, shape, kept)}
}

// climb pays 1 for each exponential step to the top, or pays to give up at once.
func climb(d dice) closedForm {
	step, price, factor := d.between(0.3, 2), d.between(2, 12), min(d.between(0.8, 1.1), 1)
	return closedForm{to: 5,
		cost: func(x float64) float64 {
			steps := (5 - x) / step
			if factor == 1 {
				return min(price, 1+steps)
			}
			return min(price, (1-factor*math.Exp((factor-1)*steps))/(1-factor))
		},
		source: fmt.Sprintf(`discount_factor = %v
state = [{ name = "x", from = 0, to = 5 }]
action = [
  { name = "step", let.e = "exponential(mean=%v)", cost = 1, stop = "x + e >= 5", next.x = "x + e" },
  { name = "give up", duration = 0, cost = %v, stop = true },
]`, factor, step, price)}
}

// slope is a climb of two coordinates, in which only their sum counts. Its kinks run at a slant to the mesh.
func slope(d dice) closedForm {
	m, share := climb(d), d.between(0.2, 0.8)
	m.slanted = true
	m.source = strings.NewReplacer(
		`to = 5 }]`, `to = 5 }, { name = "y", from = 0, to = 5 }]`,
		`"x + e >= 5"`, `"x + y + e >= 5"`,
		`next.x = "x + e"`, fmt.Sprintf(`next = { x = "x + %v*e", y = "y + (1 - %[1]v)*e" }`, share),
	).Replace(m.source)
	return m
}

// stairs has equal steps, so that its cost jumps at each.
func stairs(d dice) closedForm {
	step, factor := d.between(0.4, 2), d.between(0.7, 0.99)
	return closedForm{to: 5,
		cost: func(x float64) float64 { return (1 - math.Pow(factor, math.Ceil((5-x)/step))) / (1 - factor) },
		source: fmt.Sprintf(`discount_factor = %v
state = [{ name = "x", from = 0, to = 5 }]
action = [{ name = "step", cost = 1, stop = "x + %[2]v >= 5", next.x = "x + %[2]v" }]`, factor, step)}
}

// steering has a quadratic cost in one coordinate, and a second that fades. Its other action is never worth its price.
func steering(d dice) closedForm {
	factor, kept, fading := d.between(0.6, 0.95), d.between(0.1, 0.5), d.between(0.2, 0.9)
	const noise = 0.01 / 3 // the variance of the draw
	square := 0.0
	for range 200 { // Riccati's equation
		square = 1 + factor*square*kept*kept/(1+factor*square)
	}
	return closedForm{from: -1, to: 1, start: 0.5,
		cost: func(x float64) float64 { return square*(x*x+factor*noise/(1-factor)) + 1/(1-factor*fading) },
		source: fmt.Sprintf(`discount_factor = %v
state = [{ name = "x", from = -1, to = 1, start = 0.5 }, { name = "y", from = 0, to = 1, start = 1 }]
[[action]]
name = "steer"
control = { name = "u", from = -0.4, to = 0.4 }
let.noise = "uniform(min=-0.1, max=0.1)"
cost = "x^2 + u^2 + y"
next = { x = "%v*x + u + noise", y = "%v*y" }
[[action]]
name = "reset"
duration = 0
cost = 30
next = { x = 0, y = 0 }`, factor, kept, fading)}
}

// steps returns some that a user might take, ending with bounds.
func (d dice) steps() string {
	switch d.IntN(7) {
	case 0:
		return fmt.Sprintf("order %d; iterate %d; bound", 1+d.IntN(4), 1+d.IntN(5))
	case 1:
		return fmt.Sprintf("mesh %d; iterate 2; bound", 5+d.IntN(8))
	case 2:
		return "iterate; adapt; iterate 3; bound"
	case 3:
		return "iterate; bound; eliminate; iterate; bound"
	case 4:
		return fmt.Sprintf("iterate %d; bound", 1+d.IntN(30))
	}
	return fmt.Sprintf("solve 1e-%d", 2+d.IntN(5))
}

func TestTheBoundsHoldAClosedFormUnderRandomSteps(t *testing.T) {
	forms := map[string]func(dice) closedForm{
		"growth": growth, "drift": drift, "climb": climb, "slope": slope, "stairs": stairs, "steering": steering,
	}
	for name, form := range forms {
		for seed := range uint64(*models) {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				d := dice{rand.New(rand.NewPCG(seed, uint64(len(name))))}
				followRandomSteps(t, d, form(d))
			})
		}
	}
}

func followRandomSteps(t *testing.T, d dice, m closedForm) {
	const rounding = 1e-12
	run := modeltest.Start(t, written(t, m.source))
	for _, steps := range []string{d.steps(), d.steps(), d.steps(), "solve"} {
		if m.slanted && strings.HasPrefix(steps, "solve") {
			steps = "solve 1e-3"
		}
		t.Log(steps)
		r, err := run.Try(steps)
		// A step may be refused, as adapt is on too rough a function. A solve may not.
		if err != nil && (r.Snapshot.Check == nil || strings.HasPrefix(steps, "solve")) {
			t.Fatalf("%s: %v\n%s", steps, err, m.source)
		}
		r.WantCost(m.cost(m.start), rounding)
		if r.Snapshot.Description.Criterion != engine.Average {
			x := d.between(m.from, m.to)
			r.WantCostAt(stateOf(t, r, fmt.Sprint("x=", x)), m.cost(x), rounding)
		}
	}
}
