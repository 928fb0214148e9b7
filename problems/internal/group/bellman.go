package group

import (
	"math"
	"slices"
	"sync"

	"mdptui/approx"
	"mdptui/engine"
)

// operator is T(J).
type operator struct {
	*problem
	h        approx.Function
	cone     *approx.Cone  // h, for three units or more
	curve    *approx.Curve // h, for two
	axis     []float64
	rate     float64 // g
	accuracy float64
	allNew   float64 // h(0,…,0)
	least    float64 // below any value of h
	searches sync.Pool
}

func (p *problem) Bellman(v engine.Value, accuracy float64) engine.Operator {
	o := &operator{problem: p, h: v.Shape, rate: v.Rate, accuracy: max(accuracy, 1e-13), least: math.Inf(-1)}
	o.allNew = o.h.At(make([]float64, p.units-1))
	if o.cone, _ = v.Shape.(*approx.Cone); o.cone == nil {
		o.curve = v.Shape.(*approx.Curve)
		o.axis = o.curve.Knots()
	} else {
		scheme, _, values := o.cone.Parts()
		if o.axis = scheme.Points; scheme.Order <= 2 && scheme.Trend == nil {
			o.least = slices.Min(values)
		}
	}
	o.searches.New = func() any {
		s := &search{pricer: pricer{operator: o}}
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
	return s.run()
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
	for count := 1; count <= dimension; count++ {
		for _, share := range []float64{0, 0.3, 0.6, 0.8} {
			age := end
			for age > reach && !o.kept(together(age, count, share)) {
				age *= 0.99
			}
			reach = max(reach, age)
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
	return min(1.06*reach, max(end, o.oldest))
}
