package engine

import (
	"math"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
)

// bounds turns residuals into a Check, keeping the narrowest of the bounds that apply.
type bounds struct {
	Check
	d           Description
	eta         extremes
	cost, rate  float64
	least, most float64 // the range of V₁
	// base is the function from which the stage-count bound measures V₁:
	// V₁ − base at the start state, and its largest value.
	startOverBase, mostOverBase float64
	// greedyCost and greedyAbove bound the greedy policy, at the start state and at all.
	greedyCost, greedyAbove float64
}

func newBounds(s *Snapshot, eta extremes) *bounds {
	inf, d := math.Inf(1), s.Description
	b := &bounds{d: d, eta: eta, cost: d.cost(s.Value), rate: s.Value.Rate, least: inf, most: -inf, greedyCost: inf, greedyAbove: inf}
	b.Check = Check{Cost: unbounded, Theorem: unbounded, StageCount: unbounded, Below: inf, Above: inf,
		EpsMinus: inf, EpsPlus: inf, N0: inf, Alpha1: inf, EtaMinus: eta.all[below], EtaPlus: eta.all[above]}
	base := func(x []float64) float64 {
		if d.Base != nil {
			return d.Base.At(x)
		}
		return -d.K2
	}
	var states [][]float64
	if curve, ok := s.Value.Shape.(*approx.Curve); ok {
		states = asStates(numeric.Subdivide(curve.Knots(), 8))
	} else {
		states = d.nodes(s.Scheme)
	}
	for _, x := range states {
		v := s.At(x)
		b.least, b.most, b.mostOverBase = min(b.least, v), max(b.most, v), max(b.mostOverBase, v-base(x))
	}
	if b.startOverBase = b.cost - base(d.Start); d.Criterion == Average {
		b.startOverBase = b.cost
	}
	return b
}

// applyTheorem is theorem 3.2.
func (b *bounds) applyTheorem(delta extremes, rise, fall float64) {
	d := b.d
	b.DeltaMinus, b.DeltaPlus = delta.all[below], delta.all[above]
	k := d.K1 + d.K2
	switch {
	case d.Criterion == Average:
		return
	case d.Alpha > 0 && d.Alpha < 1:
		b.N0, b.Alpha1 = 1, d.Alpha
		// With V = V₁ the theorem bounds the greedy policy too.
		b.narrow(b.EtaMinus/(1-d.Alpha), b.EtaPlus/(1-d.Alpha))
		b.greedyAbove = b.EtaPlus / (1 - d.Alpha)
		b.greedyCost = b.cost + b.greedyAbove
	case k > 0 && d.Ceiling != 0:
		// The thesis takes V between its floor and the ceiling; a V outside them needs more stages.
		floor := min(d.K1+min(0, d.K2), b.least-rise)
		b.Alpha1 = 0.5
		if b.N0 = max(math.Ceil((max(d.Ceiling, b.most+fall)-floor)/(b.Alpha1*k)), 1); b.N0 > 1e15 {
			b.N0, b.Alpha1 = math.Inf(1), math.Inf(1)
			return
		}
	default:
		return
	}
	b.EpsMinus, b.EpsPlus = b.N0*b.DeltaMinus+(b.N0-1)*fall, b.N0*b.DeltaPlus+(b.N0-1)*rise
	under, over := (b.EpsMinus+b.Alpha1*fall)/(1-b.Alpha1), (b.EpsPlus+b.Alpha1*rise)/(1-b.Alpha1)
	b.Theorem = Interval{b.cost - under, b.cost + over}
	b.narrow(under, over)
}

// narrow takes in bounds that are the same distance from V₁ at every state.
func (b *bounds) narrow(under, over float64) {
	b.Cost = b.Cost.intersect(Interval{b.cost - under, b.cost + over})
	b.Below, b.Above = min(b.Below, under), min(b.Above, over)
}

// growth is how much a cost grows, relatively, if each stage adds this share of its own cost.
func growth(share float64) float64 {
	if share >= 1 {
		return math.Inf(1)
	}
	return share / (1 - share)
}

