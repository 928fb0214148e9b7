package numeric

import (
	"math"
	"testing"
)

func TestRootFindsSmoothSteepAndSteppedCrossings(t *testing.T) {
	for name, f := range map[string]func(float64) float64{
		"smooth": func(x float64) float64 { return math.Exp(x) - math.Exp(0.3) },
		"steep":  func(x float64) float64 { return math.Pow(x/0.3, 50) - 1 },
		"step":   func(x float64) float64 { return math.Copysign(1, x-0.3) },
	} {
		if got := Root(f, 0, 4, f(0), f(4), 0); math.Abs(got-0.3) > 1e-14 {
			t.Errorf("%s: root %v, want 0.3", name, got)
		}
	}
}

func TestMinimizeFindsSmoothAndKinkedMinima(t *testing.T) {
	for name, f := range map[string]func(float64) float64{
		"smooth": func(x float64) float64 { return math.Cosh(x - 0.7) },
		"kink":   func(x float64) float64 { return math.Abs(x - 0.7) },
	} {
		if got, _ := Minimize(f, 0, 3, 2, f(2), 1e-7); math.Abs(got-0.7) > 1e-6 {
			t.Errorf("%s: minimum at %v, want 0.7", name, got)
		}
	}
}

func TestIntegrateHandlesKinksAndSingularEnds(t *testing.T) {
	kink := Integrate(func(x float64) float64 { return math.Abs(x - 1.0/3) }, 0, 1, 1e-13)
	singular := Integrate(func(x float64) float64 { return math.Pow(x, -0.7) }, 0, 1, 1e-13)
	if math.Abs(kink-5.0/18) > 1e-11 || math.Abs(singular-1/0.3) > 1e-10 {
		t.Errorf("got %v and %v, want 5/18 and 10/3", kink, singular)
	}
}

func TestPanelMatchesAFunctionAndItsIntegral(t *testing.T) {
	p := FitPanel(math.Exp, 1, 2)
	integral := p.Integral(math.E)
	for _, x := range Even(1, 2, 9) {
		if math.Abs(p.At(x)-math.Exp(x)) > 1e-12 || math.Abs(integral.At(x)-math.Exp(x)) > 1e-12 {
			t.Errorf("at %v: %v and %v, want %v", x, p.At(x), integral.At(x), math.Exp(x))
		}
	}
}

func TestAndersonSolvesASlowAffineMapInAFewSteps(t *testing.T) {
	x, mixer := []float64{0, 0}, Anderson{Memory: 5}
	for range 4 {
		mixer.Next(x, []float64{1 + 0.999*x[1], 1 + 0.5*x[0] + 0.499*x[1]})
	}
	if math.Abs(x[0]-1000) > 1e-6 || math.Abs(x[1]-1000) > 1e-6 {
		t.Errorf("got %v, want 1000 twice", x)
	}
}
