package fit

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"mdptui/internal/model/law"
)

var trueLaws = []law.Law{
	{Family: law.Weibull, A: 0.7, B: 1e5}, {Family: law.Weibull, A: 4, B: 1e-3},
	{Family: law.Gamma, A: 3, B: 3}, {Family: law.Lognormal, A: 9, B: 0.8},
	{Family: law.LogLogistic, A: 4, B: 7}, {Family: law.Gompertz, A: 0.05, B: 1e-4},
	{Family: law.Exponential, A: 2},
}

func TestEveryFitIsTheMaximumOfAnIndependentLikelihood(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, truth := range trueLaws {
		for _, content := range []string{simulated(truth, 120, random), inspected(truth, 120, random)} {
			r := mustFit(t, content, "")
			if len(r.Fits) < 5 {
				t.Errorf("%s gives only %d fits", truth.Text(3), len(r.Fits))
			}
			for _, f := range r.Fits {
				o := newOracle(f, r.Lives.Records)
				o.checkMaximum(t)
				o.checkCovariance(t)
				o.checkLives(t)
			}
		}
	}
}

func TestARefitWithAnArgumentHeldIsTheMaximumOverTheOther(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, truth := range trueLaws[:len(trueLaws)-1] {
		for _, content := range []string{simulated(truth, 100, random), inspected(truth, 100, random)} {
			r := mustFit(t, content, "")
			for i, name := range truth.Family.Arguments() {
				for _, factor := range []float64{0.9, 1.8} {
					value := factor * truth.Argument(i)
					f, err := r.Refit(context.Background(), truth.Family.String(), Held{name: value})
					if err != nil || f.Law.Argument(i) != value || f.AIC != 2-2*f.LogLikelihood {
						t.Errorf("%s, with %s=%v: %v, %v", truth.Text(3), name, value, f, err)
						continue
					}
					o := newOracle(f, r.Lives.Records)
					o.checkMaximum(t)
					o.checkCovariance(t)
				}
			}
		}
	}
}

func TestALocationIsTheMaximumToo(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	truth := law.Law{Family: law.Weibull, A: 2.5, B: 2, Location: 3}
	for _, content := range []string{simulated(truth, 300, random), inspected(truth, 300, random)} {
		for _, flags := range []string{
			"", "--fix shape=2.5", "--fix location=2", "--fix scale=2 --fix shape=2",
		} {
			r := mustFit(t, content, "--law weibull3 "+flags)
			o := newOracle(r.Fits[0], r.Lives.Records)
			o.checkMaximum(t)
			o.checkLives(t)
			if got := r.LogLikelihood(r.Fits[0].Law); !near(got, r.Fits[0].LogLikelihood, 1e-9) {
				t.Errorf("%s: %v, and then %v", flags, r.Fits[0].LogLikelihood, got)
			}
		}
	}
}

func TestTheEndsOfALocationsIntervalAreOnItsProfile(t *testing.T) {
	truth := law.Law{Family: law.Weibull, A: 2.5, B: 2, Location: 3}
	r := mustFit(t, simulated(truth, 300, rand.New(rand.NewPCG(7, 8))), "--law weibull3")
	best := r.Fits[0]
	for _, end := range []float64{best.Arguments[2].Lower, best.Arguments[2].Upper} {
		f, err := r.Refit(context.Background(), "weibull", Held{location: end})
		if fall := best.LogLikelihood - f.LogLikelihood; err != nil || !near(fall, 1.92073, 1e-4) {
			t.Errorf("at a location of %v the log-likelihood falls by %v: %v", end, fall, err)
		}
	}
}

func TestIntervalsHoldTheLawsAtTheEndsOfALocationsInterval(t *testing.T) {
	r := mustFit(t, sample(t, "threshold.csv"), "--law weibull3")
	best := r.Fits[0]
	far, err := r.Refit(context.Background(), "weibull", Held{location: 1.01 * best.Arguments[2].Lower})
	if err != nil || far.Law.A > best.Arguments[0].Upper || far.Law.B > best.Arguments[1].Upper {
		t.Errorf("%s is outside %v: %v", far.Text(), best.Arguments, err)
	}
}

func TestCondensedSumsMatchTheFullLikelihood(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	truth := law.Law{Family: law.Gompertz, A: 0.02, B: 0.3}
	inspectedOnce := "hours,event\n"
	for range 3000 {
		age, event := 25*random.Float64(), "Right"
		if truth.Draw(random) < age {
			event = "Left"
		}
		inspectedOnce += fmt.Sprintf("%.6f,%s\n", age, event)
	}
	for _, content := range []string{simulated(truth, 5000, random), inspectedOnce} {
		r := mustFit(t, content, "")
		sharp, _ := r.Refit(context.Background(), "weibull", Held{"shape": 8})
		for _, f := range append(slices.Clone(r.Fits), sharp) {
			o := newOracle(f, r.Lives.Records)
			if full := -o.loss(o.at); !near(f.LogLikelihood, full, 1e-9) {
				t.Errorf("%s: %v, in full %v", f.Text(), f.LogLikelihood, full)
			}
		}
		curve := r.Chart().Series[0]
		if r.Fits[0].Law.Family != law.Gompertz || math.Abs(curve.ValueAt(12)-truth.Survival(12)) > 0.07 {
			t.Errorf("the best law is %s, and %s gives %v for %v",
				r.Fits[0].Text(), curve.Name, curve.ValueAt(12), truth.Survival(12))
		}
	}
}
