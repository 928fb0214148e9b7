package runchart

import (
	"math"

	"mdptui/internal/model"
	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
	"mdptui/internal/render/chart"
)

// Lifetime draws a law's hazard and its survival.
func Lifetime(life *law.Lifetime, unit model.Unit) []chart.Chart {
	const (
		lastHazard = 5 // cumulative: under 1% of units outlive it
		mostScales = 8 // for a law with a long tail
	)
	ages := numeric.Even(0, min(life.Age(lastHazard), mostScales*life.Scale), curvePoints)
	draw := func(title, name string, f func(float64) float64) chart.Chart {
		return chart.Chart{
			Title: title, XLabel: unit.Axis("age"), YLabel: name, FromZero: true,
			Series: []chart.Series{chart.Curve(name, chart.Main, ages, f)},
		}
	}
	survival := func(age float64) float64 { return math.Exp(-life.Cumulative(age)) }
	return []chart.Chart{draw("Hazard", "hazard", life.Hazard), draw("Survival", "survival", survival)}
}
