package engine

import (
	"context"
	"math"
	"sort"
	"sync"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

// excess is how far T lies below and above a function at a state, numerical error included.
type excess struct {
	sides  [2]float64 // indexed by below and above; negative where T lies on the other side
	signed float64    // T − V without that error
	rarity float64
}

// counted is the part of a side that can reach the cost.
func (e excess) counted(side int) float64 {
	if e.rarity == 1 {
		return 0
	}
	return e.sides[side] * (1 - e.rarity)
}

const below, above = 0, 1

type residual func(state []float64) excess

func exit(t Operator, x []float64) float64 {
	if exiter, ok := t.(Exiter); ok {
		return exiter.Exit(x)
	}
	return math.Inf(1)
}

// measure compares T's choice with V. Where leaving the state is cheaper than
// V, no policy stays, and only a T below the price of leaving is an error.
func measure(choice Choice, value, leave float64) excess {
	e := excess{signed: choice.Value - min(value, leave), rarity: choice.Rarity}
	e.sides = [2]float64{choice.Error - e.signed, choice.Error + e.signed}
	if leave <= value {
		e.signed, e.sides[above] = min(e.signed, 0), 0
	}
	if math.IsNaN(e.signed) {
		e.sides = [2]float64{math.Inf(1), math.Inf(1)}
	}
	return e
}

// memo is an operator that keeps its choices, for a second pass over the same states.
type memo struct {
	Operator
	mutex   sync.Mutex
	choices map[[8]float64]Choice
}

func remember(t Operator) *memo { return &memo{Operator: t, choices: map[[8]float64]Choice{}} }

func (m *memo) Apply(state []float64) Choice {
	if len(state) == 1 { // quicker to compute than to store
		return m.Operator.Apply(state)
	}
	var key [8]float64
	copy(key[:], state)
	m.mutex.Lock()
	choice, known := m.choices[key]
	m.mutex.Unlock()
	if !known {
		choice = m.Operator.Apply(state)
		m.mutex.Lock()
		if len(m.choices) < 100_000 {
			m.choices[key] = choice
		}
		m.mutex.Unlock()
	}
	return choice
}

// extremes are the largest excesses found: as they count towards the cost, and in full.
type extremes struct {
	counted, all [2]float64
	// states are the samples, and found the excess at each.
	states [][]float64
	found  []excess
}

func (m *extremes) include(e excess) {
	for side, size := range e.sides {
		m.all[side], m.counted[side] = max(m.all[side], size), max(m.counted[side], e.counted(side))
	}
}

// sampling says how closely a check looks.
type sampling struct {
	fineness int     // samples to a mesh interval
	light    bool    // fewer random states on a cone
	monotone bool    // the guaranteed check instead
	fitted   bool    // also check an interpolated policy
	bracket  float64 // if positive, try the bracket on bounds that miss the aim by more than this factor
	aim      float64 // within solve: the relative width that would do
}

// samples returns the states at which a check starts its search. Current is T(V₁).
func (s *Snapshot) samples(ctx context.Context, how sampling, current Operator) [][]float64 {
	switch d := s.Description; {
	case d.States > 0:
		return d.nodes(s.Scheme)
	case d.Dimension == 1:
		return asStates(s.lineSamples(how.fineness))
	}
	return s.coneSamples(ctx, how, current)
}

// search finds the extremes of a residual, from its values at some states.
func (s *Snapshot) search(ctx context.Context, how sampling, states [][]float64, f residual) (extremes, error) {
	d := s.Description
	found, err := parallel.Map(ctx, states, f)
	m := extremes{states: states, found: found}
	if err == nil && d.States == 0 {
		climb := s.climbCone
		if d.Dimension == 1 {
			climb = climbLine
		}
		var peaks []excess
		peaks, err = parallel.Map(ctx, highest(found, d.Dimension == 1, how.light), func(p peak) excess {
			return climb(ctx, f, states, p.index, found[p.index], p.side)
		})
		found = append(found, peaks...)
	}
	for _, e := range found {
		m.include(e)
	}
	return m, err
}

type peak struct{ index, side int }

// highest picks the samples from which to look for each side's true peak.
func highest(found []excess, inLine, light bool) []peak {
	count := 4
	if light {
		count = 1
	}
	var peaks []peak
	for _, side := range []int{below, above} {
		var tops []peak
		size := func(i int) float64 { return found[min(max(i, 0), len(found)-1)].counted(side) }
		for i := range found {
			if size(i) > 0 && (!inLine || size(i) >= size(i-1) && size(i) >= size(i+1)) {
				tops = append(tops, peak{i, side})
			}
		}
		sort.SliceStable(tops, func(a, b int) bool { return size(tops[a].index) > size(tops[b].index) })
		for i, top := range tops[:min(count, len(tops))] {
			if i < 2 || size(top.index) > size(tops[0].index)/2 {
				peaks = append(peaks, top)
			}
		}
	}
	return peaks
}

// lineSamples covers the mesh, both sides of any step of V₁, the kinks, the ends, and the states past the mesh.
func (s *Snapshot) lineSamples(fineness int) []float64 {
	d, curve := s.Description, s.Value.Shape.(*approx.Curve)
	knots := curve.Knots()
	end := knots[len(knots)-1]
	mesh := s.Scheme.Points
	if meshEnd(s.Scheme) != end || len(mesh) < len(knots) {
		mesh = numeric.Merge(d.From, end, mesh, knots) // the scheme has changed since V₁ was fitted
	}
	const least = 64
	samples := numeric.Subdivide(mesh, max(min(fineness, 2_000_000/len(mesh)), (least+len(mesh)-2)/(len(mesh)-1)))
	for i := range len(curve.Pieces) - 1 {
		left, right := &curve.Pieces[i], &curve.Pieces[i+1]
		if math.Abs(left.Eval(left.To)-right.Coef[0]) > 1e-9*math.Abs(right.Coef[0]) {
			samples = append(samples, left.To, left.To-1e-9*(left.To-left.From))
		}
	}
	for share := 0.1; share > 1e-5; share /= 20 {
		samples = append(samples, d.From+share*(mesh[1]-d.From), end-share*(end-mesh[len(mesh)-2]))
	}
	last := d.To
	if d.Open {
		last = max(last, end)
	}
	return numeric.Merge(d.From, last, samples, d.Kinks, d.beyond(end))
}

// beyond returns coordinates from the mesh's end to the last state, on even and on growing steps.
func (d Description) beyond(end float64) []float64 {
	if end >= d.To {
		return nil
	}
	points := numeric.Even(end, d.To, 17)
	for gap := (end - d.From) / 256; end+gap < d.To; gap *= 1.5 {
		points = append(points, end+gap)
	}
	return points
}

// climbLine finds the peak of one side of the residual between a sample's neighbours.
func climbLine(_ context.Context, f residual, states [][]float64, index int, best excess, side int) excess {
	from, to := states[max(index-1, 0)][0], states[min(index+1, len(states)-1)][0]
	numeric.Minimize(func(x float64) float64 {
		e := f([]float64{x})
		if e.counted(side) > best.counted(side) {
			best = e
		}
		return -e.counted(side)
	}, from, to, states[index][0], -best.counted(side), (to-from)/500)
	return best
}
