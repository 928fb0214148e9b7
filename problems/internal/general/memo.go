package general

import (
	"math"
	"sync"

	"mdptui/engine"
	"mdptui/problems/internal/general/panels"
)

// memo is an operator that keeps its options, since fitting a mesh and improving the policy on it ask for the same.
type memo struct {
	operator
	mutex   sync.Mutex
	options map[layered]option
}

// layered is a place in a layer.
type layered struct {
	at    place
	layer int
}

func (p *problem) newMemo(v engine.Value, tol float64) *memo {
	return &memo{operator: p.operator(v, tol), options: map[layered]option{}}
}

func (m *memo) option(at place, layer int) option {
	m.mutex.Lock()
	best, known := m.options[layered{at, layer}]
	m.mutex.Unlock()
	if known {
		return best
	}
	w := m.borrow(m.future)
	defer w.release()
	best = w.inLayer(at, layer)
	if w.reportMistake() {
		best = option{control: math.NaN()}
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.options[layered{at, layer}] = best
	return best
}

// residual returns how far an option is from the function, as far as that matters: a layer that is not the least may be anything above it.
func (m *memo) residual(at place, layer int, best option) float64 {
	state := m.encode(nil, at, layer)
	leave := m.Exit(state)
	return math.Abs(min(best.value, leave) - min(m.future.shape.At(state), leave))
}

// lineThrough returns T(V) along a coordinate, in one layer.
func (m *memo) lineThrough(through layered, axis int) panels.Line {
	return func(x float64) panels.Sample {
		at := through.at
		at.x[axis] = x
		value := m.option(at, through.layer).value
		// Half of its distance from the least layer is kept in reserve, since both will still change.
		return panels.Sample{Value: value, Slack: max(value-m.Exit(m.encode(nil, at, through.layer)), 0) / 2}
	}
}
