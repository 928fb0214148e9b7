package engine

import "math"

// bounds turns residuals into a Check, keeping the narrowest of the bounds that apply.
type bounds struct {
	Check
	d *Description
	// exhaustive says that the residuals are those of every state.
	exhaustive bool
	// eta holds the extremes of T(V₁) − V₁.
	eta extremes
	// cost is the one that V₁ gives, and least and most are V₁'s range.
	cost, least, most float64
	// The stage-count bound measures V₁ from a base: −K2, or the description's Base.
	// These are V₁ − base at the start state, and its largest value.
	startOverBase, mostOverBase float64
	// greedyCost bounds the greedy policy's cost from the start state,
	// and greedyAbove its excess over V₁ from any.
	greedyCost, greedyAbove float64
}

func newBounds(s *Snapshot, eta extremes) *bounds {
	inf, d := math.Inf(1), &s.Description
	b := &bounds{
		Check: emptyCheck(), d: d, exhaustive: s.space().traits().exhaustive, eta: eta,
		cost: d.cost(s.Value), least: inf, most: -inf, greedyCost: inf, greedyAbove: inf,
	}
	b.EtaMinus, b.EtaPlus = eta.all[below], eta.all[above]
	base := func(x []float64) float64 {
		if d.Base != nil {
			return d.Base.At(x)
		}
		return -d.K2
	}
	for _, x := range s.space().probes(s.Scheme, s.Value.Shape, s.Value.Shape) {
		v := s.At(x)
		b.least, b.most = min(b.least, v), max(b.most, v)
		b.mostOverBase = max(b.mostOverBase, v-base(x))
	}
	b.startOverBase = b.cost - base(d.Start)
	if d.Criterion == Average {
		b.startOverBase = b.cost + d.TimePrice
	}
	return b
}

// applyTheorem is theorem 3.2. Delta holds the extremes of T(V) − V₁, and V₁
// lies at most rise above V and fall below it. If n₀ stages together discount
// by α₁, their errors add up to ε, and all later ones to ε/(1 − α₁).
func (b *bounds) applyTheorem(delta extremes, rise, fall float64) {
	d := b.d
	b.DeltaMinus, b.DeltaPlus = delta.all[below], delta.all[above]
	switch {
	case d.Criterion == Average:
		return
	case d.contracts():
		b.N0, b.Alpha1 = 1, d.Alpha
		// With V = V₁ the theorem bounds the greedy policy too.
		b.greedyAbove = b.EtaPlus / (1 - d.Alpha)
		b.greedyCost = b.cost + b.greedyAbove
		b.narrow(b.EtaMinus/(1-d.Alpha), b.greedyAbove)
	case !b.countHalvingStages(rise, fall):
		return
	}
	b.EpsMinus = b.N0*b.DeltaMinus + (b.N0-1)*fall
	b.EpsPlus = b.N0*b.DeltaPlus + (b.N0-1)*rise
	under := (b.EpsMinus + b.Alpha1*fall) / (1 - b.Alpha1)
	over := (b.EpsPlus + b.Alpha1*rise) / (1 - b.Alpha1)
	b.Theorem = Interval{b.cost - under, b.cost + over}
	b.narrow(under, over)
}

// countHalvingStages sets n₀ and α₁ for model I, and reports whether it applies. A policy
// that went through more stages with less discount would cost more than the Ceiling.
func (b *bounds) countHalvingStages(rise, fall float64) bool {
	const (
		alpha1    = 0.5  // any factor under 1 would do, and this one makes n₀/(1 − α₁) least
		maxStages = 1e15 // past which a float64 cannot count
	)
	d := b.d
	if !(d.stageFloor() > 0) || d.Ceiling == 0 {
		return false
	}
	// The thesis takes V between its floor and the ceiling; a V outside them needs more stages.
	floor := min(d.K1+min(0, d.K2), b.least-rise)
	ceiling := max(d.Ceiling, b.most+fall)
	stages := max(math.Ceil((ceiling-floor)/(alpha1*d.stageFloor())), 1)
	if stages > maxStages {
		return false
	}
	b.N0, b.Alpha1 = stages, alpha1
	return true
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
	k := b.d.stageFloor()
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

// proportional takes in bounds that are shares of V₁'s height over a base,
// given that height at the start state and at its largest.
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
	b.greedyAbove = min(b.greedyAbove, part(grow, most)+b.rareResidual(above))
	b.Below = min(b.Below, part(shrink, most)+b.rareResidual(below))
	b.Above = min(b.Above, b.greedyAbove)
}

// rareResidual is what a rare state's own value may be off by, though little of that reaches the cost.
func (b *bounds) rareResidual(s side) float64 {
	if b.eta.all[s] > b.eta.counted[s] {
		return b.eta.all[s]
	}
	return 0
}

// policyExcess bounds a policy's cost less V₁, at every state. Following it for
// one stage costs at most eps0 more than V₁, and discounts by alpha or more.
func (b *bounds) policyExcess(eps0, alpha float64) float64 {
	excess := math.Inf(1)
	if k := b.d.stageFloor(); eps0 < k {
		excess = growth(eps0/k) * b.mostOverBase
	}
	if alpha < 1 {
		excess = min(excess, eps0/(1-alpha)) // equation 3.20
	}
	return excess
}

func (b *bounds) finish() Check {
	const relativeRounding = 4e-16 // two units in the last place
	rounding := relativeRounding * math.Abs(b.cost)
	b.Cost = Interval{b.Cost.Lower - rounding, b.Cost.Upper + rounding}
	if b.d.Nonnegative {
		b.Cost.Lower = max(b.Cost.Lower, 0)
	}
	if !(b.Cost.Lower <= b.Cost.Upper) { // the arguments disagree, or a residual was not a number
		b.Cost, b.Below, b.Above = unbounded, math.Inf(1), math.Inf(1)
	}
	b.Loss = b.greedyCost - b.Cost.Lower
	if b.exhaustive {
		b.Loss = b.Below + b.greedyAbove
	}
	b.Eps0, b.FittedLoss = b.EtaPlus, b.Loss
	return b.Check
}
