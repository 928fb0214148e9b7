package formula

import (
	"math"
	"strings"
	"testing"

	"mdptui/internal/num/numeric"
)

func TestValuesAtThree(t *testing.T) {
	for source, want := range map[string]float64{
		"-t^2": -9, "2^-1": 0.5, "2^3^2": 512, "1 + 2*t - 6/t": 5, "t**2": 9, "1e-1*t": 0.3,
		"EXP(ln(T))": 3, "sqrt(abs(-4))": 2, "min(t, 5, 2) + max(t, 1)": 5, "pi": math.Pi,
		"(t > 2)*4 + (t <= 2)": 4, "2 × t − 1": 5, "t²": 9, "(t > 5)*sqrt(t - 5)": 0, "1_000": 1000,
	} {
		f, err := Compile(source, "t")
		if err != nil {
			t.Errorf("%s: %v", source, err)
		} else if got := f.At(3); math.Abs(got-want) > 1e-14*math.Abs(want) {
			t.Errorf("%s = %v, want %v", source, got, want)
		}
	}
}

func TestErrorsPointAtTheMistake(t *testing.T) {
	for source, want := range map[string]string{
		"t//2": "column 3", "2t": `"*"`, "1 + epx(t)": `did you mean "exp"`, "(t": `closing ")"`, "t +": "ends too soon",
		"0,5*t": "decimals with a point", "1 < t < 2": "do not chain", "x": "use t,", "min(t)": "two values", "": "ends too soon",
		strings.Repeat("(", 500) + "t": "limit of 200", strings.Repeat("t+", MaxLength): "longer than",
	} {
		if _, err := Compile(source, "t"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want a mention of %s", source, err, want)
		}
	}
}

func TestBreaksFindEvenANarrowWindow(t *testing.T) {
	f, _ := Compile("(t > 5.01)*(t < 5.02) + abs(t - 7)", "t")
	got := f.Breaks(numeric.Even(0, 10, 11))
	for i, want := range []float64{5.01, 5.02, 7} {
		if len(got) != 3 || math.Abs(got[i]-want) > 1e-13 {
			t.Fatalf("breaks %v, want 5.01, 5.02 and 7", got)
		}
	}
}

func FuzzCompile(f *testing.F) {
	for _, seed := range []string{"t + exp(-t)", "min(t,1)>=2", "((", "1e", "−t²", "\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		compiled, err := Compile(source, "t")
		if err != nil {
			return
		}
		bracketed, err := Compile("("+source+")", "t")
		if err != nil {
			return // past a limit
		}
		if a, b := compiled.At(1.5), bracketed.At(1.5); a != b && !math.IsNaN(a) {
			t.Errorf("%q is %v, but %v in brackets", source, a, b)
		}
	})
}
