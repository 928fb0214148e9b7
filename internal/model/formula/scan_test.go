package formula

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"mdptui/internal/num/interval"
	"mdptui/internal/num/numeric"
)

func mustCompile(t testing.TB, source string, variables ...string) Formula {
	t.Helper()
	f, err := Compile(source, append(variables, "t")...)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestBreaksNeedNoHelpFromTheGrid(t *testing.T) {
	for source, want := range map[string][]float64{
		"abs(t-7) < 0.005":                     {6.995, 7, 7.005},
		"(t-7)^2 < 0.0025":                     {6.95, 7.05},
		"t*t - 14*t + 49 < 1e-6":               {6.999, 7.001},
		"(t > 5.01)*(t < 5.02) + abs(t - 7)":   {5.01, 5.02, 7},
		"max(0, 1 - 1000*abs(t - 3))":          {2.999, 3, 3.001},
		"if(t < 2, 1, min(t, 4))":              {2, 4},
		"floor(min(t, 25)/10) + ceil(t > 0.5)": {0.5, 10, 20, 25},
		"(t > 5)*sqrt(t - 5)":                  {5},
		"(t > 0) + min(t, t) + max(0, -t)":     nil,
	} {
		for _, end := range []float64{30, 1e40} {
			found := mustCompile(t, source).Scan([]float64{0, end})
			near := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
			same := slices.EqualFunc(found.Breaks, want, near)
			if !same || !math.IsInf(found.Through, 1) {
				t.Errorf("%s up to %v: %+v, want breaks %v", source, end, found, want)
			}
		}
	}
}

func TestEndlessBreaksAreCutShortHonestly(t *testing.T) {
	found := mustCompile(t, "floor(t)").Scan([]float64{0, 1e40})
	if len(found.Breaks) != MaxBreaks || found.Through != MaxBreaks {
		t.Errorf("%d breaks, whole through %v", len(found.Breaks), found.Through)
	}
}

// A fixed rule between the marks must see the whole of each peak.
func TestPeaksAreMarkedForQuadrature(t *testing.T) {
	for source, want := range map[string]float64{
		"2000*exp(-((t-0.3027)/0.0002)^2)":                           0.4 * math.SqrtPi,
		"1 + t + 2000*exp(-((t-0.3027)/0.0002)^2)":                   1.5 + 0.4*math.SqrtPi,
		"t - 1e-3*exp(-((t-0.77)/1e-3)^2)":                           0.5 - 1e-6*math.SqrtPi,
		"exp(-((t-0.85)/5e-7)^2)":                                    5e-7 * math.SqrtPi,
		"1 + 1e6*exp(-((t-0.85)/5e-7)^2) + exp(-((t-0.851)/1e-6)^2)": 1 + 0.500001*math.SqrtPi,
		"1/(1 + ((t-0.5)/1e-6)^2)":                                   2e-6 * math.Atan(5e5),
		"1 + exp(-1e5*abs(t - 0.6))":                                 1 + 2e-5,
		"1/(1+exp(-(t-0.5)*1e5))/(1+exp((t-0.501)*1e5))":             0.001,
	} {
		f := mustCompile(t, source)
		edges := numeric.Merge(0, 1, f.Breaks([]float64{0, 1}))
		got := 0.0
		for i := 1; i < len(edges); i++ {
			got += numeric.Gauss(16).Apply(f.At, edges[i-1], edges[i])
		}
		if math.Abs(got-want) > 1e-9*want || len(edges) > 50 {
			t.Errorf("%s: integral %v over %d edges, want %v", source, got, len(edges), want)
		}
	}
}

func TestOrdinaryFormulasHaveNoPeaks(t *testing.T) {
	for _, source := range []string{
		"t + exp(-t)", "t/(1 + t^2)", "0.5*t/(1000+t^3)^(1/3)", "exp(-(t/5)^2)", "1 + exp(-((t-5)/2)^2)",
		"exp(0.01*t^2)", "sqrt(1 + t^2)", "2^t", "ln(1 + t^2)", "1/(1 + exp(5 - t))", "min(t, 5)^2",
	} {
		found := mustCompile(t, source).Scan(numeric.Merge(0, 1e6, numeric.Even(0, 40, 97)))
		if len(found.Peaks) > 0 || found.Through < 1e6 {
			t.Errorf("%s: %+v", source, found)
		}
	}
}

func TestBreaksAlongOneOfManyVariables(t *testing.T) {
	f := mustCompile(t, "1 + 60*(wear + growth >= limit) + abs(wear - 1)", "wear", "limit", "growth")
	breaks, whole := f.BreaksAlong([]float64{3, 10, 0, 0}, 2, 0, 100)
	if !whole || len(breaks) != 1 || math.Abs(breaks[0]-7) > 1e-14 {
		t.Errorf("breaks %v, want only 7", breaks)
	}
}

func TestFirstInvalid(t *testing.T) {
	for source, want := range map[string]float64{
		"1 - 2*(abs(t - 7) < 1e-6)": 7 - 1e-6, "sqrt(abs(t - 3) - 1e-7)": 3 - 1e-7, "1/(1 - 0.3*t)^2": 1 / 0.3,
		"1 - 2*exp(-((t - 4)/1e-5)^2)": 4 - 1e-5*math.Sqrt(math.Ln2), "ln(t)": 0,
		"(t - 5)^2": math.Inf(1), "100 - t^2": math.Inf(1), "(t > 5)*sqrt(t - 5)": math.Inf(1),
		"if(t < 2, 0, ln(t - 1))": math.Inf(1), "t - t^2/10": math.Inf(1),
	} {
		at, found := mustCompile(t, source).FirstInvalid(0, 10)
		if found != interval.Proved(want <= 10) || math.Abs(at-want) > 1e-12 {
			t.Errorf("%s: %v at %v, want %v", source, found, at, want)
		}
	}
}

func TestTailsAndOverflow(t *testing.T) {
	for source, limit := range map[string]float64{
		"0.5*t/(1000+t^3)^(1/3)": 0.5, "t/(1 + t)": 1, "3 + t^4*exp(-t)": 3, "min(t, 5) + (t > 2)": 6,
		"sqrt(1 + 4*t^4)/t^2": 2, "if(t < 3, t, floor(t)/t)": 1,
	} {
		f := mustCompile(t, source)
		if tail := f.Tail(1e12); !tail.Contains(limit) || tail.Width() > 1e-9 {
			t.Errorf("%s: tail %v, want about %v", source, tail, limit)
		}
		if far := f.At(1e140); !(math.Abs(far-limit) < 1e-12) {
			t.Errorf("%s is %v far out, want %v", source, far, limit)
		}
	}
	if far := mustCompile(t, "2*exp(t)/(1 + exp(t)) + ln(exp(t))/t").At(1e20); far != 3 {
		t.Errorf("a ratio of huge numbers is %v, want 3", far)
	}
}

func randomSource(random *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"t", "t", "2", "0.3", "(t - 1)"}[random.IntN(5)]
	}
	forms := []string{
		"(A + B)", "(A - B)", "(A * B)", "(A / B)", "(A)^2", "(A)^-3", "(A)^0.7", "(A)^(B)", "exp(A)", "ln(A)",
		"sqrt(A)", "abs(A)", "min(A, B)", "max(A, B)", "(A < B)", "(A >= B)", "floor(A)", "if(A < 1, B, t)",
	}
	a, b := randomSource(random, depth-1), randomSource(random, random.IntN(depth))
	parts := strings.NewReplacer("A", a, "B", b)
	return parts.Replace(forms[random.IntN(len(forms))])
}

func TestEnclosuresHoldTheValuesOfRandomFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 4000 {
		source := randomSource(random, 1+random.IntN(3))
		f := mustCompile(t, source)
		from := 3 * random.Float64()
		cell := interval.Span(from, from+math.Pow(10, -4*random.Float64()))
		for _, values := range []interval.Interval{f.Function().Enclose(cell), f.Tail(from)} {
			for _, x := range numeric.Even(cell.Lo, cell.Hi, 7) {
				y := f.At(x)
				slack := 1e-9 * (1 + math.Abs(y))
				if numeric.Finite(y) && !values.Add(interval.Within(slack)).Contains(y) {
					t.Fatalf("%s is %v at %v, outside %v from %v", source, y, x, values, cell)
				}
			}
		}
	}
}

func BenchmarkScanPeak(b *testing.B) {
	f := mustCompile(b, "1 + t + 2000*exp(-((t-0.3027)/0.0002)^2)")
	for b.Loop() {
		f.Scan([]float64{0, 1})
	}
}
