package fit

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"mdptui/internal/analysis/records"
	"mdptui/internal/model/law"
	"mdptui/internal/store/loader"
)

func fitText(t testing.TB, content, name string) (*Result, error) {
	set, err := records.Parse([]byte(content), records.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Records(context.Background(), set, name)
}

func wantLaw(t *testing.T, r *Result, want law.Law, tol float64) Fit {
	t.Helper()
	i := slices.IndexFunc(r.Fits, func(f Fit) bool { return f.Law.Family == want.Family })
	if i < 0 {
		t.Fatalf("no %s fit: %v", want.Family, r.Warnings)
	}
	if got := r.Fits[i].Law; math.Abs(got.A-want.A) > tol*want.A || math.Abs(got.B-want.B) > tol*want.B {
		t.Errorf("got %s, want %s", got.Text(9), want.Text(9))
	}
	return r.Fits[i]
}

func shared(t testing.TB, name string) string {
	data, err := os.ReadFile("../../../../shared/data/" + name + ".csv")
	if err != nil {
		t.Skip("the ReLife records are not here")
	}
	return string(data)
}

func decide(t testing.TB, f Fit) (age, cost float64) {
	spec, err := loader.Preset("repair")
	for _, assignment := range []string{"lifetime=" + f.Text(), "replacement_cost=3", "failure_cost=8", "operating_cost=0", "repair_cost=none", "discount_rate=0.04"} {
		if err == nil {
			spec, err = spec.Set(assignment)
		}
	}
	doc, startErr := loader.Source{Spec: spec}.Start()
	if err != nil || startErr != nil || doc.Run.Do(context.Background(), "solve") != nil {
		t.Fatal("cannot solve with", f.Text())
	}
	return doc.Model.Policy(context.Background(), doc.Run.Snapshot()).Figures[0].Number, doc.Run.Snapshot().Cost()
}

func TestReLifeRecords(t *testing.T) {
	r, _ := fitText(t, shared(t, "power_transformer"), "")
	weibull := wantLaw(t, r, law.Law{Family: law.Weibull, A: 3.4659722, B: 81.443236}, 1e-7)
	wantLaw(t, r, law.Law{Family: law.Gamma, A: 5.35711, B: 15.0993}, 1e-4)
	wantLaw(t, r, law.Law{Family: law.Gompertz, A: 0.00865741, B: 0.0606263}, 1e-4)
	wantLaw(t, r, law.Law{Family: law.LogLogistic, A: 3.92614, B: 75.0047}, 1e-4)
	if age, cost := decide(t, weibull); math.Abs(weibull.LogLikelihood+1698.242754) > 1e-6 || math.Abs(age-59.197556) > 1e-5 || math.Abs(cost-0.87557852) > 1e-7 {
		t.Errorf("log-likelihood %v, age %v, cost %v", weibull.LogLikelihood, age, cost)
	}
	for i := range r.Set.Records {
		r.Set.Records[i].Time *= 8766
		r.Set.Records[i].Entry *= 8766
	}
	r, _ = Records(context.Background(), r.Set, "")
	wantLaw(t, r, law.Law{Family: law.Weibull, A: 3.4659722, B: 81.443236 * 8766}, 1e-7)

	r, _ = fitText(t, shared(t, "circuit_breaker"), "")
	wantLaw(t, r, law.Law{Family: law.Weibull, A: 3.7267455, B: 81.147327}, 1e-7)
	if best := wantLaw(t, r, law.Law{Family: law.Gompertz, A: 0.00390781, B: 0.0757955}, 1e-4); best.AIC != r.Fits[0].AIC || math.Abs(best.AIC-2485.57) > 0.01 {
		t.Errorf("Gompertz has AIC %v, the best %v", best.AIC, r.Fits[0].AIC)
	}
}

func TestHeavyCensoringAndTies(t *testing.T) {
	failures := "1,1,1\n2,1,1\n3,1,1\n4,1,1\n5,1,1\n"
	for _, running := range []string{"6,0,100\n", strings.Repeat("6,0,1\n", 100)} {
		r, _ := fitText(t, "time,event,count\n"+failures+running, "")
		wantLaw(t, r, law.Law{Family: law.Weibull, A: 1.215545, B: 71.8322}, 1e-6)
		wantLaw(t, r, law.Law{Family: law.Exponential, A: 123}, 1e-12)
		if warnings := strings.Join(r.Warnings, " "); r.Set.Units != 105 || !strings.Contains(warnings, "thin") || !strings.Contains(warnings, "do not show wear-out") {
			t.Errorf("%v units, with warnings %q", r.Set.Units, warnings)
		}
	}
}

func TestTooFewFailuresGetAClearMessage(t *testing.T) {
	for content, want := range map[string]string{"5,0\n6,0": "no failures", "5,1\n6,0": "single failure", "5,1\n5,1": "no maximum"} {
		if _, err := fitText(t, "time,event\n"+content, "weibull"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want a mention of %q", content, err, want)
		}
	}
}

func TestRecordsWithNoTimeWatchedAreRefused(t *testing.T) {
	if _, err := fitText(t, "time,entry\n1,1\n2,2\n3,3", ""); err == nil || !strings.Contains(err.Error(), "entry equals time") {
		t.Errorf("got %v", err)
	}
}

func TestLivesThatAreAllAlikeAreNotCalledExponential(t *testing.T) {
	for _, content := range []string{"1000\n1000\n1000", "1000000.1\n1000000.2\n1000000.4\n1000000.7"} {
		if _, err := fitText(t, "time\n"+content, ""); err == nil || !strings.Contains(err.Error(), "wear out sharply") {
			t.Errorf("%q: got %v", content, err)
		}
	}
}

// simulated draws records that are censored, and a third of them truncated.
func simulated(l law.Law, count int, random *rand.Rand) string {
	var file strings.Builder
	file.WriteString("time,event,entry\n")
	for ; count > 0; count-- {
		entry := max(3*random.Float64()-2, 0) * l.Age(0.5)
		life, stop, event := l.Draw(random), entry+2*random.Float64()*l.Age(1), 1
		if life > stop {
			life, event = stop, 0
		}
		if life > entry {
			fmt.Fprintf(&file, "%.7g,%d,%.7g\n", life, event, entry)
		}
	}
	return file.String()
}

func TestIntervalsCoverTheTrueLawAsOftenAsTheyClaim(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	covered, tried := 0, 0
	for _, l := range []law.Law{
		{Family: law.Weibull, A: 0.4, B: 1e5}, {Family: law.Weibull, A: 45, B: 1e-3}, {Family: law.Gamma, A: 0.5, B: 3}, {Family: law.Gamma, A: 80, B: 3},
		{Family: law.Lognormal, A: 9, B: 1.5}, {Family: law.LogLogistic, A: 4, B: 7}, {Family: law.Gompertz, A: 0.01, B: 1e-4}, {Family: law.Exponential, A: 2},
	} {
		for range 20 {
			r, err := fitText(t, simulated(l, 300, random), l.Family.String())
			if err != nil {
				t.Fatalf("%s: %v", l.Text(3), err)
			}
			for i, interval := range r.Fits[0].Intervals {
				if tried++; interval[0] <= []float64{l.A, l.B}[i] && []float64{l.A, l.B}[i] <= interval[1] {
					covered++
				}
			}
		}
	}
	if share := float64(covered) / float64(tried); share < 0.91 || share > 0.985 {
		t.Errorf("%d of %d intervals hold the truth", covered, tried)
	}
}

func TestCondensedSumsMatchTheFullLikelihood(t *testing.T) {
	truth := law.Law{Family: law.Gompertz, A: 0.02, B: 0.3}
	r, _ := fitText(t, simulated(truth, 5000, rand.New(rand.NewPCG(1, 2))), "")
	for _, f := range r.Fits {
		sum := 0.0
		for _, record := range r.Set.Records {
			hazard, atExit := f.Law.Rates(record.Time)
			_, atEntry := f.Law.Rates(record.Entry)
			if sum += atEntry - atExit; record.Failed {
				sum += math.Log(hazard)
			}
		}
		if math.Abs(sum-f.LogLikelihood) > 1e-6 {
			t.Errorf("%s: %v, in full %v", f.Text(), f.LogLikelihood, sum)
		}
	}
	if curve := r.Chart().Series[0]; r.Fits[0].Law.Family != law.Gompertz || math.Abs(curve.ValueAt(12)-truth.Survival(12)) > 0.02 {
		t.Errorf("the best law is %s, and Kaplan–Meier gives %v for %v", r.Fits[0].Text(), curve.ValueAt(12), truth.Survival(12))
	}
}

func BenchmarkMillionRows(b *testing.B) {
	content := simulated(law.Law{Family: law.Weibull, A: 2.5, B: 1e4}, 1_070_000, rand.New(rand.NewPCG(1, 2)))
	for b.Loop() {
		if _, err := fitText(b, content, "weibull"); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkTransformerDecision(b *testing.B) {
	content := shared(b, "power_transformer")
	for b.Loop() {
		r, _ := fitText(b, content, "weibull")
		decide(b, r.Fits[0])
	}
}
