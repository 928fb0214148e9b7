package opinion_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

type wearModel struct {
	discount, price        float64
	rate                   curve
	steps, repairs         amount
	stepScale, repairScale curve
	// perWear makes the repair's scale grow by so much for each unit of wear that the failure adds.
	perWear float64
	asked   float64 // a wear at which the cost is compared too
}

var wearAxis = axis{"s", 0.5}

func drawWear(d dice) subject {
	m := wearModel{price: d.between(0.5, 2000), asked: float64(1+d.IntN(99)) / 100}
	pace := d.between(0.01, 100)
	m.rate = d.curve(wearAxis, pace)
	m.discount = d.orZero(0.35, rounded(pace*d.between(0.01, 1), 3))
	m.stepScale = m.drawStep(d)
	m.repairScale = d.curve(wearAxis, rounded(m.price*d.between(0.02, 0.8), 3))
	if d.chance(0.65) {
		m.repairs = d.amount(d.IntN(namedLaws))
	} else if d.chance(0.1) {
		m.repairScale = constant(0)
	}
	// A warranty makes early repairs free, which a Gompertz law cannot be.
	if d.chance(0.1) && !strings.HasPrefix(m.repairs.format, "gompertz") {
		at, after := d.moment(wearAxis), m.repairScale
		m.repairScale = curve{
			text:  fmt.Sprintf("(s > %v)*%s", at, after.text),
			at:    func(s float64) float64 { return indicator(s > at) * after.at(s) },
			marks: append(after.marks, at),
		}
	}
	m.perWear = d.orZero(0.8, rounded(m.price*d.between(0.3, 3), 3))
	return m
}

// drawStep sets the law of the step, and returns its scale. Three in ten are not random.
func (m *wearModel) drawStep(d dice) curve {
	size := float64(2+d.IntN(30)) / 100
	which := d.number % (namedLaws + 3)
	if which < namedLaws {
		m.steps = d.amount(which)
	} else if d.chance(0.1) {
		return constant(0)
	}
	at := d.moment(wearAxis)
	growing := func(s float64) float64 { return size * (1 + s) }
	shrinking := func(s float64) float64 { return size * (1.5 - s) }
	slowing := func(s float64) float64 { return size * (1 + indicator(s < at)) }
	return oneOf(d, constant(size), constant(size), constant(size),
		curve{fmt.Sprintf("%v*(1 + s)", size), growing, nil},
		curve{fmt.Sprintf("%v*(1.5 - s)", size), shrinking, nil},
		curve{fmt.Sprintf("%v*(1 + (s < %v))", size, at), slowing, []float64{at}})
}

func (m wearModel) file() string {
	scale := m.repairScale.text
	if m.perWear > 0 {
		scale += fmt.Sprintf(" + %v*(s - s0)", m.perWear)
	}
	return fmt.Sprintf("problem = \"wear\"\ndiscount_rate = %v\nreplacement_cost = %v\n"+
		"failure_rate = %q\nwear_step = %q\nrepair_cost = %q\n",
		m.discount, m.price, m.rate.text, m.steps.write(m.stepScale.text), m.repairs.write(scale))
}

func (m wearModel) compare(r results, fineness int) []comparison {
	c := m.chainFrom(0, fineness)
	rate, best := c.optimum()
	stated := c.follow(rate, r.figureAt("repair_limit"))[0].rate(rate)
	total, level := 1.0, 0.0
	if m.discount > 0 {
		total, level = 1/m.discount, rate/m.discount
	}
	leastRate := 1e-2 * m.price * m.rate.at(0)
	comparisons := r.costs(rate*total, stated*total, (rate+leastRate)*total)
	size := level + m.price
	if m.discount > 0 || m.stepScale.at(0) > 0 { // else each wear has a long-run rate of its own
		h := m.chainFrom(m.asked, fineness).follow(rate, nil)[0].h
		comparisons = append(comparisons, r.costsAt(m.asked, level+h, size+math.Abs(h))...)
	}
	if r.says("the cost never falls") {
		costs := make([]float64, len(best))
		for i, p := range best {
			costs[i] = p.h
		}
		comparisons = append(comparisons, neverFalls(costs, size))
	}
	if r.says(". From wear") || r.says(". Past wear") {
		comparisons = append(comparisons, c.mostlyReplaces(r, best))
	}
	return comparisons
}

// chain is a finite stand-in for the wear. It is exact if the steps are not random.
type chain struct {
	*wearModel
	wears []float64 // rising
	// moves holds for each wear the chances of staying, of going to the next, and so on.
	moves [][]float64
}

