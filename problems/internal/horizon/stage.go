package horizon

import (
	"math"

	"mdptui/internal/num/numeric"
)

// negligibleExponent is the cumulative hazard and discount past which a unit's life counts for nothing.
const negligibleExponent = 40

// stage tabulates, by age, everything in H that does not depend on V.
type stage struct {
	edges  []float64
	panels []agePanel
}

type agePanel struct {
	alive    numeric.Panel // S: the discounted chance of still working
	density  numeric.Panel // S·λ
	costRate numeric.Panel // c + λκ
	cost     numeric.Panel // g: the stage's cost if it is cut short at this age
	time     numeric.Panel // ∫S
	// leastRate is the least costRate from this panel on.
	leastRate float64
	width     float64
}

// totals are a stage's figures for one delay.
type totals struct{ alive, cost, time float64 }

func (a *agePanel) at(age float64) totals {
	return totals{max(a.alive.At(age), 0), a.cost.At(age), a.time.At(age)}
}

func (s *stage) reach() float64 { return s.edges[len(s.edges)-1] }

func (s *stage) upTo(age float64) totals { return s.panels[numeric.Locate(s.edges, age)].at(age) }

func tabulate(p *problem, reach float64) *stage {
	s := &stage{edges: []float64{0}}
	alive := func(z float64) float64 { return (1 - p.defective) * math.Exp(-p.discountRate*z-p.life.Cumulative(z)) }
	density := func(z float64) float64 { return alive(z) * p.life.Hazard(z) }
	spending := func(z float64) float64 { return alive(z) * p.costRate(z) }
	shortest := 1e-13 * min(reach, p.life.Scale)
	sofar := totals{cost: p.replacement + p.defective*p.failure.At(0)}

	var extend func(to float64)
	extend = func(to float64) {
		from := s.reach()
		a := agePanel{width: to - from, alive: numeric.FitPanel(alive, from, to), density: numeric.FitPanel(density, from, to)}
		spent := numeric.FitPanel(spending, from, to)
		fits := func(panel *numeric.Panel, floor float64) bool {
			return panel.Error <= max(1e-11*panel.Most, floor/(to-from))
		}
		good := a.alive.Error <= 1e-11 && fits(&a.density, 1e-13) && fits(&spent, 1e-13*sofar.cost)
		if !good && to-from > max(shortest, 1e-13*to) && len(s.panels) < 4000 {
			extend((from + to) / 2)
			extend(to)
			return
		}
		if !good && from == 0 {
			// The hazard is infinite here. The failures of this instant are paid for, and restart at τ.
			failed := (1 - p.defective) * -math.Expm1(-p.life.Cumulative(to))
			spent = numeric.FitPanel(func(float64) float64 { return failed * p.failure.At(to/2) / to }, from, to)
			a.density = numeric.FitPanel(func(float64) float64 { return 0 }, from, to)
		}
		a.costRate = numeric.FitPanel(p.costRate, from, to)
		a.cost, a.time = spent.Integral(sofar.cost), a.alive.Integral(sofar.time)
		a.leastRate = min(a.costRate.Least, a.costRate.At(from), a.costRate.At(to))
		s.edges, s.panels, sofar = append(s.edges, to), append(s.panels, a), a.at(to)
	}
	// A cost may change on a much shorter scale than the life, so the first edges are graded.
	marks := []float64{p.life.Age(1), p.life.Age(6), p.life.Age(20)}
	for age := reach / 16; age > 1e-4*min(reach, p.life.Scale); age /= 16 {
		marks = append(marks, age)
	}
	for _, edge := range numeric.Merge(0, reach, p.breaks, marks)[1:] {
		extend(edge)
	}
	for i := len(s.panels) - 2; i >= 0; i-- {
		s.panels[i].leastRate = min(s.panels[i].leastRate, s.panels[i+1].leastRate)
	}
	return s
}
