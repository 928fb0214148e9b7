package draw

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"mdptui/internal/model/formula"
)

// distributionOf sets a law, whose formulas may use the time t and a variable x.
func distributionOf(source string, x float64) (*Distribution, error) {
	l, err := Parse(formula.Scope{Variables: []string{"t", "x"}}, source, 0)
	if err != nil {
		return nil, err
	}
	d := l.Distribution()
	return d, d.Set([]float64{0, x})
}

func TestSamplesHaveTheMeanOfTheirLaw(t *testing.T) {
	const samples, errors = 20_000, 4
	for source, want := range map[string]float64{
		"gamma(shape=x, scale=3)":               6,
		"weibull(shape=1, scale=x, location=5)": 7,
		"exponential(mean=x, age=40)":           2,
		"uniform(min=0, max=10, age=x)":         4,
		"hazard(x*t)":                           math.Sqrt(math.Pi) / 2,
		"normal(mean=-x, sd=3)":                 -2,
		"beta(a=0.5, b=x)":                      0.2,
		"bernoulli(p=1/x^2)":                    0.25,
		"binomial(n=10*x, p=0.3)":               6,
		"Poisson(MEAN=50*x)":                    100,
		"exponential(mean=x - 2)":               0,
	} {
		d, err := distributionOf(source, 2)
		if err != nil {
			t.Fatalf("%s: %v", source, err)
		}
		random, mean, square := rand.New(rand.NewPCG(1, 2)), 0.0, 0.0
		for range samples {
			miss := d.Sample(random) - want
			mean, square = mean+miss/samples, square+miss*miss/samples
		}
		if !(math.Abs(mean) <= errors*math.Sqrt(square/samples)) {
			t.Errorf("%s has the mean %v, want %v", source, want+mean, want)
		}
	}
}

func TestABadLawNamesItsFault(t *testing.T) {
	for source, want := range map[string]string{
		"gamma(2, 3)":                 "name each argument",
		"gamma(shape=2; scale=3)":     "commas",
		"gamma(shape=2)":              "scale is missing",
		"gamma(shape=2, scal=3)":      `"scale"`,
		"gama(shape=2, scale=3)":      `"gamma"`,
		"poisson(mean=1) + (2)":       "stands alone",
		"bernoulli(p=x)":              "p is 2",
		"binomial(n=x + 0.5, p=0.5)":  "whole number",
		"uniform(min=x, max=1)":       "below min",
		"weibull(shape=-x, scale=10)": "shape is -2",
	} {
		if _, err := distributionOf(source, 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a mention of %s", source, err, want)
		}
	}
}