func (m wearModel) chainFrom(start float64, fineness int) chain {
	if m.steps.isFixed() {
		return m.orbit(start)
	}
	const coarsestCells = 80
	edges := gridOf(start, 1, fineness, evenly(0, 1, coarsestCells),
		m.rate.marks, m.stepScale.marks, m.repairScale.marks)
	c := chain{wearModel: &m, wears: []float64{start}}
	for i := range len(edges) - 1 {
		c.wears = append(c.wears, (edges[i]+edges[i+1])/2)
	}
	c.wears = append(c.wears, 1)
	for i, wear := range c.wears {
		scale, beyond := m.stepScale.at(wear), 1.0
		var chances []float64
		for _, edge := range edges[min(i, len(edges)):] { // each is the end of one wear's cell
			over, _ := m.steps.split(scale, edge-wear)
			chances, beyond = append(chances, beyond-over), over
		}
		c.moves = append(c.moves, append(chances, beyond))
	}
	return c
}

// orbit follows steps that are not random. Its sums are decimal, as they are on paper.
func (m wearModel) orbit(wear float64) chain {
	c := chain{wearModel: &m}
	for {
		next := min(rounded(wear+m.stepScale.at(wear), 13), 1)
		c.wears = append(c.wears, wear)
		if next == wear {
			c.moves = append(c.moves, []float64{1})
			return c
		}
		c.moves, wear = append(c.moves, []float64{0, 1}), next
	}
}

// follow returns the prospect from each wear under some repair limits, or the best if that is nil.
func (c chain) follow(rate float64, limit func(wear float64) float64) []prospect {
	prospects := make([]prospect, len(c.wears))
	limits, scales := make([]float64, len(c.wears)), make([]float64, len(c.wears))
	for i, wear := range slices.Backward(c.wears) {
		scales[i] = c.repairScale.at(wear)
		var onward prospect // after a failure that adds wear
		for k, chance := range c.moves[i][1:] {
			j := i + 1 + k
			over, paid := c.repairs.split(scales[j]+c.perWear*(c.wears[j]-wear), limits[j])
			onward.h += chance * (paid + over*c.price + (1-over)*prospects[j].h)
			onward.time += chance * (1 - over) * prospects[j].time
		}
		if limit != nil {
			limits[i] = limit(wear)
			prospects[i] = c.prospectAt(i, onward, rate, limits[i])
			continue
		}
		for range 30 { // policy iteration on this wear's own limit, from replacing
			prospects[i] = c.prospectAt(i, onward, rate, limits[i])
			limits[i] = c.price - prospects[i].h
		}
	}
	return prospects
}

// prospectAt adds to what lies onward the failures that leave a wear as it is.
func (c chain) prospectAt(i int, onward prospect, rate, limit float64) prospect {
	const faint = 1e-9 // a discount that stands for none, and keeps an endless life finite
	failures, stays := c.rate.at(c.wears[i]), c.moves[i][0]
	over, paid := c.repairs.split(c.repairScale.at(c.wears[i]), limit)
	leaving := max(c.discount, faint*c.rate.at(0)) + failures*(1-stays+stays*over)
	cost := failures*(onward.h+stays*(paid+over*c.price)) - rate
	return prospect{cost / leaving, (1 + failures*onward.time) / leaving}
}

// optimum finds the best cost rate by policy iteration, from a rule that never repairs.
func (c chain) optimum() (rate float64, prospects []prospect) {
	rate = c.follow(0, noRepairs)[0].rate(0)
	for range 100 {
		prospects = c.follow(rate, nil)
		better := prospects[0].rate(rate)
		if !(better < rate*(1-1e-13)) {
			break
		}
		rate = better
	}
	return rate, prospects
}

// mostlyReplaces checks the summary: past its threshold, at least half of the repairs are too dear.
func (c chain) mostlyReplaces(r results, best []prospect) comparison {
	const margin = 1e-3 // of the wear and of the limit, for what the grid blurs
	threshold, shortfall := r.solved.Figure("threshold_wear").Number, 0.0
	for i, wear := range c.wears {
		over, _ := c.repairs.split(c.repairScale.at(wear), (c.price-best[i].h)*(1-margin))
		if wear > threshold+margin {
			shortfall = max(shortfall, 0.5-over)
		}
	}
	return comparison{what: "the lack of replacements past the threshold", grid: shortfall, size: 1}
}
