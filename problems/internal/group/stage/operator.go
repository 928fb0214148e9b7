package stage

import (
	"math"
	"slices"
	"sync"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/numeric"
)

const (
	// finestAccuracy is the last that float64 arithmetic leaves room for.
	finestAccuracy = 1e-13
	// fewPoints is the largest mesh on which it pays to cut the integral at every facet of h.
	fewPoints = 32
	// facetSlack loosens the accuracy where they are too many: their errors average out.
	facetSlack = 8
)

// Operator is T for one h. It is safe to use from several goroutines.
type Operator struct {
	*Stage
	h         approx.Function
	rate      float64   // g, the cost per unit time that h is relative to
	axis      []float64 // the mesh points of an age
	cuts      []float64 // the ages at which the integrand is not smooth
	allNew    float64   // h of a new group
	accuracy  float64   // the error allowed, as a share of stageCost
	stageCost float64
	abyss     float64 // far below the cost of carrying on from any ages
	searches  sync.Pool
}

// Bellman returns T(v), with an error under accuracy times the cost of a stage.
func (s *Stage) Bellman(v engine.Value, accuracy float64) *Operator {
	o := &Operator{Stage: s, h: v.Shape, rate: v.Rate, accuracy: max(accuracy, finestAccuracy)}
	o.allNew = o.h.At(make([]float64, len(s.units)-1))
	o.stageCost = s.typicalCost(v.Rate)
	var newReader func() reader
	switch h := v.Shape.(type) {
	case *approx.Curve:
		o.readCurve(h)
		newReader = func() reader { return &curveReader{curve: h} }
	case *approx.Cone:
		scheme, _, values := h.Parts()
		o.readMesh(scheme.Points, scheme.Order, values)
		newReader = func() reader { return newConeReader(h, len(s.units)) }
	}
	o.searches.New = func() any { return newSearch(o, newReader()) }
	return o
}

// typicalCost returns the amount against which errors count: about half the cost of a stage.
func (s *Stage) typicalCost(rate float64) float64 {
	const mostAboveLeast, leastShare = 1000, 1e-9 // limits, in case the rate is still far off
	frequency := s.group.DiscountRate
	for _, kind := range s.group.Kinds {
		frequency += float64(kind.Count) / kind.Period
	}
	cost := min(max(math.Abs(rate)/frequency/2, s.leastCost), mostAboveLeast*s.leastCost)
	total := rate / s.group.DiscountRate
	if total > 0 { // steep discounting leaves less than one stage's cost in all
		cost = min(cost, max(total, leastShare*cost))
	}
	return cost
}

func (o *Operator) readCurve(h *approx.Curve) {
	knots := h.Knots()
	values := make([]float64, len(knots))
	for i, age := range knots {
		values[i] = h.Eval(age)
	}
	o.readMesh(knots, approx.MaxOrder, values)
}

// readMesh sets what follows from the mesh of h, its order and its values there.
func (o *Operator) readMesh(axis []float64, order int, values []float64) {
	kind, units := o.units[0], len(o.units)
	o.axis = axis
	o.cuts = append([]float64{o.MeshEnd(), kind.Oldest}, kind.Life.Breaks...)
	few := len(axis) <= fewPoints
	switch {
	case few && order == 1: // h steps halfway between points
		o.cuts = append(o.cuts, numeric.Subdivide(axis, 2)[1:]...)
	case few && (units == 2 || units == 3 && order == 2):
		o.cuts = append(o.cuts, axis[1:]...)
	case order <= 2:
		o.accuracy *= facetSlack
	}
	o.abyss = math.Inf(-1)
	if o.rate > 0 && !o.neverWears {
		const spreads, stages = 2, 10 // how far is far
		least, most := slices.Min(values), slices.Max(values)
		o.abyss = least - spreads*(most-least) - stages*o.leastCost
	}
}

// Axis returns the mesh points of an age.
func (o *Operator) Axis() []float64 { return o.axis }

// MeshEnd returns the last of them, past which h no longer changes with an age.
func (o *Operator) MeshEnd() float64 { return o.axis[len(o.axis)-1] }

// begin returns a search from a state. The caller puts it back in the pool.
func (o *Operator) begin(state []float64) *search {
	s := o.searches.Get().(*search)
	s.start = append(s.start[:0], state...)
	s.start = append(s.start, 0)
	return s
}

// Apply returns the best delay from a state, and its cost.
func (o *Operator) Apply(state []float64) engine.Choice {
	s := o.begin(state)
	defer o.searches.Put(s)
	choice := s.run(o.h.At(state))
	choice.Rarity = 1 - o.presence(o.units[0], state[0])
	return choice
}

// Trace is Apply, which also tells visit the cost of each delay that it tries, less h at the state.
// Alive is the discounted chance that no unit fails before then.
func (o *Operator) Trace(state []float64, visit func(delay, alive, cost float64)) engine.Choice {
	s := o.begin(state) // not put back, since it traces
	s.trace = visit
	return s.run(o.h.At(state))
}

// Exit returns the least cost of replacing further units at once.
func (o *Operator) Exit(state []float64) float64 {
	s := o.begin(state)
	defer o.searches.Put(s)
	s.moveTo(0)
	newUnit := len(o.units) - 1
	_, least := s.cheapest(newUnit, 2)
	return least - o.units[newUnit].Replacement
}

// Choose returns the units to replace at an intervention, given all their ages
// from the oldest, and the one that has to go or NoUnit.
func (o *Operator) Choose(ages []float64, failed int) Set {
	s := o.searches.Get().(*search)
	defer o.searches.Put(s)
	s.start = append(s.start[:0], ages...)
	s.moveTo(0)
	best, _ := s.cheapest(failed, 1)
	if best == nil { // all units are new, or h is not a number
		return 1 << max(failed, 0)
	}
	return best.set
}
