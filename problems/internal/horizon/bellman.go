package horizon

import (
	"math"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/numeric"
)

var (
	cellRule = numeric.Gauss(7)
	// narrowRule serves on a small part of a panel, where the density is nearly straight.
	narrowRule = numeric.Gauss(4)
	infinite   = math.Inf(1)
)

// operator is T(V). It walks the delay through cells on which both V and the stage's tables are polynomials.
type operator struct {
	*problem
	v *approx.Curve
	// drift bounds ρV − V′: once c + λκ stays above it, H can only rise. It is +Inf if V has steps.
	drift float64
}

func (p *problem) Bellman(v engine.Value, _ float64) engine.Operator { return p.operator(v) }

func (p *problem) operator(v engine.Value) *operator {
	o := &operator{problem: p, v: v.Shape.(*approx.Curve)}
	for i := range o.v.Pieces {
		piece := &o.v.Pieces[i]
		o.drift = max(o.drift, p.driftOf(piece))
		if i > 0 && math.Abs(o.v.Pieces[i-1].Eval(piece.From)-piece.Coef[0]) > 1e-11*math.Abs(piece.Coef[0]) {
			o.drift = math.Inf(1)
		}
	}
	return o
}

func (p *problem) driftOf(piece *approx.Piece) float64 {
	least, most := piece.SlopeRange()
	return p.discountRate*(piece.Coef[0]+max(most, 0)*(piece.To-piece.From)) - min(least, 0)
}

// option is a delay, its H, and the stage's own cost.
type option struct{ value, delay, cost float64 }

func (o *operator) Apply(state []float64) engine.Choice {
	return o.best(state[0], o.minDelay, infinite).choice()
}

func (c option) choice() engine.Choice {
	return engine.Choice{Value: c.value, Delay: c.delay, Error: 1e-11*c.cost + 2e-15*math.Abs(c.value)}
}

// walk is the state of the search at one τ.
type walk struct {
	*operator
	start, here float64 // τ and V(τ)
	from        float64 // the delay at which the cell starts
	spread      float64 // ∫ S·λ·(V(τ+z) − V(τ)) up to there
	panel       *agePanel
	piece       *approx.Piece
	found       option
}

// best minimises H over the delays from shortest to longest. An infinite longest includes planning nothing.
func (o *operator) best(start, shortest, longest float64) option {
	start = min(start, o.lastStart)
	remaining := o.horizon - start
	reach := min(remaining, o.stage.reach(), longest)
	pieces, index, panelIndex := o.v.Pieces, o.v.Find(start), 0
	last := &pieces[len(pieces)-1]
	flat := approx.Piece{From: last.To, To: math.MaxFloat64, Coef: [approx.MaxOrder]float64{last.Eval(last.To)}}
	w := walk{operator: o, start: start, here: o.v.Eval(start), panel: &o.stage.panels[0], piece: &pieces[index], found: option{value: math.Inf(1)}}
	if start > last.To {
		w.piece = &flat
	}
	atEnd := 0.0 // the most that planning nothing gains on a replacement at T
	if remaining < o.stage.reach() {
		atEnd = o.stage.upTo(remaining).alive * max(o.v.Eval(o.horizon), 0)
	}
	for falling := true; w.from < reach; {
		for o.stage.edges[panelIndex+1] <= w.from {
			panelIndex++
		}
		for index < len(pieces) && pieces[index].To-start <= w.from {
			index++
		}
		if w.panel, w.piece = &o.stage.panels[panelIndex], &flat; index < len(pieces) {
			w.piece = &pieces[index]
		}
		to := min(o.stage.edges[panelIndex+1], w.piece.To-start, reach)
		switch {
		case w.from < shortest:
			to = min(to, shortest)
		case !falling && w.panel.leastRate > o.drift && w.optionAt(w.from).value-atEnd > w.found.value:
			return w.found
		default:
			falling = w.scan(to, falling)
		}
		w.spread, w.from = w.spread+w.spreadTo(to), to
	}
	end := w.optionAt(reach)
	if reach == longest || reach == remaining && shortest <= reach {
		w.consider(end)
	}
	if longest > reach {
		alive := w.panel.at(reach).alive
		never := option{end.value - alive*w.piece.Eval(start+reach), math.Inf(1), end.cost}
		if never.value <= w.found.value+1e-14*math.Abs(never.value) {
			return option{min(never.value, w.found.value), never.delay, never.cost}
		}
	}
	return w.found
}

// scan considers the local minima of H in the cell, and reports whether H is falling at its end.
func (w *walk) scan(to float64, falling bool) bool {
	parts := 4.0
	if to-w.from < w.panel.width/32 {
		parts = 2
	}
	if !falling && !math.IsInf(w.drift, 1) && w.panel.leastRate > w.driftOf(w.piece) {
		return false
	}
	left, slope := w.from, w.slope(w.from)
	if slope >= 0 && falling || math.IsInf(w.drift, 1) {
		w.consider(w.optionAt(left))
	}
	for i := 1.0; i <= parts; i++ {
		right := w.from + (to-w.from)*i/parts
		next := w.slope(right)
		if slope < 0 && next >= 0 {
			w.consider(w.optionAt(numeric.Root(w.slope, left, right, slope, next, 1e-9*(right-left))))
		}
		left, slope = right, next
	}
	if math.IsInf(w.drift, 1) {
		w.consider(w.optionAt(to))
	}
	return slope < 0
}

// slope has the sign of ∂H/∂d (6.12).
func (w *walk) slope(delay float64) float64 {
	at := w.start + delay
	return w.panel.costRate.At(delay) + w.piece.Slope(at) - w.discountRate*w.piece.Eval(at)
}

func (w *walk) spreadTo(delay float64) float64 {
	sum, width := 0.0, delay-w.from
	if width == 0 {
		return 0
	}
	rule := &cellRule
	if width < w.panel.width/32 {
		rule = &narrowRule
	}
	for i, node := range rule.Nodes {
		z := w.from + node*width
		sum += rule.Weights[i] * w.panel.density.At(z) * (w.piece.Eval(w.start+z) - w.here)
	}
	return sum * width
}

// optionAt is H at a delay in the cell. It is written around V(τ), so that
// the quadrature errs in proportion to the change of V and not to its size.
func (w *walk) optionAt(delay float64) option {
	t := w.panel.at(delay)
	change := w.spread + w.spreadTo(delay) + t.alive*(w.piece.Eval(w.start+delay)-w.here)
	return option{t.cost + w.here*(1-w.discountRate*t.time) + change, delay, t.cost}
}

func (w *walk) consider(candidate option) {
	if candidate.value < w.found.value {
		w.found = candidate
	}
}
