package chart

import (
	"math"
	"slices"

	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

// Chooser gives a policy along one coordinate: the index of the action, and the number that is
// chosen with it, or NaN if there is none. It may be called from several goroutines.
type Chooser func(x float64) (action int, control float64)

// ByAction draws a policy at rising points, of which there is at least one. Each action's
// control is a curve over the states where that action is best, and a mark says where each
// takes over. If no action has a control, the vertical axis names the actions instead.
// The caller adds the title and the labels.
func ByAction(names []string, x []float64, choose Chooser) Chart {
	actions, controls := make([]int, len(x)), make([]float64, len(x))
	for i := range x {
		actions[i], controls[i] = choose(x[i])
	}
	c := Chart{Marks: takeovers(names, x, actions, choose)}
	if slices.ContainsFunc(controls, numeric.Finite) {
		c.FromZero = true
	} else {
		c.YNames = names
	}
	for index, name := range names {
		height := func(action int, control float64) float64 {
			switch {
			case action != index:
				return math.NaN()
			case c.YNames != nil:
				return float64(action)
			}
			return finiteOrGap(control)
		}
		s := Series{Name: name, Role: Nth(index), X: x, Y: make([]float64, len(x))}
		for i := range x {
			s.Y[i] = height(actions[i], controls[i])
		}
		s.Exact = func(x float64) float64 { return height(choose(x)) }
		c.Series = append(c.Series, s)
	}
	return c
}

// takeovers marks the first action, and each place where another takes over.
func takeovers(names []string, x []float64, actions []int, choose Chooser) []Mark {
	const digits = 4
	const halvings = 20 // of the gap between two points, which is ample for so many digits
	marks := []Mark{{x[0], text.Safe(names[actions[0]])}}
	for i := 1; i < len(x); i++ {
		if actions[i] == actions[i-1] {
			continue
		}
		edge := Range{x[i-1], x[i]}
		for range halvings {
			action, _ := choose(edge.At(0.5))
			if action == actions[i] {
				edge.To = edge.At(0.5)
			} else {
				edge.From = edge.At(0.5)
			}
		}
		label := text.Safe(names[actions[i]]) + " from " + text.Grouped(edge.To, digits)
		marks = append(marks, Mark{edge.To, label})
	}
	return marks
}
