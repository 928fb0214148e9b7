package opinion_test

import (
	"fmt"
	"math"
	"slices"
)

type repairModel struct {
	unit
	repairs     *amount // nil if no repair is allowed
	repairScale curve
	asked       float64 // an age at which the advice is compared too
}

func drawRepair(d dice) subject {
	m := repairModel{unit: drawUnit(d), repairScale: constant(0)}
	m.asked = rounded(m.age.span*d.between(0.05, 0.95), 3)
	size := rounded(m.price*d.between(0.03, 1.5), 3)
	switch d.IntN(5) {
	case 0:
	case 1:
		m.repairs, m.repairScale = &amount{}, d.curve(m.age, size)
	case 2:
		m.repairs = &amount{} // they are free
	default:
		law := d.amount(d.IntN(namedLaws))
		m.repairs, m.repairScale = &law, d.curve(m.age, size)
	}
	return m
}

func (m repairModel) file() string {
	repairs := "none"
	if m.repairs != nil {
		repairs = m.repairs.write(m.repairScale.text)
	}
	return fmt.Sprintf("problem = \"repair\"\nrepair_cost = %q\n%s", repairs, m.unit.file())
}

func (m repairModel) compare(r results, fineness int) []comparison {
	planned := r.solved.Figure("replacement_age").Number
	advised := m.asked + r.figureAt("delay")(m.asked)
	cells := m.cells(m.ages(fineness, m.asked, planned, advised))
	upTo := func(age float64) []cell {
		older := func(c cell) bool { return c.middle() > age }
		if i := slices.IndexFunc(cells, older); i >= 0 {
			return cells[:i]
		}
		return cells
	}
	rate, best := m.optimum(cells)
	stated := m.follow(upTo(planned), rate, m.statedLimit(r)).rate(rate)
	leastRate := 1e-6 * m.price / m.age.span
	comparisons := r.costs(m.total(rate), m.total(stated), m.total(rate+leastRate))
	if m.discount == 0 && m.keepsForever(cells, rate+leastRate) {
		return comparisons // what an age is worth then depends on where the grid ends
	}
	young := len(upTo(m.asked))
	level, size := m.level(rate), m.level(rate)+m.price+math.Abs(best[young].h)
	comparisons = append(comparisons, r.costsAt(m.asked, level+best[young].h, size)...)
	followed := m.follow(upTo(advised)[young:], rate, m.statedLimit(r))
	loss := comparison{what: "the loss of the advice", grid: followed.h - best[young].h, size: size}
	comparisons = append(comparisons, loss)
	if r.says("the cost rises with age") {
		var costs []float64
		for _, p := range best[:len(upTo(3*m.age.span))] {
			costs = append(costs, p.h)
		}
		comparisons = append(comparisons, neverFalls(costs, size))
	}
	return comparisons
}

// keepsForever reports whether a rate is all that a unit costs that is always repaired.
func (m repairModel) keepsForever(cells []cell, rate float64) bool {
	always := func(float64) float64 { return math.MaxFloat64 }
	return m.life.end == 0 && m.follow(cells, 0, always).rate(0) <= rate*(1+1e-6)
}

// statedLimit is the product's repair limit, by age.
func (m repairModel) statedLimit(r results) func(age float64) float64 {
	if m.repairs == nil {
		return noRepairs
	}
	return r.figureAt("repair_limit")
}

func noRepairs(float64) float64 { return -1 }

// level is the cost from a new unit that advice counts from: none under the long-run criterion.
func (m repairModel) level(rate float64) float64 {
	if m.discount == 0 {
		return 0
	}
	return rate / m.discount
}

func (m repairModel) total(rate float64) float64 {
	if m.discount == 0 {
		return rate
	}
	return m.level(rate)
}

// ages returns a grid that is fine over a few lives, and goes on to an age that
// stands for eternity. A unit that gets there, or to the end of its life, is replaced.
func (m repairModel) ages(fineness int, marks ...float64) []float64 {
	span := m.age.span
	end := 1e60 * span
	if m.discount > 0 {
		end = 50 / m.discount
	}
	if m.life.end > 0 {
		end = min(end, m.life.end*(1-1e-10))
	}
	for age := 0.0; age < end; {
		marks = append(marks, age)
		switch {
		case age < 100*span:
			age += (age + span) / 200
		case age < 1e8*span:
			age *= 1.05
		default:
			age *= 4
		}
	}
	return gridOf(0, end, fineness, marks, m.marks(), m.repairScale.marks)
}

// prospect is what lies ahead until the unit is replaced, discounted.
type prospect struct {
	h    float64 // the cost, the next unit included, less a trial cost rate over the time
	time float64
}

// rate is the cost rate of the policy that has this prospect from new, given the trial rate.
func (p prospect) rate(trial float64) float64 { return trial + p.h/p.time }

// through returns the prospect at the start of a cell, in which repairs have some limit.
func (m repairModel) through(c cell, after prospect, rate, limit float64) prospect {
	scrapped, paid := 1.0, 0.0
	if m.repairs != nil {
		scrapped, paid = m.repairs.split(m.repairScale.at(c.middle()), limit)
	}
	exponent := m.discount*c.width + c.failures*scrapped
	present, left := meanDecay(exponent), math.Exp(-exponent)
	cost := c.cost + c.failures*(paid+scrapped*m.price) - rate*c.width
	return prospect{present*cost + left*after.h, present*c.width + left*after.time}
}

// follow returns the prospect of a unit that is replaced after the cells.
func (m repairModel) follow(cells []cell, rate float64, limit func(float64) float64) prospect {
	p := prospect{h: m.price}
	for _, c := range slices.Backward(cells) {
		p = m.through(c, p, rate, limit(c.middle()))
	}
	return p
}

// bestProspects returns the best prospect at the start of each cell, for a trial rate.
func (m repairModel) bestProspects(cells []cell, rate float64) []prospect {
	prospects := make([]prospect, len(cells))
	after := prospect{h: m.price}
	for i, c := range slices.Backward(cells) {
		best := prospect{h: m.price}
		first := m.through(c, after, rate, m.price-after.h)
		second := m.through(c, after, rate, m.price-(after.h+first.h)/2)
		for _, kept := range []prospect{first, second} {
			if kept.h < best.h {
				best = kept
			}
		}
		prospects[i], after = best, best
	}
	return prospects
}

// optimum finds the best cost rate by policy iteration, from a rule that never repairs.
func (m repairModel) optimum(cells []cell) (rate float64, prospects []prospect) {
	rate = m.follow(cells, 0, noRepairs).rate(0)
	for range 500 {
		// At the very rate of keeping a unit for ever, rounding would hide any better policy.
		trial := rate * (1 - 1e-10)
		prospects = m.bestProspects(cells, trial)
		better := prospects[0].rate(trial)
		if !(better < rate*(1-1e-11)) {
			break
		}
		rate = better
	}
	return rate, prospects
}
