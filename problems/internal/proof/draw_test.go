package proof_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"mdptui/problems/internal/horizon"
	"mdptui/problems/internal/modeltest"
	"mdptui/problems/internal/repair"
	"mdptui/problems/internal/wear"
)

var (
	rounds = flag.Int("rounds", 1, "how many times each random test goes through all the laws")
	kinds  = modeltest.Kinds{repair.Kind, horizon.Kind, wear.Kind}
)

// dice draws the parts of a random model.
type dice struct {
	*rand.Rand
	// family says which law the test must use, so that each has its turn.
	family int
}

const families = 9

// forEachLaw runs a test with seeded dice, once for each family of laws in each round.
func forEachLaw(t *testing.T, test func(*testing.T, dice)) {
	for seed := range *rounds * families {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			test(t, dice{rand.New(rand.NewPCG(uint64(seed), 11)), seed % families})
		})
	}
}

// between draws a number of three digits, evenly in its logarithm.
func (d dice) between(least, most float64) float64 {
	var x float64
	_, _ = fmt.Sscan(fmt.Sprintf("%.3g", least*math.Pow(most/least, d.Float64())), &x)
	return x
}

// orZero is between, or 0 a third of the time.
func (d dice) orZero(least, most float64) float64 {
	if d.IntN(3) == 0 {
		return 0
	}
	return d.between(least, most)
}

func (d dice) oneOf(choices ...string) string { return choices[d.IntN(len(choices))] }

// knownLaw is a law as a model writes it, with its survival from other code than the product's.
type knownLaw struct {
	text     string
	survival func(x float64) float64
	kinks    []float64
}

// law draws a law of a family, with values of about some size.
func (d dice) law(family int, size float64) knownLaw {
	a, b := d.between(0.6, 5), d.between(size/2, 2*size)
	text := func(form string, first, second float64) string { return fmt.Sprintf(form, first, second) }
	switch family {
	case 0:
		return knownLaw{
			text("weibull(shape=%v, scale=%v)", a, b),
			distuv.Weibull{K: a, Lambda: b}.Survival, nil,
		}
	case 1:
		return knownLaw{
			fmt.Sprintf("exponential(mean=%v)", b),
			distuv.Exponential{Rate: 1 / b}.Survival, nil,
		}
	case 2:
		return knownLaw{
			text("gamma(shape=%v, scale=%v)", a, b/a),
			distuv.Gamma{Alpha: a, Beta: a / b}.Survival, nil,
		}
	case 3:
		normal := distuv.LogNormal{Mu: math.Log(b), Sigma: 0.6 / a}
		return knownLaw{
			text("lognormal(mu=%v, sigma=%v)", normal.Mu, normal.Sigma),
			normal.Survival, nil,
		}
	case 4:
		survival := func(x float64) float64 { return 1 / (1 + math.Pow(x/b, 2+a)) }
		return knownLaw{text("loglogistic(shape=%v, scale=%v)", 2+a, b), survival, nil}
	case 5:
		survival := func(x float64) float64 { return math.Exp(-0.2 / a * math.Expm1(2*x/b)) }
		return knownLaw{text("gompertz(shape=%v, rate=%v)", 0.2/a, 2/b), survival, nil}
	case 6:
		even := distuv.Uniform{Min: d.orZero(b/9, b), Max: 2 * b}
		return knownLaw{
			text("uniform(min=%v, max=%v)", even.Min, even.Max),
			even.Survival, []float64{even.Min, even.Max},
		}
	case 7:
		normal := distuv.Normal{Mu: b, Sigma: b / a}
		survival := func(x float64) float64 { return normal.Survival(x) / normal.Survival(0) }
		return knownLaw{text("normal(mean=%v, sd=%v)", normal.Mu, normal.Sigma), survival, nil}
	}
	survival := func(x float64) float64 { return math.Exp(-math.Pow(max(x-b/2, 0)/b, 0.5+a)) }
	return knownLaw{
		text("weibull(shape=%v, scale=%[2]v, location=%[2]v/2)", 0.5+a, b),
		survival, []float64{b / 2},
	}
}

