package backsweep

import (
	"math"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
)

const (
	panelNodes = approx.MaxOrder
	// unknowns counts the nodes whose value is sought. The last has that of the panel before.
	unknowns = panelNodes - 1

	// The iterations at a point and on a panel end after this many rounds, settled or not.
	maxPointRounds, maxPanelRounds = 100, 40
	// A panel's nodes have settled once they move by this share of the allowed error.
	settledShare = 0.2
)

// nodeShares are the shares of a panel's width at which its nodes lie.
var nodeShares = [panelNodes]float64(numeric.Chebyshev(0, 1, panelNodes))

func nodesOf(from, to float64) (x [panelNodes]float64) {
	for i, share := range nodeShares {
		x[i] = from + share*(to-from)
	}
	x[panelNodes-1] = to
	return x
}

// panel is a tentative piece of V.
type panel struct {
	v       *approx.Curve // V with this piece in front
	x       [panelNodes]float64
	actions [panelNodes]float64
	misfit  float64 // the error over what is allowed: up to 1 is good enough
}

func (p *panel) width() float64 { return p.x[panelNodes-1] - p.x[0] }

// widthFactor returns by how much the width should change for the error to be just allowed.
func (p *panel) widthFactor() float64 { return caution * math.Pow(p.misfit, -1.0/panelNodes) }

// solvePoint solves the equation at a point, with V constant from there to the known part.
func (s *sweep) solvePoint(at, guess float64) float64 {
	const settled = 1000 // times closer than allowed, since every later panel starts from it
	value := []float64{guess}
	mixer := numeric.Anderson{Memory: 1}
	for range maxPointRounds {
		flat := approx.Piece{From: s.From, To: s.right}
		flat.Coef[0] = value[0]
		sample := s.F(at, s.with(flat))
		if s.Explicit {
			return sample.Value
		}
		if math.Abs(sample.Value-value[0]) <= sample.Allowed/settled {
			break
		}
		mixer.Next(value, []float64{sample.Value})
	}
	return value[0]
}

// solvePanel solves the equation at the nodes from left to the known part,
// and measures the error halfway between them.
func (s *sweep) solvePanel(left float64) panel {
	p := panel{x: nodesOf(left, s.right)}
	y := s.extrapolate(p.x)
	s.settle(&p, &y)
	p.v = s.with(approx.Through(p.x[:], y[:]))
	for i := range unknowns {
		x := (p.x[i] + p.x[i+1]) / 2
		sample := s.F(x, p.v)
		p.misfit = max(p.misfit, sample.misfit(p.v.Eval(x)))
	}
	return p
}

// extrapolate guesses V at the nodes, on the chord of the nearest known piece.
func (s *sweep) extrapolate(nodes [panelNodes]float64) (y [panelNodes]float64) {
	slope := 0.0
	if s.first < len(s.pieces) {
		known := &s.pieces[s.first]
		slope = (known.Eval(known.To) - known.Coef[0]) / (known.To - known.From)
	}
	for i, x := range nodes {
		y[i] = s.value + slope*(x-s.right)
	}
	return y
}

// settle iterates on the values y at a panel's nodes. If they do not settle, it leaves a misfit.
func (s *sweep) settle(p *panel, y *[panelNodes]float64) {
	var image [unknowns]float64
	mixer := numeric.Anderson{Memory: unknowns + 1}
	for range maxPanelRounds {
		v := s.with(approx.Through(p.x[:], y[:]))
		p.misfit = 0
		for i := range unknowns {
			sample := s.F(p.x[i], v)
			image[i], p.actions[i] = sample.Value, sample.Action
			p.misfit = max(p.misfit, sample.misfit(y[i]))
		}
		if s.Explicit || p.misfit <= settledShare {
			copy(y[:], image[:])
			p.misfit = 0
			return
		}
		mixer.Next(y[:unknowns], image[:])
	}
}

// misfit returns the distance of a value from the sample's, over what is allowed.
func (s Sample) misfit(value float64) float64 {
	miss := math.Abs(s.Value - value)
	switch {
	case miss == 0:
		return 0
	case math.IsNaN(miss / s.Allowed):
		return math.Inf(1)
	}
	return miss / s.Allowed
}
