package proof

import (
	"context"
	"math"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model/formula"
	"mdptui/internal/model/law"
	"mdptui/internal/num/interval"
	"mdptui/internal/text"
)

// Horizon is replacement over a finite horizon. It is an engine.Prover.
//
// Let S(z) be the discounted chance that a unit works at age z, and C(d) the expected
// cost of a stage that is cut short at age d. For a continuous V, let w = V′ − ρV. A unit
// that goes in at time y with the delay d then costs more than V says by
//
//	Φ(y, d) = C(d) + ∫₀ᵈ S(z)·w(y + z) dz,
//
// less S(d)·V at the end, if it runs until then. The residual is the least Φ/C over d.
// Where that lies between a and b at all times, V/(1 − a) and V/(1 − b) are certificates.
type Horizon struct {
	Horizon      float64 // T
	DiscountRate float64 // ρ
	Replacement  float64 // K
	Defective    float64 // F₀
	Failure      formula.Formula
	Operating    formula.Formula
	Life         *law.Lifetime
	// LastStart is the time from which the solver holds V constant, or else T.
	LastStart float64
}

// Prove bounds the optimal cost by the residual of the solver's function.
func (h Horizon) Prove(ctx context.Context, v engine.Value, tol float64) (engine.Proof, error) {
	p, err := h.newProof(ctx, v, tol)
	if err != nil {
		return engine.Proof{}, err
	}
	found, err := refinement[*start]{p, p.parts(), tol}.run(ctx)
	// Past the stage's last age, a unit could at best save all of V.
	neglected := interval.Point(2 * p.largest).Scale(p.leftAlive).Over(h.Replacement)
	residual := found.residual.Sub(neglected.Hull(interval.Point(0)))
	factor := residual.Neg().Shift(1).Max(interval.Point(0)).Inverse()
	cost := boundsOf(p.values.at(-h.Horizon).Mul(factor))
	return found.proof(cost, tol, "time "+text.Number(h.Horizon+found.worstAt, 4)), err
}

func (h Horizon) newProof(
	ctx context.Context, v engine.Value, tol float64,
) (p *horizonProof, err error) {
	p = &horizonProof{certificate: h.certificate(v), accuracy: slopShare * tol / 8}
	p.stage, err = h.tabulate(ctx, p.largest, tol)
	return p, err
}

// ProveAt bounds the cost from a time. Bounds that Prove gave for v, or wider ones,
// are multiples of the certificate, and so hold in the same proportion at all times.
func (h Horizon) ProveAt(
	_ context.Context, v engine.Value, cost engine.Interval, state []float64,
) (engine.Interval, error) {
	values := h.certificate(v).values
	factor := enclosureOf(cost).Div(values.at(-h.Horizon))
	return boundsOf(values.over(interval.Point(state[0]).Shift(-h.Horizon)).Mul(factor)), nil
}

// certificate is a continuous V, in the time y from −T up to 0. Floats are densest
// near 0, which is where V may be steepest.
type certificate struct {
	values  profile // V
	drift   profile // w = V′ − ρV, on the same cells
	end     float64 // V just before the horizon
	largest float64 // a bound on its size
}

// certificate makes the solver's function continuous, by tilting each piece to meet the next.
func (h Horizon) certificate(v engine.Value) certificate {
	pieces := h.pieces(v.Shape.(*approx.Curve))
	last := &pieces[len(pieces)-1]
	c := certificate{end: last.Eval(last.To)}
	for i := range pieces {
		next := c.end
		if i+1 < len(pieces) {
			next = pieces[i+1].Coef[0]
		}
		coef := exactCoefficients(&pieces[i])
		coef[1] = interval.Point(next).Sub(coef[0])
		for _, higher := range coef[2:] {
			coef[1] = coef[1].Sub(higher)
		}
		cell := interval.Span(pieces[i].From, pieces[i].To)
		centre := interval.Variable(interval.Point(cell.Mid()), cell.Radius(), approx.MaxOrder-1)
		form := polynomial(coef, cell)(centre)
		drift := form.Scale(-h.DiscountRate)
		for k := 1; k <= form.Order; k++ {
			slope := form.Coef[k].Scale(float64(k)).Over(cell.Radius())
			drift.Coef[k-1] = drift.Coef[k-1].Add(slope)
		}
		c.values = append(c.values, roundedPatch(cell, form))
		c.drift = append(c.drift, roundedPatch(cell, drift))
		c.largest = max(c.largest, c.values[i].over(cell).Mag())
	}
	return c
}

// pieces returns a curve's pieces in the time y, so that they reach from −T to 0.
func (h Horizon) pieces(curve *approx.Curve) []approx.Piece {
	var pieces []approx.Piece
	from := -h.Horizon
	for _, piece := range curve.Pieces {
		heldAfter := piece.From >= h.LastStart
		piece.From, piece.To = from, min(piece.To-h.Horizon, 0)
		if piece.To > piece.From && !heldAfter {
			pieces, from = append(pieces, piece), piece.To
		}
	}
	if from == 0 {
		return pieces
	}
	return append(pieces, h.cusp(from, curve.Eval(h.Horizon+from))...)
}

// cusp continues V to the horizon from a last value. Where the hazard starts infinite, V
// falls there with the cumulative hazard of the time left, on ever shorter pieces.
func (h Horizon) cusp(from, value float64) []approx.Piece {
	const faint, nearest = 1e-10, 1e-140 // a share of the cost, and a time left
	end := h.firstCost().Mid() / (1 - h.Defective)
	share := func(y float64) float64 { return h.Life.Cumulative(-y) / h.Life.Cumulative(-from) }
	var pieces []approx.Piece
	left := from
	for ; math.Abs(value-end)*share(left) > faint*end && -left > nearest; left /= 2 {
		var times, values [approx.MaxOrder]float64
		for i := range times {
			times[i] = left * (0.75 + 0.25*math.Cos(math.Pi*float64(i)/(approx.MaxOrder-1)))
			values[i] = end + (value-end)*share(times[i])
		}
		pieces = append(pieces, approx.Through(times[:], values[:]))
	}
	if len(pieces) > 0 {
		value = end + (value-end)*share(left)
	}
	return append(pieces, approx.Piece{From: left, Coef: [approx.MaxOrder]float64{value}})
}

// firstCost encloses C(0): the price of a unit, and of the chance that it is dead on arrival.
func (h Horizon) firstCost() interval.Interval {
	return h.Failure.Enclose(interval.Point(0)).Scale(h.Defective).Shift(h.Replacement)
}

func exactCoefficients(piece *approx.Piece) (coef [approx.MaxOrder]interval.Interval) {
	for k, c := range piece.Coef {
		coef[k] = interval.Point(c)
	}
	return coef
}

// polynomial returns the function of a solver's piece on a cell, given its coefficients.
func polynomial(coef [approx.MaxOrder]interval.Interval, cell interval.Interval) interval.Function {
	width := interval.Constant(interval.Point(cell.Hi).Shift(-cell.Lo))
	return func(x interval.Series) interval.Series {
		share := x.Shift(-cell.Lo).Div(width)
		sum := interval.Constant(coef[len(coef)-1])
		for k := len(coef) - 2; k >= 0; k-- {
			sum = sum.Mul(share).Add(interval.Constant(coef[k]))
		}
		return sum
	}
}
