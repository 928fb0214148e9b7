// Package accrual integrates a formula over time from 0, with a discount: the
// cost that a rate has run up, or the hazard that a unit has been exposed to.
package accrual

import (
	"math"
	"slices"

	"mdptui/internal/model/formula"
	"mdptui/internal/num/numeric"
)

const (
	// negligibleDiscount is the exponent of a discount after which nothing more counts.
	negligibleDiscount = 45
	// Each table runs from 0 to a power of two whose exponent is a multiple of
	// tableBits. So a result does not depend on what was asked before it.
	tableBits = 4
	// accuracy is relative. A panel is halved until it is met, or until it is as narrow as
	// narrowest of its end, or at time 0 of its table: enough for a rate that starts as 1/√t.
	accuracy         = 1e-11
	narrowest        = 1e-13
	narrowestAtStart = 1e-30
	maxPanels        = 2000
)

// Rate is a formula in the time, and perhaps in other variables.
type Rate struct {
	formula  formula.Formula
	time     int     // the index of that variable
	discount float64 // a continuous rate
	others   []int   // the indexes of the other variables that it reads
	steady   bool    // it does not read the time
	// Peaks are times at which to cut, so that a narrow peak is not stepped over. Set them before any use.
	Peaks []float64
}

// New returns the rate of a formula, whose variable of an index is the time.
func New(f formula.Formula, time int, discount float64) *Rate {
	uses := f.Uses()
	r := &Rate{formula: f, time: time, discount: discount, steady: !slices.Contains(uses, time)}
	r.others = slices.DeleteFunc(uses, func(index int) bool { return index == time })
	return r
}

// Worth returns the integral of the discount up to a time: what a rate of 1 runs up.
func Worth(discount, time float64) float64 {
	if discount == 0 {
		return time
	}
	return -math.Expm1(-discount*time) / discount
}

// Meter integrates a Rate. It keeps tables while the other variables stay the same, and belongs to one goroutine.
type Meter struct {
	*Rate
	point  []float64
	tables map[int]*table // by the exponent of their end
}

// Meter returns a new meter of the rate.
func (r *Rate) Meter() *Meter { return &Meter{Rate: r, tables: map[int]*table{}} }

// Set gives the other variables their values. It reports whether any of them has changed.
func (m *Meter) Set(point []float64) (changed bool) {
	changed = m.point == nil
	if changed {
		m.point = slices.Clone(point)
	}
	for _, index := range m.others {
		changed = changed || m.point[index] != point[index]
		m.point[index] = point[index]
	}
	if changed && !m.steady {
		clear(m.tables)
	}
	return changed
}

// At returns the rate at a time, without its discount.
func (m *Meter) At(time float64) float64 {
	m.point[m.time] = time
	return m.formula.Eval(m.point)
}

// Breaks returns the rising times up to an end at which the rate jumps, kinks or peaks, with 0 and that end.
func (m *Meter) Breaks(end float64) []float64 {
	breaks, _ := m.formula.BreaksAlong(m.point, m.time, 0, end)
	return numeric.Merge(0, end, breaks, m.Peaks)
}

// UpTo returns the discounted integral from 0 to a time. It is not finite if the rate is not.
func (m *Meter) UpTo(time float64) float64 {
	switch {
	case time == 0:
		return 0
	case m.steady:
		return m.At(0) * Worth(m.discount, time)
	case m.discount > 0:
		time = min(time, negligibleDiscount/m.discount)
	}
	_, exponent := math.Frexp(time)
	exponent = (exponent + tableBits - 1) &^ (tableBits - 1)
	t := m.tables[exponent]
	if t == nil {
		t = &table{edges: []float64{0}, pending: numeric.SortFalling(m.Breaks(math.Ldexp(1, exponent))[1:])}
		m.tables[exponent] = t
	}
	for t.end() < time && len(t.pending) > 0 {
		t.extend(m.discounted)
	}
	return t.panels[numeric.Locate(t.edges, time)].At(time)
}

func (m *Meter) discounted(time float64) float64 { return m.At(time) * math.Exp(-m.discount*time) }

// table is the integral as a polynomial between each two edges. It grows only as far as it is needed.
type table struct {
	edges  []float64
	panels []numeric.Panel
	total  float64 // at the last edge
	// pending are the edges still to come, the farthest first.
	pending []float64
}

func (t *table) end() float64 { return t.edges[len(t.edges)-1] }

// extend adds the next panel, or else halves it.
func (t *table) extend(rate func(float64) float64) {
	const inside = 1e-6 // of a panel: its fit is tested this near its start, where a rate may change fast
	from, to := t.end(), t.pending[len(t.pending)-1]
	panel := numeric.FitPanel(rate, from, to)
	early := from + inside*(to-from)
	miss := max(panel.Error, math.Abs(panel.At(early)-rate(early))/10)
	allowed := accuracy * max(panel.Most, -panel.Least, math.Abs(t.total)/(to-from))
	canHalve := to-from > max(narrowest*to, narrowestAtStart*t.pending[0]) && len(t.panels) < maxPanels
	if !(miss <= allowed) && canHalve {
		t.pending = append(t.pending, (from+to)/2)
		return
	}
	integral := panel.Integral(t.total)
	t.edges, t.panels = append(t.edges, to), append(t.panels, integral)
	t.total, t.pending = integral.At(to), t.pending[:len(t.pending)-1]
}