// applyStageCount uses that a policy's cost bounds its number of stages, each of which adds one residual at most.
func (b *bounds) applyStageCount() {
	k := b.d.K1 + b.d.K2
	if !(k > 0) {
		return
	}
	shrink := 1 / (1 + k/b.eta.counted[below])
	b.proportional(shrink, growth(b.eta.counted[above]/k), b.startOverBase, b.mostOverBase)
}

// applyScaling is the stage-count bound with each stage's own cost in place of k.
func (b *bounds) applyScaling(relative extremes) {
	b.proportional(relative.counted[below], growth(relative.counted[above]), b.cost, b.most)
}

// proportional takes in bounds that are shares of V₁'s height over a base.
func (b *bounds) proportional(shrink, grow, start, most float64) {
	part := func(share, height float64) float64 {
		if math.IsInf(share, 1) {
			return share
		}
		return share * max(height, 0)
	}
	b.StageCount = b.StageCount.intersect(Interval{b.cost - part(shrink, start), b.cost + part(grow, start)})
	b.Cost = b.Cost.intersect(b.StageCount)
	b.greedyCost = min(b.greedyCost, b.StageCount.Upper)
	if b.d.Criterion == Average {
		return
	}
	// A rare state's own value has its full residual.
	var once [2]float64
	for side := range once {
		if b.eta.all[side] > b.eta.counted[side] {
			once[side] = b.eta.all[side]
		}
	}
	b.greedyAbove = min(b.greedyAbove, part(grow, most)+once[above])
	b.Below, b.Above = min(b.Below, part(shrink, most)+once[below]), min(b.Above, b.greedyAbove)
}

// scalingShare says by how much to scale V for the relative residual, if that could narrow the bounds.
func (b *bounds) scalingShare(how sampling, t Operator) (share float64, worthwhile bool) {
	d := b.d
	if !d.Nonnegative || d.States > 0 || how.monotone {
		return 0, false
	}
	reach := max(b.cost-b.Cost.Lower, b.Cost.Upper-b.cost)
	if how.aim > 0 && d.Dimension > 1 && d.Relative {
		// It gains about a stage's cost over k, and is too slow on a cone to try without hope.
		if gain := b.rate * t.Apply(d.Start).Time / (d.K1 + d.K2); numeric.Finite(reach) && reach > 1.5*max(gain, 1)*how.aim*b.cost && gain < 5 {
			return 0, false
		}
	}
	if how.aim > 0 {
		return min(max(4*how.aim, 1e-9), 1), !(reach <= how.aim*b.cost)
	}
	if !(d.K1+d.K2 > 0) {
		return 1, true
	}
	return min(max((b.cost-b.Cost.Lower)/math.Abs(b.cost), 1e-9), 1), !how.light && b.cost > 0 && reach > d.Tolerance*b.cost
}

// policyExcess bounds V_μ − V₁ at every state, for a policy with T_μ(V₁) ≤ V₁ + ε₀ that contracts by α.
func (b *bounds) policyExcess(eps0, alpha float64) float64 {
	excess := math.Inf(1)
	if k := b.d.K1 + b.d.K2; eps0 < k {
		excess = growth(eps0/k) * b.mostOverBase
	}
	if alpha < 1 {
		excess = min(excess, eps0/(1-alpha)) // (3.20)
	}
	return excess
}

func (b *bounds) finish() Check {
	rounding := 4e-16 * math.Abs(b.cost)
	b.Cost = Interval{b.Cost.Lower - rounding, b.Cost.Upper + rounding}
	if b.d.Nonnegative {
		b.Cost.Lower = max(b.Cost.Lower, 0)
	}
	if !(b.Cost.Lower <= b.Cost.Upper) {
		b.Cost, b.Below, b.Above = unbounded, math.Inf(1), math.Inf(1)
	}
	if b.Loss = b.greedyCost - b.Cost.Lower; b.d.States > 0 {
		b.Loss = b.Below + b.greedyAbove
	}
	b.Eps0, b.FittedLoss = b.EtaPlus, b.Loss
	return b.Check
}
