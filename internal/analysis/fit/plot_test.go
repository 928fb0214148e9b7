package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"mdptui/internal/analysis/records"
	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
)

func TestFailuresArePlottedAtTheirMedianRanks(t *testing.T) {
	// By Johnson's rule, the failures among these five units have the ranks 1, 2.25 and 4.125.
	r := mustFit(t, "time,event\n10,1\n20,0\n30,1\n40,0\n50,1\n", "")
	points := r.ProbabilityPlot().Series[0]
	want := []float64{0.7 / 5.4, 1.95 / 5.4, 3.825 / 5.4}
	isNear := func(a, b float64) bool { return near(a, b, 1e-12) }
	if !slices.Equal(points.X, []float64{10, 30, 50}) || !slices.EqualFunc(points.Y, want, isNear) {
		t.Errorf("the points are %v, %v", points.X, points.Y)
	}
}

func TestTurnbullsEstimatePoolsInspectionsThatFallOutOfOrder(t *testing.T) {
	// For units inspected once, it is the share found failed, with 5 and 3 of 10 pooled to 4.
	r := mustFit(t, "hours,event,count\n1,Left,1\n1,Right,9\n2,Left,5\n2,Right,5\n"+
		"3,Left,3\n3,Right,7\n4,Left,8\n4,Right,2\n", "")
	curve := r.Chart().Series[0]
	for i, want := range []float64{0.9, 0.6, 0.6, 0.2} {
		if got := curve.ValueAt(float64(i + 1)); curve.Name != "Turnbull" || !near(got, want, 1e-4) {
			t.Errorf("%s gives %v at %d, want %v", curve.Name, got, i+1, want)
		}
	}
}

func TestTurnbullsEstimateOfExactAgesIsKaplanAndMeiers(t *testing.T) {
	truth := law.Law{Family: law.Weibull, A: 2, B: 10}
	data := mustFit(t, simulated(truth, 100, rand.New(rand.NewPCG(1, 2))), "").data
	fromNew := sumOf(data.exits) - sumOf(data.entries)
	isSame := func(a, b drop) bool { return a.to == b.to && math.Abs(a.after-b.after) < 1e-6 }
	if got, want := data.turnbull(fromNew), data.kaplanMeier(fromNew); !slices.EqualFunc(got, want, isSame) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The estimate is the most likely law if moving a little of it to any one age gains nothing.
func TestTurnbullsEstimateIsTheMostLikelyLaw(t *testing.T) {
	truth := law.Law{Family: law.Weibull, A: 2, B: 10}
	r := mustFit(t, inspected(truth, 80, rand.New(rand.NewPCG(3, 4))), "")
	drops := r.data.observed().drops
	logLikelihood := func(extraAge, share float64) (sum float64) {
		// survival counts a failure at just this age as still to come, if before is set.
		survival := func(age float64, before bool) float64 {
			isPast := func(at float64) bool { return at < age || at == age && !before }
			left := 1.0
			for _, d := range drops {
				if isPast((d.from + d.to) / 2) {
					left = d.after
				}
			}
			if isPast(extraAge) {
				return (1 - share) * left
			}
			return (1-share)*left + share
		}
		for _, life := range r.Lives.Records {
			chance := survival(life.Time, false)
			switch life.Outcome {
			case records.Failed:
				chance = survival(life.Time, true) - chance
			case records.FailedBetween:
				chance = survival(life.Lower, false) - chance
			}
			sum += math.Log(chance / survival(life.Entry, false))
		}
		return sum
	}
	best := logLikelihood(0, 0)
	for age := 0.01; age < 30; age += 0.1 {
		if moved := logLikelihood(age, 1e-3); !(moved < best+1e-4) {
			t.Errorf("a failure at %v raises the log-likelihood from %v to %v", age, best, moved)
		}
	}
}

func TestEveryPictureCanBeDrawn(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	truth := law.Law{Family: law.Weibull, A: 2, B: 10}
	for _, c := range [][2]string{
		{simulated(truth, 5000, random), ""},
		{inspected(truth, 5000, random), "--law gamma"},
		{"time,entry\n5,1\n9,2\n12,10\n", ""},
		{"time\n5\n", "--fix shape=2"},
		{"time,event\n5,Left\n9,Right\n", "--law exponential"},
		{sample(t, "threshold.csv"), "--law weibull3"},
		{sample(t, "few-defective.csv"), ""},
		{sample(t, "two-groups.csv"), "--by supplier"},
	} {
		r := mustFit(t, c[0], c[1])
		for _, picture := range []chart.Chart{r.Chart(), r.ProbabilityPlot()} {
			for _, s := range picture.Series {
				shows := slices.ContainsFunc(picture.Path(s).Y, numeric.Finite)
				if !slices.IsSorted(s.X) || !shows || len(s.X) > 5*mostDrops {
					t.Errorf("%s of %.30q: %s has %d points", picture.Title, c[0], s.Name, len(s.X))
				}
			}
		}
	}
}
