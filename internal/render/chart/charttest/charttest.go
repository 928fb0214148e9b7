// Package charttest gives charts of every kind, for the tests of whatever draws them.
package charttest

import (
	"math"
	"strconv"

	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
)

// Gallery returns an ordinary chart of each kind.
func Gallery() []chart.Chart {
	return []chart.Chart{
		Value(0.8), Value(50), Survival(), Weibull(), Bars(), Map(), Actions(), Iterations(), Table(30),
	}
}

// Value returns a cost from 50 to about 66 over ages 0 to 10, with bounds that lie a margin
// from it, a mesh and two earlier iterates.
func Value(margin float64) chart.Chart {
	ages := numeric.Even(0, 10, 401)
	cost := func(age float64) float64 { return 50 + 18*(1-math.Exp(-age/4)) }
	lower := func(by float64) func(float64) float64 {
		return func(age float64) float64 { return cost(age) - by*(1+age/10) }
	}
	bounds := func(age float64) (float64, float64) { return cost(age) - margin, cost(age) + 2*margin }
	return chart.Chart{
		Title: "Cost to go", XLabel: "age (years)", YLabel: "cost",
		Series: []chart.Series{
			chart.Curve("V", chart.Main, ages, cost),
			chart.Curve("earlier", chart.Earlier, ages, lower(2)),
			chart.Curve("", chart.Earlier2, ages, lower(4)),
		},
		Bands: []chart.Band{chart.Between("bounds", ages, bounds)},
		Marks: []chart.Mark{{X: 7, Label: "replace 7"}},
		Mesh:  numeric.Even(0, 10, 11),
	}
}

func weibullSurvival(age float64) float64 { return math.Exp(-age * age / (20_000 * 20_000)) }

// failureAges are the evenly spread quantiles of weibullSurvival, a little disturbed.
func failureAges(count int) (ages, shares []float64) {
	for i := range count {
		share := (float64(i) + 0.7) / (float64(count) + 0.4)
		ages = append(ages, 20_000*math.Sqrt(-math.Log(1-share))*(1+0.02*math.Sin(float64(i))))
		shares = append(shares, share)
	}
	return ages, shares
}

// Survival returns observed steps under two fitted laws.
func Survival() chart.Chart {
	ages, shares := failureAges(12)
	observed := chart.Series{Name: "observed", Form: chart.Steps, X: []float64{0}, Y: []float64{1}}
	for i, age := range ages {
		observed.X, observed.Y = append(observed.X, age), append(observed.Y, 1-shares[i])
	}
	grid := numeric.Even(0, ages[len(ages)-1], 201)
	exponential := func(age float64) float64 { return math.Exp(-age / 20_000) }
	return chart.Chart{
		Title: "Share surviving", XLabel: "age (hours)", YLabel: "survival", FromZero: true,
		Series: []chart.Series{
			observed,
			chart.Curve("weibull", chart.Second, grid, weibullSurvival),
			chart.Curve("exponential", chart.Third, grid, exponential),
		},
	}
}

// Weibull returns a probability plot, on which its law is a straight line.
func Weibull() chart.Chart {
	ages, shares := failureAges(25)
	grid := numeric.Even(2000, 45_000, 101)
	failed := func(age float64) float64 { return 1 - weibullSurvival(age) }
	interval := func(age float64) (float64, float64) { return failed(age * 0.8), failed(age * 1.25) }
	return chart.Chart{
		Title: "Weibull plot", XLabel: "age (hours)", YLabel: "share failed",
		LogX: true, Probability: true,
		Series: []chart.Series{
			{Name: "failures", Form: chart.Points, X: ages, Y: shares},
			chart.Curve("weibull", chart.Second, grid, failed),
		},
		Bands: []chart.Band{chart.Between("95%", grid, interval)},
	}
}

// Bars returns costs across five named states, with bounds.
func Bars() chart.Chart {
	states, costs := []float64{0, 1, 2, 3, 4}, []float64{120, 310, 180, -90, 450}
	bounds := func(state float64) (float64, float64) {
		return costs[int(state)] - 40, costs[int(state)] + 60
	}
	return chart.Chart{
		Title: "Cost by state", XLabel: "state", YLabel: "cost", WholeX: true,
		XNames: []string{"good", "noisy", "usé", "故障", "a state with a long name"},
		Series: []chart.Series{{Name: "V", Form: chart.Bars, X: states, Y: costs}},
		Bands:  []chart.Band{chart.Between("bounds", states, bounds)},
	}
}

