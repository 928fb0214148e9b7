package group

import (
	"math"
	"slices"
	"sync"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/num/numeric"
)

// operator is T(J).
type operator struct {
	*problem
	h         approx.Function
	cone      *approx.Cone  // h, for three units or more
	curve     *approx.Curve // h, for two
	axis      []float64
	rate      float64 // g
	accuracy  float64
	allNew    float64   // h(0,…,0)
	stageCost float64   // the amount against which errors count
	cuts      []float64 // ages at which the integrand is not smooth
	abyss     float64   // far below the cost of carrying on from any ages
	searches  sync.Pool
}

func (p *problem) Bellman(v engine.Value, accuracy float64) engine.Operator {
	o := &operator{problem: p, h: v.Shape, rate: v.Rate, accuracy: max(accuracy, 1e-13)}
	o.allNew = o.h.At(make([]float64, p.units-1))
	var values []float64
	order := approx.MaxOrder
	if o.cone, _ = v.Shape.(*approx.Cone); o.cone == nil {
		o.curve = v.Shape.(*approx.Curve)
		o.axis = o.curve.Knots()
		for _, age := range o.axis {
			values = append(values, o.curve.Eval(age))
		}
	} else {
		var scheme approx.Scheme
		scheme, _, values = o.cone.Parts()
		o.axis, order = scheme.Points, scheme.Order
	}
	o.cuts = append([]float64{o.meshEnd(), p.oldest}, p.life.Breaks...)
	switch few := len(o.axis) <= 32; {
	case order == 1 && few:
		o.cuts = append(o.cuts, numeric.Subdivide(o.axis, 2)[1:]...)
	case (order == 2 || p.units == 2) && few && p.units <= 3:
		o.cuts = append(o.cuts, o.axis[1:]...)
	case order <= 2:
		o.accuracy *= 8 // the many facets of h average out, and following each would gain nothing
	}
	if o.stageCost = p.setup + p.part; p.neverWears {
		o.stageCost += p.failure
	}
	typical := math.Abs(v.Rate) / (p.discountRate + float64(p.units)/p.period)
	o.stageCost = min(max(typical/2, o.stageCost), 1000*o.stageCost)
	if total := v.Rate / p.discountRate; total > 0 { // steep discounting leaves less than one stage's cost in all
		o.stageCost = min(o.stageCost, max(total, 1e-9*o.stageCost))
	}
	o.abyss = math.Inf(-1)
	if v.Rate > 0 && !p.neverWears {
		o.abyss = slices.Min(values) - 2*(slices.Max(values)-slices.Min(values)) - 10*(p.setup+p.part)
	}
	o.searches.New = func() any {
		s := &search{pricer: pricer{operator: o}, panel: panel{prices: make([]samples, len(p.plans))}}
		if o.cone != nil {
			o.cone.Locate(&s.sites[maxUnits], 0)
		}
		return s
	}
	return o
}

func (o *operator) meshEnd() float64 { return o.axis[len(o.axis)-1] }

// begin returns a search from a state. The caller puts it back in the pool.
func (o *operator) begin(state []float64) *search {
	s := o.searches.Get().(*search)
	s.start = append(append(s.start[:0], state...), 0)
	return s
}

func (o *operator) Apply(state []float64) engine.Choice {
	s := o.begin(state)
	defer o.searches.Put(s)
	choice := s.run()
	choice.Rarity = 1 - o.presence(state[0])
	return choice
}

// presence bounds, with a wide margin, the share of stages that start with a
// unit of this age: few units last that long, however they are managed.
func (p *problem) presence(age float64) float64 {
	_, cumulative := p.rates(age)
	stages := float64(p.units*p.units) * (1 + age/p.period) // that one such unit may see, for each stage that installs units
	return min(max(10*math.Pow(stages*math.Exp(-cumulative), 0.85), 1e-12), 1)
}

// Exit is the least cost of replacing further units at once.
func (o *operator) Exit(state []float64) float64 {
	s := o.begin(state)
	defer o.searches.Put(s)
	s.moveTo(s.start, 0)
	_, least := s.bestWith(o.units-1, func(p *plan) bool { return len(p.replaced) == 1 })
	return least - o.part
}

// kept reports whether a state is left as it is.
func (o *operator) kept(state []float64) bool { return o.h.At(state) < o.Exit(state) }

// Span is the age up to which a unit may be left in place, with a margin.
func (o *operator) Span() float64 {
	end, dimension := o.meshEnd(), o.units-1
	// together is the state with count units of one age, and the rest younger by a share.
	together := func(age float64, count int, share float64) []float64 {
		return append(slices.Repeat([]float64{age}, count), slices.Repeat([]float64{share * age}, dimension-count)...)
	}
	reach := end / 4
	for count := dimension; count > 0; count-- {
		for _, share := range []float64{0, 0.2, 0.4, 0.55, 0.7, 0.8, 0.9} {
			age := end
			for age > reach && !o.kept(together(age, count, share)) {
				age *= 0.94
			}
			for age > reach && age < end && o.kept(together(1.01*age, count, share)) {
				age *= 1.01
			}
			reach = min(max(reach, age), end)
		}
	}
	if !o.wearsOut { // an old unit may be worth keeping again
		for age := o.oldest; age > reach; age /= 1.3 {
			for _, state := range [][]float64{together(age, 1, 0), together(age, dimension, 0)} {
				if age > end && o.Apply(state).Value < o.Exit(state) {
					return min(1.5*age, o.oldest)
				}
			}
		}
	}
	if reach == end {
		return max(end, min(max(1.4*end, min(o.life.Age(2*o.life.Cumulative(end)), 8*end)), o.oldest))
	}
	return min(1.08*reach, max(end, o.oldest))
}
