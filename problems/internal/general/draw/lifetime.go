package draw

import (
	"errors"
	"fmt"
	"math"

	"mdptui/internal/model/law"
	"mdptui/internal/text"
)

// A lifetime is one piece, whose z is the age at failure less any location.

// markLevels are the cumulative hazards at which a lifetime is cut. The last leaves out 2e-16.
var markLevels = []float64{1.5, 9, 36}

// earlyLevels are cut at too if few units fail young, which a first part from 0 would step over.
var earlyLevels = []float64{1e-16, 1e-6, 0.02}

// endlessAge stands for the life of a unit that never fails.
const endlessAge = 1e30

// namedLife is a named law, given that the unit has survived a cumulative hazard.
type namedLife struct {
	law      law.Law
	survived float64
	// logGamma is that of a gamma law's shape.
	logGamma float64
}

func (n *namedLife) density(z float64) float64 {
	if n.law.Family == law.Gamma { // whose hazard is slow to compute
		x := z / n.law.B
		return math.Exp((n.law.A-1)*math.Log(x) - x - n.logGamma + n.survived)
	}
	hazard, cumulative := n.law.Rates(z)
	return hazard * math.Exp(n.survived-cumulative)
}

func (n *namedLife) level(z float64) float64 {
	_, cumulative := n.law.Rates(z)
	return max(cumulative-n.survived, 0)
}

func (n *namedLife) inverse(level float64) float64 { return n.law.Age(level + n.survived) }

func (d *Distribution) setLifetime() error {
	named, namedErr := d.namedLaw()
	age, ageErr := d.optional(d.law.age, ageArgument)
	location, locationErr := d.optional(d.law.location, locationArgument)
	if err := errors.Join(namedErr, ageErr, locationErr); err != nil {
		return err
	}
	if value, certain := onlyValue(named); certain {
		return d.certain(max(value+location-age, 0))
	}
	start := max(age-location, 0)
	d.life = namedLife{law: named}
	if start > 0 {
		_, d.life.survived = named.Rates(start)
	}
	// Past this, the life that is left is lost in the rounding of the age.
	const mostSurvived = 1e10
	if !(d.life.survived < mostSurvived) {
		return d.certain(0)
	}
	p := d.addPiece(&d.life, location-age, 1, startingPower(named))
	if named.Family == law.Gamma {
		d.life.logGamma, _ = math.Lgamma(named.A)
	}
	if named.Family == law.Gamma && start == 0 { // its quantiles are slow to find
		markGamma(p, named)
	} else {
		markLife(p, start, nil)
	}
	return nil
}

// namedLaw returns the law of the first arguments, if they are in range.
func (d *Distribution) namedLaw() (law.Law, error) {
	const (
		leastShape, mostShape = 0.05, 1e4 // past which a power of the age overflows
		mostMu, mostSigma     = 100, 20
		mostGammaShape        = 1e6
	)
	f := d.law.family
	var values [2]float64
	for i, name := range f.arguments {
		least, most := 0.0, math.Inf(1)
		switch {
		case name == "mu":
			least, most = -mostMu, mostMu
		case name == "sigma":
			most = mostSigma
		case name == "shape" && f.named == law.Gamma:
			most = mostGammaShape
		case name == "shape" && f.named != law.Gompertz:
			least, most = leastShape, mostShape
		}
		var err error
		if values[i], err = d.within(i, name, least, most); err != nil {
			return law.Law{}, err
		}
		if f.named == law.Gompertz && values[i] == 0 {
			return law.Law{}, fmt.Errorf("%s is %s; keep it above 0", name, text.Number(d.arguments[i], 4))
		}
	}
	return law.Law{Family: f.named, A: values[0], B: values[1]}, nil
}

// onlyValue returns the value of a law that has no spread.
func onlyValue(l law.Law) (value float64, certain bool) {
	const leastGammaShape = 1e-14 // under which hardly any value is above 0
	switch l.Family {
	case law.Exponential:
		return 0, l.A == 0
	case law.Lognormal:
		return math.Exp(l.A), l.B == 0
	case law.Normal:
		return l.A, l.B == 0
	default:
		return 0, l.B == 0 || l.Family == law.Gamma && l.A < leastGammaShape
	}
}

// startingPower is a Piece's Power.
func startingPower(l law.Law) float64 {
	switch l.Family {
	case law.Weibull, law.Gamma, law.LogLogistic:
		return l.A
	case law.Lognormal:
		return 1 // it is smooth at 0, but is best followed on a log scale
	default:
		return 0
	}
}

func markGamma(p *Piece, l law.Law) {
	deviation := math.Sqrt(l.A)
	p.Endless = true
	p.mark(0, l.B*(l.A-8*deviation), l.B*(l.A-3*deviation))
	p.mark(l.B*(l.A+1), l.B*(l.A+3*deviation+7), l.B*(l.A+9*deviation+36))
}

// markLife cuts a lifetime from an age on, also at some rising ages where its hazard is not smooth.
func markLife(p *Piece, start float64, breaks []float64) {
	const concentrated = 4 // the failures are, if the early ones come within this ratio of the typical ones
	p.Endless = true
	p.Marks = append(p.Marks, Mark{start, 0})
	upTo := func(z float64) {
		z = min(z, endlessAge)
		for ; len(breaks) > 0 && breaks[0] < z; breaks = breaks[1:] {
			p.mark(breaks[0])
		}
		p.mark(z)
	}
	typical := p.curve.inverse(markLevels[0])
	if concentrated*(p.curve.inverse(earlyLevels[len(earlyLevels)-1])-start) > typical-start {
		for _, level := range earlyLevels {
			upTo(p.curve.inverse(level))
		}
	}
	upTo(typical)
	for _, level := range markLevels[1:] {
		upTo(p.curve.inverse(level))
	}
}
