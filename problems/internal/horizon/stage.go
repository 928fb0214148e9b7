package horizon

import (
	"math"
	"slices"

	"mdptui/internal/num/numeric"
)

// stage tabulates, by age, everything in H that does not depend on V.
type stage struct {
	edges  []float64 // from age 0 to the oldest that counts
	panels []agePanel
}

// agePanel holds polynomials that stand for the model between two edges.
type agePanel struct {
	alive    numeric.Panel // the discounted chance that a new unit works at this age
	density  numeric.Panel // alive times the hazard
	costRate numeric.Panel // c + λκ
	cost     numeric.Panel // the stage's expected cost if it is cut short at this age
	time     numeric.Panel // its expected discounted length, the integral of alive
	// leastRate is the least costRate in this panel and all later ones.
	leastRate float64
	width     float64
}

// totals are a stage's figures for one delay. They have the meanings of agePanel's.
type totals struct{ alive, cost, time float64 }

func (a *agePanel) at(age float64) totals {
	return totals{max(a.alive.At(age), 0), a.cost.At(age), a.time.At(age)}
}

func (s *stage) reach() float64 { return s.edges[len(s.edges)-1] }

func (s *stage) upTo(age float64) totals { return s.panels[numeric.Locate(s.edges, age)].at(age) }

// whole returns the totals of a stage that is never cut short.
func (s *stage) whole() totals { return s.upTo(s.reach()) }

// alive is the discounted chance that a new unit works at an age.
func (p *problem) alive(age float64) float64 {
	return (1 - p.defective) * math.Exp(-p.discountRate*age-p.life.Cumulative(age))
}

// density is the discounted rate at which new units fail at an age.
func (p *problem) density(age float64) float64 { return p.alive(age) * p.life.Hazard(age) }

// costRate is c + λκ: what a working unit of this age costs per unit time.
func (p *problem) costRate(age float64) float64 {
	rate, failure := p.operating.At(age), p.failure.At(age)
	if failure > 0 { // free failures cost nothing even at an infinite hazard
		rate += p.life.Hazard(age) * failure
	}
	return rate
}

// spending is the discounted rate at which a new unit spends at an age.
func (p *problem) spending(age float64) float64 { return p.alive(age) * p.costRate(age) }

// firstCost is what is paid as a unit goes in: its price, and its failure if it is dead on arrival.
func (p *problem) firstCost() float64 { return p.replacement + p.defective*p.failure.At(0) }

const (
	// tableTolerance is the relative error of the tables, and so of a stage's cost.
	tableTolerance = 1e-11
	// negligibleArea is the error of a panel's integral that is allowed however small the function.
	negligibleArea = 1e-13
	// Halving stops at a relative width of narrowestPanel, or after maxPanels.
	narrowestPanel = 1e-13
	maxPanels      = 4000
)

// tabulator builds a stage from age 0 up.
type tabulator struct {
	*problem
	table *stage
	scale float64 // a typical age
	sofar totals  // at the table's present reach
}

func tabulate(p *problem, reach float64) *stage {
	t := tabulator{problem: p, table: &stage{edges: []float64{0}}, scale: min(reach, p.life.Scale)}
	t.sofar.cost = p.firstCost()
	for _, edge := range t.firstEdges(reach)[1:] {
		t.extend(edge)
	}
	least := math.Inf(1)
	for i := range slices.Backward(t.table.panels) {
		least = min(least, t.table.panels[i].leastRate)
		t.table.panels[i].leastRate = least
	}
	return t.table
}

// firstEdges returns ages between which a polynomial's nodes cannot pass over anything. They
// are graded towards age 0, since a cost may change on a much shorter scale than the life.
func (t *tabulator) firstEdges(reach float64) []float64 {
	const grade, youngest = 16, 1e-4
	marks := []float64{t.life.Age(1), t.life.Age(6), t.life.Age(20)}
	for age := reach / grade; age > youngest*t.scale; age /= grade {
		marks = append(marks, age)
	}
	return numeric.Merge(0, reach, t.breaks, marks)
}

// extend adds panels up to an age, halving them until they fit.
func (t *tabulator) extend(to float64) {
	from := t.table.reach()
	a := agePanel{
		width:    to - from,
		alive:    numeric.FitPanel(t.alive, from, to),
		density:  numeric.FitPanel(t.density, from, to),
		costRate: numeric.FitPanel(t.costRate, from, to),
	}
	spending := numeric.FitPanel(t.spending, from, to)
	if !t.fits(&a, &spending) {
		if a.width > narrowestPanel*max(t.scale, to) && len(t.table.panels) < maxPanels {
			t.extend((from + to) / 2)
			t.extend(to)
			return
		}
		if from == 0 {
			a.density, spending = t.firstInstant(to)
		}
	}
	a.cost, a.time = spending.Integral(t.sofar.cost), a.alive.Integral(t.sofar.time)
	a.leastRate = min(a.costRate.Least, a.costRate.At(from), a.costRate.At(to))
	t.table.edges = append(t.table.edges, to)
	t.table.panels = append(t.table.panels, a)
	t.sofar = a.at(to)
}

func (t *tabulator) fits(a *agePanel, spending *numeric.Panel) bool {
	within := func(panel *numeric.Panel, area float64) bool {
		return panel.Error <= max(tableTolerance*panel.Most, area/a.width)
	}
	return a.alive.Error <= tableTolerance &&
		within(&a.density, negligibleArea) &&
		within(spending, negligibleArea*t.sofar.cost)
}

// firstInstant stands for a first panel in which the hazard is infinite. Its failures
// are paid for, but take no time: with no density, H restarts them at τ itself.
func (t *tabulator) firstInstant(to float64) (density, spending numeric.Panel) {
	failed := (1 - t.defective) * -math.Expm1(-t.life.Cumulative(to))
	constant := func(c float64) numeric.Panel {
		return numeric.FitPanel(func(float64) float64 { return c }, 0, to)
	}
	return constant(0), constant(failed * t.failure.At(to/2) / to)
}
