package accrual

import (
	"math"
	"testing"

	"mdptui/internal/model/formula"
)

// meterOf returns a meter of a formula in the time t and a variable x.
func meterOf(t *testing.T, source string, discount, x float64) *Meter {
	t.Helper()
	f, err := formula.Compile(source, "t", "x")
	if err != nil {
		t.Fatal(err)
	}
	m := New(f, 0, discount).Meter()
	m.Set([]float64{0, x})
	return m
}

func TestAMeterGivesKnownIntegrals(t *testing.T) {
	for _, c := range []struct {
		rate                 string
		discount, time, want float64
	}{
		{"x", 0.5, 2, 6 * (1 - math.Exp(-1))},
		{"x*t^2", 0, 5, 125},
		{"t", 0.1, 1e20, 100},
		{"1/sqrt(t)", 0, 9, 6},
		{"abs(t - 7) < 0.005", 0, 100, 0.01},
		{"floor(t)", 0, 3.5, 4.5},
	} {
		if got := meterOf(t, c.rate, c.discount, 3).UpTo(c.time); !(math.Abs(got/c.want-1) < 1e-9) {
			t.Errorf("%s up to %v is %v, want %v", c.rate, c.time, got, c.want)
		}
	}
}

func TestAMeterDoesNotDependOnWhatWasAskedBefore(t *testing.T) {
	const rate = "exp(-x*t)*(1 + t)"
	used := meterOf(t, rate, 0.05, 1)
	used.UpTo(3)
	used.Set([]float64{0, 2})
	used.UpTo(900)
	if got, want := used.UpTo(3), meterOf(t, rate, 0.05, 2).UpTo(3); got != want {
		t.Errorf("a used meter gives %v, and a new one %v", got, want)
	}
}
