package draw

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"

	"mdptui/internal/text"
)

// The laws here have a range with two ends: the uniform, the beta, and the normal as far as it matters.

// flat is the uniform law on [0, 1].
type flat struct{}

func (flat) density(float64) float64       { return 1 }
func (flat) level(z float64) float64       { return -math.Log1p(-z) }
func (flat) inverse(level float64) float64 { return -math.Expm1(-level) }

func (d *Distribution) setUniform() error {
	least, leastErr := d.within(0, "min", math.Inf(-1), math.Inf(1))
	most, mostErr := d.within(1, "max", math.Inf(-1), math.Inf(1))
	age, ageErr := d.optional(d.law.age, ageArgument)
	if err := errors.Join(leastErr, mostErr, ageErr); err != nil {
		return err
	}
	if most < least {
		return fmt.Errorf("max is %s, which is below min, %s", text.Number(most, 4), text.Number(least, 4))
	}
	if d.law.age >= 0 {
		least, most = max(least-age, 0), max(most-age, 0)
	}
	if most == least {
		return d.certain(least)
	}
	d.addPiece(flat{}, least, most-least, 0).mark(0, 1)
	return nil
}

// bell is the standard normal law.
type bell struct{}

func (bell) density(z float64) float64 { return math.Exp(-z * z / 2) }

func (bell) level(z float64) float64 {
	if z < 0 {
		return -math.Log1p(-math.Erfc(-z/math.Sqrt2) / 2)
	}
	return -math.Log(math.Erfc(z/math.Sqrt2) / 2)
}

func (bell) inverse(level float64) float64 { return mathext.NormalQuantile(-math.Expm1(-level)) }

// bellMarks leave out a chance of 6e-16 on each side.
var bellMarks = []float64{-8, -3, 0, 3, 8}

// setNormal cuts the law at 0 only if it has an age, and so is a lifetime.
func (d *Distribution) setNormal() error {
	if d.law.age >= 0 {
		return d.setLifetime()
	}
	mean, meanErr := d.within(0, "mean", math.Inf(-1), math.Inf(1))
	deviation, err := d.within(1, "sd", 0, math.Inf(1))
	if err := errors.Join(meanErr, err); err != nil {
		return err
	}
	if deviation == 0 {
		return d.certain(mean)
	}
	d.addPiece(bell{}, mean, deviation, 0).mark(bellMarks...)
	return nil
}

// betaHalf is a beta law from 0 up to some point. Its density is relative to that at the mean.
type betaHalf struct{ a, b float64 }

func (h betaHalf) density(z float64) float64 {
	mean := h.a / (h.a + h.b)
	return math.Exp((h.a-1)*math.Log(z/mean) + (h.b-1)*math.Log((1-z)/(1-mean)))
}

func (h betaHalf) level(z float64) float64 { return -math.Log1p(-mathext.RegIncBeta(h.a, h.b, z)) }

func (h betaHalf) inverse(level float64) float64 {
	return mathext.InvRegIncBeta(h.a, h.b, -math.Expm1(-level))
}

// setBeta makes a piece from each end to the mean, since the density may be infinite at both.
func (d *Distribution) setBeta() error {
	const leastShape, mostShape = 1e-3, 1e6
	a, aErr := d.within(0, "a", leastShape, mostShape)
	b, bErr := d.within(1, "b", leastShape, mostShape)
	if err := errors.Join(aErr, bErr); err != nil {
		return err
	}
	deviation := math.Sqrt(a*b/(a+b+1)) / (a + b)
	half := func(a, b, end, direction float64) {
		p, mean := d.addPiece(betaHalf{a, b}, end, direction, a), a/(a+b)
		p.mark(0, mean-40*deviation, mean-10*deviation, mean-3*deviation, mean)
	}
	half(a, b, 0, 1)
	half(b, a, 1, -1)
	return nil
}
