package opinion

import (
	"math"
	"slices"
)

// truth is a group solved on three grids, each with twice the steps of the last.
type truth struct {
	rough, coarse, fine *grid
	// floor is the relative error that the grids may have even where they agree.
	floor float64
}

func solveTruth(g group, steps int) truth {
	const precision, leastError = 3e-7, 1e-5
	var t truth
	for _, parts := range []int{4, 2, 1} {
		next := newGrid(g, steps/parts)
		if t.fine != nil {
			next.startFrom(t.fine)
		}
		next.solve(precision)
		t.rough, t.coarse, t.fine = t.coarse, t.fine, next
	}
	t.floor = leastError + t.fine.lateness()
	return t
}

// lateness is the share of the cost that may be lost by planning only between steps.
// All grids can round the best delay to the same one, so their differences do not show it.
func (s *grid) lateness() float64 {
	costs := s.plannedCosts()
	best := 1 + slices.Index(costs[1:], slices.Min(costs[1:]))
	if best < 2 || best+3 >= len(costs) {
		return 0
	}
	// The bend on each side, since a kink at the step itself loses nothing.
	bend := func(i int) float64 { return math.Abs(costs[i-1] - 2*costs[i] + costs[i+1]) }
	stage := s.rate * min(float64(best)*s.step, 1/s.discountRate)
	return max(bend(best-1), bend(best+1)) / 4 / stage
}

// estimate is a number with a bound on its error.
type estimate struct{ value, slack float64 }

// extrapolate takes a figure on two grids to a step of 0. Its slack reaches
// to where an error that fell only as the step would lead.
func extrapolate(coarse, fine float64) estimate {
	return estimate{fine + (fine-coarse)/3, 0.7 * math.Abs(fine-coarse)}
}

// cost has less slack if the third grid confirms that the error falls as the square of the step.
func (t truth) cost() estimate {
	e := extrapolate(t.coarse.cost(), t.fine.cost())
	earlier := extrapolate(t.rough.cost(), t.coarse.cost())
	e.slack = min(e.slack, e.slack/4+math.Abs(e.value-earlier.value)) + t.floor*e.value
	return e
}