// Map returns a policy over two unlike coordinates: "run" under a line, with a control, and
// "replace" or "scrap" above it. One corner has no states.
func Map() chart.Chart {
	action := func(wear, hours float64) int {
		switch {
		case wear < -0.8 && hours > 4500:
			return -1
		case hours < 3000-1000*wear*math.Abs(wear):
			return 1
		case wear < 1:
			return 0
		}
		return 2
	}
	delay := func(wear, hours float64) float64 {
		if action(wear, hours) != 1 {
			return math.NaN()
		}
		return 4 - wear - hours/1500
	}
	regions := &chart.Regions{
		X: chart.Range{From: -1, To: 1.5}, Y: chart.Range{From: 1000, To: 5000},
		Names: []string{"replace", "run", "scrap"}, At: action, Control: delay, ControlName: "delay",
	}
	return chart.Chart{Title: "Best action", XLabel: "wear (mm)", YLabel: "hours run", Regions: regions}
}

// Actions returns a policy along one coordinate: two actions with a control, then one without.
func Actions() chart.Chart {
	choose := func(wear float64) (action int, control float64) {
		switch {
		case wear < 4:
			return 0, 6 - wear
		case wear < 7.2:
			return 1, wear * wear / 12
		}
		return 2, math.NaN()
	}
	c := chart.ByAction([]string{"inspect", "repair", "replace"}, numeric.Even(0, 10, 201), choose)
	c.Title, c.XLabel, c.YLabel = "Policy", "wear", "control"
	return c
}

// Iterations returns two errors that fall by iteration.
func Iterations() chart.Chart {
	counts := numeric.Even(1, 12, 12)
	fallingFrom := func(size float64) func(float64) float64 {
		return func(n float64) float64 { return size * math.Pow(0.3, n) }
	}
	return chart.Chart{
		Title: "Convergence", XLabel: "iteration", YLabel: "size", Log: true, WholeX: true,
		Series: []chart.Series{
			chart.Sample("half-width", chart.Main, counts, fallingFrom(300)),
			chart.Sample("change", chart.Second, counts, fallingFrom(1)),
		},
		Marks: []chart.Mark{{X: 6, Label: "mesh 21"}},
	}
}

// Table returns a table whose rows are named "row 1" and so on, with a note.
func Table(rows int) chart.Chart {
	table := &chart.Table{Header: []string{"name", "square"}}
	for i := 1; i <= rows; i++ {
		table.Rows = append(table.Rows, []string{"row " + strconv.Itoa(i), strconv.Itoa(i * i)})
	}
	return chart.Chart{Title: "Squares", Note: "Each is its row's number times itself.", Table: table}
}

// Awkward returns charts of data that strain a scale.
func Awkward() []chart.Chart {
	var charts []chart.Chart
	for _, f := range []func(float64) float64{
		func(float64) float64 { return 5 },
		func(float64) float64 { return 0 },
		func(float64) float64 { return math.Inf(1) },
		func(x float64) float64 { return 1e200 * x },
		func(x float64) float64 { return -1e-200 * x },
		func(x float64) float64 { return 1e9 + 1e-2*x },
		func(x float64) float64 { return 1.7e308 * (2*x - 1) },
		func(x float64) float64 { return 5e-324 * math.Round(x) },
		func(x float64) float64 { return math.Sqrt(math.Sin(40 * x)) },
	} {
		for _, form := range []chart.Form{chart.Line, chart.Steps, chart.Points, chart.Bars} {
			charts = append(charts, awkward(f, form))
		}
	}
	single := []chart.Series{{Name: "one", X: []float64{3}, Y: []float64{7}}}
	return append(charts, chart.Chart{}, chart.Chart{Note: "Nothing yet."}, chart.Chart{Series: single})
}

// awkward draws a function with labels and bounds that are hard to show. Each form gets
// scales of its own.
func awkward(f func(float64) float64, form chart.Form) chart.Chart {
	s := chart.Curve("âge 年", chart.Main, numeric.Even(0, 1, 51), f)
	s.Form = form
	bounds := func(x float64) (float64, float64) { return f(x) / 2, math.Inf(1) }
	return chart.Chart{
		XLabel: "âge 年", Series: []chart.Series{s}, Mesh: s.X,
		Bands: []chart.Band{chart.Between("bounds", s.X, bounds)},
		Marks: []chart.Mark{{X: 1, Label: "終わり\x1b[2J"}, {X: math.Inf(1), Label: "never"}},
		Log:   form == chart.Steps, LogX: form == chart.Points, Probability: form == chart.Points,
	}
}