// lifetime draws a life of about 10: of the test's family, or at times a hazard formula.
func (d dice) lifetime() string {
	if d.IntN(3) > 0 {
		return d.law(d.family, 10).text
	}
	return "hazard(" + d.oneOf(
		"0.5*exp(-t) + 0.02 + 0.002*t^2", "0.02*t*(t < 8) + 0.4*(t >= 8)", "0.1*t^-0.4 + 0.01*t",
		"1.5/(14 - t)", "0.05 + 30*exp(-((t - 6)/0.01)^2)",
		"0.3*t/(5 + t)", "0.04*min(t, 6) + 0.01*floor(min(t, 20)/4)",
	) + ")"
}

// cost draws a formula in x of about some size, where x is of about the size reach.
func (d dice) cost(x string, size, reach float64) string {
	at := d.between(reach/5, reach)
	shape := d.oneOf("1", "1 + X/%[1]v", "1 + 2*(X > %[1]v)", "0.2 + exp(-X/%[1]v)", "sqrt(X/%[1]v)",
		"min(X/%[1]v, 1)^2 + 0.1", "1 + 20*(abs(X/%[1]v - 1) < 0.01)", "1 + ln(1 + X/%[1]v)")
	var text []rune
	for _, r := range fmt.Sprintf("%[2]v*("+shape+")", at, d.between(size/3, 3*size)) {
		if r == 'X' {
			text = append(text, []rune(x)...)
		} else {
			text = append(text, r)
		}
	}
	return string(text)
}

// varyingLaw draws a law of a family with a size that is a formula.
// At times its shape changes with x too.
func (d dice) varyingLaw(family int, size, x string) string {
	shape := fmt.Sprint(d.between(0.7, 4))
	if d.IntN(3) == 0 {
		shape += " + " + x + "/(1 + " + x + ")"
	}
	return fmt.Sprintf([families]string{
		"weibull(shape=%[1]s, scale=%[2]s)", "exponential(mean=%[2]s)",
		"gamma(shape=%[1]s, scale=(%[2]s)/2)",
		"lognormal(mu=ln(%[2]s), sigma=0.7/(%[1]s))", "loglogistic(shape=1 + %[1]s, scale=%[2]s)",
		"gompertz(shape=(%[1]s)/9, rate=1/(1e-3 + %[2]s))",
		"uniform(min=(%[2]s)/(1 + %[1]s), max=2*(%[2]s))",
		"normal(mean=%[2]s, sd=(%[2]s)/(%[1]s))", "%[2]s",
	}[family], shape, size)
}

func (d dice) unitCosts() string {
	return fmt.Sprintf("discount_rate = %v\nreplacement_cost = %v\nlifetime = %q\n"+
		"failure_cost = %q\noperating_cost = %q\n",
		d.orZero(0.01, 0.2), d.between(2, 30), d.lifetime(),
		d.cost("t", 15, 10), d.oneOf("0", d.cost("t", 0.5, 10)))
}

// repairModel, horizonModel and wearModel draw models with jumps, windows and laws that vary.
func (d dice) repairModel() string {
	cost := d.oneOf("none", d.varyingLaw(d.IntN(families), d.cost("t", 4, 10), "t"),
		d.law(d.IntN(families), 4).text)
	return fmt.Sprintf("problem = \"repair\"\nrepair_cost = %q\n", cost) + d.unitCosts()
}

func (d dice) horizonModel() string {
	return fmt.Sprintf("problem = \"horizon\"\nhorizon = %v\ndefective = %v\n",
		d.between(5, 40), d.orZero(0.01, 0.3)) + d.unitCosts()
}

func (d dice) wearModel() string {
	step := d.oneOf(d.law(d.family, 0.15).text,
		d.varyingLaw(d.family, "0.02 + "+d.cost("s", 0.08, 1), "s"))
	size := d.cost("s", 1, 1) + d.oneOf("", "", " + 3*(s - s0)", " + s0^2")
	return fmt.Sprintf("problem = \"wear\"\ndiscount_rate = %v\nreplacement_cost = %v\n"+
		"failure_rate = %q\nwear_step = %q\nrepair_cost = %q\n",
		d.orZero(0.02, 0.5), d.between(2, 20), "0.1 + "+d.cost("s", 1, 1), step,
		d.varyingLaw(d.IntN(families), size, "s"))
}
