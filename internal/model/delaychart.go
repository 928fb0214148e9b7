package model

import (
	"math"

	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

// DelayChart draws h, the cost of planning a replacement after each delay,
// with its local minima and the best delay, which may be infinite.
func DelayChart(unit Unit, delays []float64, h func(float64) float64, best float64) chart.Chart {
	curve := chart.Sample("H", chart.Main, delays, h)
	c := chart.Chart{Title: "Cost H by delay", XLabel: unit.Axis("delay"), YLabel: "H"}
	c.Series = []chart.Series{curve, localMinima(curve)}
	if best <= delays[len(delays)-1] {
		c.Marks = []chart.Mark{{X: best, Label: "best " + text.Grouped(best, decisionDigits)}}
	} else {
		c.Note = "best: plan nothing"
	}
	return c
}

func localMinima(curve chart.Series) chart.Series {
	const rounding = 1e-12 // a relative dip that a flat curve may show by accident
	minima := chart.Series{Name: "local minimum", Role: chart.Dots}
	for i, y := range curve.Y {
		noise := rounding * math.Abs(y)
		belowLeft := i == 0 || y < curve.Y[i-1]-noise
		belowRight := i == len(curve.Y)-1 || y < curve.Y[i+1]-noise
		if belowLeft && belowRight {
			minima.X = append(minima.X, curve.X[i])
			minima.Y = append(minima.Y, y)
		}
	}
	return minima
}
