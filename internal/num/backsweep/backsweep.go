// Package backsweep solves a problem whose states only move one way, in one sweep against that flow.
package backsweep

import (
	"context"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/mesh"
	"mdptui/internal/num/numeric"
)

// Sample is the right-hand side of V(x) = F(V)(x) at a point.
type Sample struct {
	Value float64
	// Action jumps where the value has a kink.
	Action float64
	// Allowed is the error that may be left here.
	Allowed float64
}

// Sweep solves V = F(V) on an interval, where F(V)(x) depends on V only from x
// onward. It works back from the right end, one quintic panel at a time, each
// as long as the allowed error permits and ending at the kinks that it finds.
type Sweep struct {
	From, To float64
	// F is given V as far as it is known, which includes x.
	F func(x float64, v *approx.Curve) Sample
	// Explicit says that F ignores V.
	Explicit bool
	// Breaks are sorted points at which a panel must end. Steps says that V may jump there.
	Breaks []float64
	Steps  bool
	// FirstWidth is the width to try first, and EndValue a guess of V(To).
	FirstWidth, EndValue float64

	pieces []approx.Piece // filled from the back
	first  int
}

const (
	maxPanels  = 8000
	panelNodes = approx.MaxOrder
	// tooClose is the relative width under which a panel's nodes cannot be told apart.
	tooClose = 1e-11
)

// lobatto holds the shares of a panel at which it interpolates.
var lobatto = [panelNodes]float64(numeric.Chebyshev(0, 1, panelNodes))

func nodesOf(from, to float64) (x [panelNodes]float64) {
	for i, share := range lobatto {
		x[i] = from + share*(to-from)
	}
	x[panelNodes-1] = to
	return x
}

// Leap returns V as the shape of a value with the given rate.
func (m *Sweep) Leap(ctx context.Context, rate float64) (engine.Leap, error) {
	m.pieces, m.first = make([]approx.Piece, 32), 32
	right, width, value := m.To, m.FirstWidth, m.endValue(m.To, m.To, m.EndValue)
	kink := math.Inf(-1) // the next one to the left, once it is found
	complete := true
	for right > m.From {
		if err := ctx.Err(); err != nil {
			return engine.Leap{}, err
		}
		stop := max(m.From, kink)
		if i, _ := slices.BinarySearch(m.Breaks, right-tooClose*math.Abs(right)); i > 0 {
			stop = max(stop, m.Breaks[i-1])
		}
		if len(m.pieces)-m.first >= maxPanels {
			complete, width = false, max(width, (m.To-m.From)/500)
		}
		left := stop
		if room := right - stop; room > 1.1*width {
			left = right - min(width, room/2)
		}
		panel := m.solvePanel(left, right, value)
		tooShort := right-left < max(1.5*tooClose*math.Abs(right), 1e-60*(m.To-m.From))
		change := 0.85 * math.Pow(panel.misfit, -1.0/panelNodes)
		if panel.misfit <= 1 || tooShort || !complete {
			m.first--
			width = max(width*min(change, 1), (right-left)*min(change, 3), tooClose*math.Abs(left))
			if right, value = left, m.pieces[m.first].Coef[0]; right <= kink {
				kink = math.Inf(-1)
			}
			if _, isBreak := slices.BinarySearch(m.Breaks, right); isBreak && m.Steps && right > m.From {
				value = m.endValue(right, math.Nextafter(right, m.From), value)
			}
		} else if at, found := m.findKink(panel); found {
			kink = at
		} else {
			width = (right - left) * min(max(change, 0.25), 0.7)
		}
	}
	v := &approx.Curve{Pieces: m.pieces[m.first:]}
	leap := engine.Leap{Value: engine.Value{Shape: v, Rate: rate}, Scheme: schemeOf(v)}
	if !complete {
		leap.Limit = "the cost function needs more than the limit of 40,000 mesh points; ask for a looser tolerance"
	}
	return leap, nil
}

// trial returns V with a tentative panel in front.
func (m *Sweep) trial(piece approx.Piece) *approx.Curve {
	if m.first == 0 {
		m.first = len(m.pieces)
		m.pieces = append(make([]approx.Piece, m.first, 2*m.first), m.pieces...)
	}
	m.pieces[m.first-1] = piece
	return &approx.Curve{Pieces: m.pieces[m.first-1:]}
}

