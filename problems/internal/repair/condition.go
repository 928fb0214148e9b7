package repair

import (
	"math"
	"slices"

	"mdptui/internal/model"
	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
)

// condition is the model at one age.
type condition struct {
	hazard     float64 // λ
	cumulative float64 // the integral of λ from age 0
	costRate   float64 // c + λκ: the cost per unit time, before any repair or replacement
	repair     law.Law
}

// noRepair is a repair that never pays.
var noRepair = law.Law{Family: law.Fixed, A: math.Inf(1)}

func (p *problem) conditionAt(age float64) condition {
	c := condition{costRate: p.operating.At(age), repair: noRepair}
	if p.harmless {
		c.hazard, c.cumulative = 1/p.life.Scale, age/p.life.Scale
	} else {
		c.hazard, c.cumulative = p.life.Rates(age)
	}
	failure := p.failure.At(age)
	if failure > 0 { // free failures cost nothing even at an infinite hazard
		c.costRate += c.hazard * failure
	}
	if p.repair != nil {
		c.repair = p.repair.At(age, age)
	}
	return c
}

// spending is the cost per unit time of a unit that is worth limit. At a
// failure it is repaired, or its worth is lost: c + λ(κ + E min(r, limit)).
func (c *condition) spending(limit float64) float64 {
	return c.costRate + c.hazard*c.repair.CappedMean(limit)
}

// netCostRate is spending, less the worth that failures would destroy if nothing were repaired.
func (c *condition) netCostRate(limit float64) float64 {
	return c.costRate + c.hazard*(c.repair.CappedMean(limit)-limit)
}

// scrapRate is the rate of the failures whose repair costs more than limit.
func (c *condition) scrapRate(limit float64) float64 {
	return c.hazard * c.repair.Survival(limit)
}

// ageRange is a grid of ages from 0, with the model tabulated on it.
type ageRange struct {
	ages       []float64
	conditions []condition
	// breaks are the ages inside the range at which the model is not smooth.
	breaks []float64
}

func (r *ageRange) end() float64 { return r.ages[len(r.ages)-1] }

// last returns the condition at the end, which is taken to hold at all later ages.
func (r *ageRange) last() *condition { return &r.conditions[len(r.conditions)-1] }

// upTo returns the range cut short at one of its ages.
func (r *ageRange) upTo(index int) *ageRange {
	count, _ := slices.BinarySearch(r.breaks, r.ages[index])
	return &ageRange{r.ages[:index+1], r.conditions[:index+1], r.breaks[:count]}
}

// tabulate returns the range of a grid, with ages added on both sides of each break.
func (p *problem) tabulate(grid []float64) *ageRange {
	end := grid[len(grid)-1]
	p.found.Scan(grid, model.FailureCost, p.failure)
	p.found.Scan(grid, model.OperatingCost, p.operating)
	if p.repair != nil {
		p.found.Scan(grid, repairField, p.repair.Arguments()...)
	}
	breaks := slices.Concat(p.life.Breaks, p.found.Points)
	r := &ageRange{ages: numeric.Merge(0, end, grid, law.Around(breaks))}
	breaks = numeric.Merge(0, end, breaks)
	r.breaks = breaks[1 : len(breaks)-1]
	r.conditions = make([]condition, len(r.ages))
	for i, age := range r.ages {
		r.conditions[i] = p.conditionAt(max(age, p.youngest))
	}
	return r
}

// failureCost is roughly what a stage from this age costs if it runs to a failure, where
// the policy costs rate per unit time. Tolerances are relative to it, so it is never 0.
func (p *problem) failureCost(rate, age float64) float64 {
	const fastest, least = 1e100, 1e-200 // keep the quotient within a float64
	pace := p.discountRate + 1/p.life.Scale
	if age > 0 {
		c := p.conditionAt(max(age, p.youngest))
		pace += min(c.hazard, fastest)
		rate = max(rate, c.spending(p.replacement))
	}
	return max(rate/pace, least)
}

// stageCost is failureCost, or K if that is less, since a stage may end in a planned replacement.
func (p *problem) stageCost(rate, age float64) float64 {
	return min(p.failureCost(rate, age), p.replacement)
}
