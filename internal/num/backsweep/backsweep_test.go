package backsweep_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"mdptui/approx"
	"mdptui/internal/num/backsweep"
	"mdptui/internal/num/numeric"
)

const allowed = 1e-10

func solve(t *testing.T, e backsweep.Equation) backsweep.Solution {
	t.Helper()
	e.To, e.FirstWidth = 1, 0.25
	solution, err := e.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

func wantCurve(t *testing.T, got *approx.Curve, want func(float64) float64) {
	t.Helper()
	for _, x := range numeric.Even(0, 1, 1001) {
		if !(math.Abs(got.Eval(x)-want(x)) <= 10*allowed) {
			t.Fatalf("V(%v) is %v, want %v", x, got.Eval(x), want(x))
		}
	}
}

// given returns the equation V = f.
func given(f func(float64) float64) backsweep.Equation {
	sample := func(x float64, _ *approx.Curve) backsweep.Sample {
		return backsweep.Sample{Value: f(x), Allowed: allowed}
	}
	return backsweep.Equation{F: sample, Explicit: true}
}

func TestAnIntegralEquationGivesItsExponential(t *testing.T) {
	solution := solve(t, backsweep.Equation{F: func(x float64, v *approx.Curve) backsweep.Sample {
		return backsweep.Sample{Value: 1 + numeric.Integrate(v.Eval, x, 1, 1e-13), Allowed: allowed}
	}})
	wantCurve(t, solution.Curve, func(x float64) float64 { return math.Exp(1 - x) })
}

func TestAPieceEndsWhereTheActionJumps(t *testing.T) {
	const kink = 0.3141
	lesser := func(x float64) float64 { return min(x, kink) }
	solution := solve(t, backsweep.Equation{F: func(x float64, _ *approx.Curve) backsweep.Sample {
		action := 2 + math.Copysign(1, x-kink)
		return backsweep.Sample{Value: lesser(x), Action: action, Allowed: allowed}
	}})
	wantCurve(t, solution.Curve, lesser)
	knots := solution.Curve.Knots()
	atKink := func(x float64) bool { return math.Abs(x-kink) < 1e-9 }
	if len(knots) > 8 || !slices.ContainsFunc(knots, atKink) {
		t.Errorf("the knots are %v", knots)
	}
}

func TestTheCurveJumpsAtABreak(t *testing.T) {
	stairs := func(x float64) float64 { return x + math.Copysign(1, x-0.5) }
	e := given(stairs)
	e.Breaks, e.Steps = []float64{0.5}, true
	wantCurve(t, solve(t, e).Curve, stairs)
}

func TestAValueBetweenTwoCloseJumpsIsKept(t *testing.T) {
	const from, to = 0.5 - 1e-13, 0.5 + 1e-13
	e := given(func(x float64) float64 {
		if x >= from && x < to {
			return 7
		}
		return x
	})
	e.Breaks, e.Steps = []float64{from, to}, true
	solution := solve(t, e)
	wantCurve(t, solution.Curve, func(x float64) float64 { return e.F(x, nil).Value })
	if err := solution.Scheme().Validate(1); err != nil {
		t.Error(err)
	}
}

// V rests on its own value a little later, so its kink at 0.9 comes a dozen times.
func TestASteadyActionRepeatsAKinkAtNoCost(t *testing.T) {
	const delay, last = 0.07, 0.9
	sample := func(x float64, v *approx.Curve) backsweep.Sample {
		if x >= last {
			return backsweep.Sample{Value: 0, Action: math.Inf(1), Allowed: allowed}
		}
		return backsweep.Sample{Value: last - x + v.Eval(x+delay), Action: delay, Allowed: allowed}
	}
	solution := solve(t, backsweep.Equation{F: sample, Breaks: []float64{last}, Ahead: true})
	wantCurve(t, solution.Curve, func(x float64) (sum float64) {
		for ; x < last; x += delay {
			sum += last - x
		}
		return sum
	})
	if len(solution.Curve.Pieces) > 30 {
		t.Errorf("%d pieces", len(solution.Curve.Pieces))
	}
}

func TestTheSchemeGivesBackTheCurve(t *testing.T) {
	scheme := solve(t, given(math.Sin)).Scheme()
	values := make([]float64, len(scheme.Points))
	for i, x := range scheme.Points {
		values[i] = math.Sin(x)
	}
	wantCurve(t, scheme.Fit(1, values).(*approx.Curve), math.Sin)
}

func TestACurveThatNeedsTooManyPiecesSaysSo(t *testing.T) {
	solution := solve(t, given(func(x float64) float64 { return math.Sin(1e6 * x) }))
	if solution.Shortfall == "" || solution.Curve.Pieces[0].From != 0 {
		t.Errorf("it got to %v, and says %q", solution.Curve.Pieces[0].From, solution.Shortfall)
	}
}

func TestACancelledSweepStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	e := given(math.Sin)
	e.To, e.FirstWidth = 1, 1
	if _, err := e.Solve(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
