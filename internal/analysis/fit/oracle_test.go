package fit

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"mdptui/internal/analysis/records"
)

// This file checks the fits against a likelihood that shares no code with them: a plain product
// of densities and survivals, from gonum and from the textbook.

type textbook struct{ density, survival func(age float64) float64 }

func textbookLaw(name string, x []float64) textbook {
	switch name {
	case "exponential":
		d := distuv.Exponential{Rate: 1 / x[0]}
		return textbook{d.Prob, d.Survival}
	case "weibull":
		d := distuv.Weibull{K: x[0], Lambda: x[1]}
		return textbook{d.Prob, d.Survival}
	case "weibull3":
		d := distuv.Weibull{K: x[0], Lambda: x[1]}
		return textbook{
			func(age float64) float64 { return d.Prob(age - x[2]) },
			func(age float64) float64 { return d.Survival(age - x[2]) }}
	case "gamma":
		d := distuv.Gamma{Alpha: x[0], Beta: 1 / x[1]}
		return textbook{d.Prob, d.Survival}
	case "lognormal":
		d := distuv.LogNormal{Mu: x[0], Sigma: x[1]}
		return textbook{d.Prob, d.Survival}
	case "loglogistic":
		survival := func(age float64) float64 { return 1 / (1 + math.Pow(age/x[1], x[0])) }
		density := func(age float64) float64 {
			return x[0] / age * math.Pow(age/x[1], x[0]) * survival(age) * survival(age)
		}
		return textbook{density, survival}
	}
	survival := func(age float64) float64 { return math.Exp(-x[0] * (math.Exp(x[1]*age) - 1)) }
	density := func(age float64) float64 { return x[0] * x[1] * math.Exp(x[1]*age) * survival(age) }
	return textbook{density, survival}
}

func (b textbook) logLikelihood(lives []records.Record) (sum float64) {
	for _, r := range lives {
		chance := b.survival(r.Time)
		switch r.Outcome {
		case records.Failed:
			chance = b.density(r.Time)
		case records.FailedBetween:
			chance = b.survival(r.Lower) - chance
		}
		sum += r.Count * math.Log(chance/b.survival(r.Entry))
	}
	return sum
}

// oracle is the textbook likelihood of a fit's free arguments, on the scale of Fit.Covariance.
type oracle struct {
	fit   Fit
	lives []records.Record
	free  []int
	at    []float64
}

func newOracle(f Fit, lives []records.Record) oracle {
	o := oracle{fit: f, lives: lives}
	for i, a := range f.Arguments {
		if !a.Held {
			o.free, o.at = append(o.free, i), append(o.at, f.scaled(i)(f.Law))
		}
	}
	return o
}

func (o oracle) law(scaled []float64) textbook {
	x := []float64{o.fit.Law.A, o.fit.Law.B, o.fit.Law.Location}
	for j, i := range o.free {
		x[i] = scaled[j]
		if !isLinear(o.fit.Arguments[i].Name) {
			x[i] = math.Exp(x[i])
		}
	}
	return textbookLaw(o.fit.Name, x)
}

func (o oracle) loss(scaled []float64) float64 {
	if loss := -o.law(scaled).logLikelihood(o.lives); !math.IsNaN(loss) {
		return loss
	}
	return math.Inf(1)
}

func (o oracle) checkMaximum(t *testing.T) {
	t.Helper()
	if own := -o.loss(o.at); math.Abs(own-o.fit.LogLikelihood) > 1e-6 {
		t.Errorf("%s has the log-likelihood %v, not %v", o.fit.Text(), own, o.fit.LogLikelihood)
	}
	// No neighbour may be better: along any axis or diagonal, near or far.
	neighbours := int(math.Pow(3, float64(len(o.at))))
	for _, step := range []float64{1, 0.1, 1e-2, 1e-3, 1e-4} {
		for neighbour := range neighbours {
			x := slices.Clone(o.at)
			for i, digits := 0, neighbour; i < len(x); i, digits = i+1, digits/3 {
				x[i] += step * float64(digits%3-1)
			}
			if gain := o.loss(o.at) - o.loss(x); gain > 1e-9 {
				t.Errorf("%s is bettered by %v at %v", o.fit.Text(), gain, x)
				return
			}
		}
	}
}

func (o oracle) checkCovariance(t *testing.T) {
	t.Helper()
	var hessian mat.SymDense
	var inverse mat.Dense
	fd.Hessian(&hessian, o.loss, o.at, &fd.Settings{Formula: fd.Central, Step: 1e-4})
	if err := inverse.Inverse(&hessian); err != nil {
		t.Fatal(err)
	}
	covariance := o.fit.Covariance()
	for a, i := range o.free {
		for b, j := range o.free {
			size := math.Sqrt(inverse.At(a, a) * inverse.At(b, b))
			if math.Abs(covariance[i][j]-inverse.At(a, b)) > 5e-3*size {
				t.Errorf("%s has the covariance %v, not %v", o.fit.Text(), covariance, mat.Formatted(&inverse))
				return
			}
		}
	}
}

func (o oracle) checkLives(t *testing.T) {
	t.Helper()
	f, survival := o.fit, o.law(o.at).survival
	// The mean is the area under the survival, taken over the log of the age.
	mean := quad.Fixed(func(u float64) float64 {
		age := f.Median.Value * math.Exp(u)
		return age * survival(age)
	}, -25, 25, 600, nil, 0)
	hasLongTail := f.Name == "loglogistic" && f.Law.A < 1.5
	if !near(survival(f.B10.Value), 0.9, 1e-7) || !near(survival(f.Median.Value), 0.5, 1e-7) ||
		!near(f.Mean.Value, mean, 1e-3) && !hasLongTail {
		t.Errorf("%s has B10 %v, median %v and mean %v (%v)", f.Text(), f.B10, f.Median, f.Mean, mean)
	}
}
