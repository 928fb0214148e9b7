package law

import (
	"fmt"
	"math"
	"testing"

	"mdptui/internal/num/interval"
	"mdptui/internal/num/numeric"
)

// wantEnclosed checks the Taylor form of a function against values computed by other
// code. The form must also be tight, so that its derivatives are put to the test.
func wantEnclosed(
	t *testing.T, name string, f interval.Function, exact func(float64) float64, at float64,
) {
	t.Helper()
	cell := interval.Span(at*0.9995, at*1.0005)
	form, _ := f.Taylor(cell, 6)
	for _, x := range numeric.Even(cell.Lo, cell.Hi, 5) {
		var got interval.Interval
		for k := form.Order; k >= 0; k-- {
			got = got.Mul(interval.Point(x).Shift(-cell.Mid()).Over(cell.Radius())).Add(form.Coef[k])
		}
		want := exact(x)
		scale := math.Abs(want) + 1e-3
		if !got.Add(interval.Within(1e-11*scale)).Contains(want) || !(got.Width() < 1e-8*scale) {
			t.Errorf("%s at %v: %v, want %v", name, x, got, want)
			return
		}
	}
}

func TestEnclosuresOfFixedLaws(t *testing.T) {
	for _, l := range examples {
		life := mustLive(t, l.Text(17))
		for _, level := range []float64{0.003, 0.5, 0.9, 4, 30} {
			if l.Family == Uniform && level > 1 {
				continue // too near its end for a smooth form
			}
			at := l.Age(level)
			wantEnclosed(t, l.Text(3)+" survival", l.enclosure().Survival, l.Survival, at)
			wantEnclosed(t, l.Text(3)+" mean", l.enclosure().CappedMean, l.CappedMean, at)
			wantEnclosed(t, l.Text(3)+" hazard", life.HazardSeries, life.Hazard, at)
			tail := life.HazardTail(at)
			if !tail.Contains(life.Hazard(1.01*at)) && l.Family != Exponential {
				t.Errorf("%v: the tail from %v is %v", l, at, tail)
			}
		}
		mean := l.enclosure().Mean()
		if mean.IsBounded() && !near(mean.Mid(), l.CappedMean(1e12), 1e-11) {
			t.Errorf("%v: mean %v, want %v", l, mean, l.CappedMean(1e12))
		}
	}
}

func TestEnclosuresOfLawsWhoseArgumentsAllVary(t *testing.T) {
	for _, source := range []string{
		"weibull(shape=0.5 + t, scale=1 + t, location=t/20)", "exponential(mean=t)",
		"gamma(shape=3*t, scale=1/(1 + t))", "lognormal(mu=t, sigma=t/2)", "normal(mean=t, sd=t^2)",
		"loglogistic(shape=t, scale=2 + t)", "gompertz(shape=t, rate=t/3)", "uniform(min=t/9, max=3*t)",
	} {
		v, err := Parse(source, "t")
		if err != nil {
			t.Fatal(err)
		}
		for _, ratio := range []float64{0.2, 2.5, 9, 70} {
			survival := func(x interval.Series) interval.Series {
				return v.Series(x).Survival(x.Scale(ratio))
			}
			mean := func(x interval.Series) interval.Series {
				return v.Series(x).CappedMean(x.Scale(ratio))
			}
			plainSurvival := func(x float64) float64 { return v.At(x, x).Survival(ratio * x) }
			plainMean := func(x float64) float64 { return v.At(x, x).CappedMean(ratio * x) }
			for _, at := range []float64{0.5, 1, 2.3} {
				name := fmt.Sprint(source, " at ", ratio, "t: ")
				wantEnclosed(t, name+"survival", survival, plainSurvival, at)
				wantEnclosed(t, name+"mean", mean, plainMean, at)
			}
		}
	}
}

func TestFirstInvalidArgument(t *testing.T) {
	for source, want := range map[string]float64{
		"uniform(min=t, max=5 - 9*(abs(t - 2) < 1e-6))": 2 - 1e-6,
		"weibull(shape=1.05 - t/4, scale=6 - t)":        4,
		"lognormal(mu=ln(t), sigma=1)":                  math.Inf(1),
	} {
		v, _ := Parse(source, "t")
		at, found := v.FirstInvalid(0, 10)
		if found != interval.Proved(want < 10) || math.Abs(at-want) > 1e-12 {
			t.Errorf("%s: %v at %v, want %v", source, found, at, want)
		}
	}
}