// endValue solves the equation at a point, with V constant from there to right.
func (m *Sweep) endValue(right, at, guess float64) float64 {
	x, mixer := []float64{guess}, numeric.Anderson{Memory: 1}
	for range 100 {
		s := m.F(at, m.trial(approx.Piece{From: m.From, To: right, Coef: [approx.MaxOrder]float64{x[0]}}))
		if m.Explicit {
			return s.Value
		}
		if math.Abs(s.Value-x[0]) <= s.Allowed/1000 {
			break
		}
		mixer.Next(x, []float64{s.Value})
	}
	return x[0]
}

// panel is a trial solution, with its error over what is allowed.
type panel struct {
	v       *approx.Curve
	x       [panelNodes]float64
	actions [panelNodes]float64
	misfit  float64
}

func (m *Sweep) solvePanel(left, right, rightValue float64) panel {
	const unknowns = panelNodes - 1
	p := panel{x: nodesOf(left, right)}
	var y, image [panelNodes]float64
	slope := 0.0
	if m.first < len(m.pieces) {
		known := &m.pieces[m.first]
		slope = (known.Eval(known.To) - rightValue) / (known.To - known.From)
	}
	for i, x := range p.x {
		y[i] = rightValue + slope*(x-right)
	}
	mixer := numeric.Anderson{Memory: unknowns + 1}
	for range 40 {
		p.v, p.misfit = m.trial(approx.Through(p.x[:], y[:])), 0
		for i := range unknowns {
			s := m.F(p.x[i], p.v)
			image[i], p.actions[i] = s.Value, s.Action
			p.misfit = max(p.misfit, ratio(s.Value-y[i], s.Allowed))
		}
		if m.Explicit || p.misfit <= 0.2 {
			copy(y[:unknowns], image[:])
			p.misfit = 0
			break
		}
		mixer.Next(y[:unknowns], image[:unknowns])
	}
	p.v = m.trial(approx.Through(p.x[:], y[:]))
	for i := range unknowns {
		x := (p.x[i] + p.x[i+1]) / 2
		s := m.F(x, p.v)
		p.misfit = max(p.misfit, ratio(s.Value-p.v.Eval(x), s.Allowed))
	}
	return p
}

func ratio(miss, allowed float64) float64 {
	switch {
	case miss == 0:
		return 0
	case math.IsNaN(miss / allowed):
		return math.Inf(1)
	}
	return math.Abs(miss) / allowed
}

// findKink looks for a jump of the action inside a panel that does not fit.
func (m *Sweep) findKink(p panel) (at float64, found bool) {
	if m.Explicit {
		return 0, false
	}
	action := func(x float64) float64 { return m.F(x, p.v).Action }
	const last = panelNodes - 1
	width := p.x[last] - p.x[0]
	// The ends may be kinks themselves, so look from just inside them.
	p.x[0], p.x[last] = p.x[0]+1e-6*width, p.x[last]-1e-6*width
	p.actions[0], p.actions[last] = action(p.x[0]), action(p.x[last])
	steepest, slope := 0, 0.0
	for i := range last {
		if s := mesh.Gap(p.actions[i], p.actions[i+1]) / (p.x[i+1] - p.x[i]); s >= slope {
			steepest, slope = i, s
		}
	}
	da, db := p.actions[steepest], p.actions[steepest+1]
	at, size := mesh.Jump(action, p.x[steepest], p.x[steepest+1], da, db, 1e-7*min(da, db), 1e-9*width)
	return at, size > 0 && min(at-p.x[0], p.x[last]-at) > tooClose*math.Abs(at)
}

// schemeOf returns the scheme on which interpolation gives back a swept curve.
func schemeOf(v *approx.Curve) approx.Scheme {
	knots := v.Knots()
	scheme := approx.Scheme{Points: knots[:1:1], Breaks: knots[1 : len(knots)-1], Order: panelNodes, Method: approx.Spline}
	for i := range v.Pieces {
		x := nodesOf(knots[i], knots[i+1])
		scheme.Points = append(scheme.Points, x[1:]...)
	}
	return scheme
}
