package general

import (
	"slices"
	"sync"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/problems/internal/general/panels"
)

// mesh is panels on each coordinate, in every mode and layer. Its nodes are in the engine's order.
type mesh struct {
	*problem
	axes   []panels.Axis
	scheme approx.Scheme
	// strides are the distances between neighbouring nodes on each axis, and perLayer that between layers.
	strides  []int
	perLayer int
	// tallies hold a number for each node, all 0.
	tallies sync.Pool
}

// newMesh puts so many nodes in each panel between the edges of each coordinate.
func (p *problem) newMesh(edges [][]float64, nodes int) *mesh {
	m := &mesh{problem: p, perLayer: 1, strides: make([]int, len(edges))}
	var axes []approx.Axis
	for _, each := range edges {
		axis := panels.NewAxis(each, nodes)
		m.axes, axes = append(m.axes, axis), append(axes, axis.Mesh())
	}
	for j, axis := range slices.Backward(m.axes) {
		m.strides[j] = m.perLayer
		m.perLayer *= len(axis.Points)
	}
	if len(axes) > 0 {
		m.scheme = approx.Scheme{Order: nodes, Method: approx.Spline}.WithAxes(axes)
	}
	return m
}

func (m *mesh) size() int { return m.perLayer * m.layers * m.states.modes }

// node returns the place and the layer of a node.
func (m *mesh) node(index int) (at place, layer int) {
	for j := range m.axes {
		points := m.axes[j].Points
		at.x[j] = points[index/m.strides[j]%len(points)]
	}
	index /= m.perLayer
	at.mode = index / m.layers
	return at, index % m.layers
}

// nodeAt returns the node of the first layer at one of the mesh's places.
func (m *mesh) nodeAt(at place) int {
	index := at.mode * m.layers * m.perLayer
	for j := range m.axes {
		i, _ := slices.BinarySearch(m.axes[j].Points, at.x[j])
		index += i * m.strides[j]
	}
	return index
}

// places returns those of the nodes, each once.
func (m *mesh) places() (places []place) {
	for i := range m.size() {
		if at, layer := m.node(i); layer == 0 {
			places = append(places, at)
		}
	}
	return places
}

// fit returns the function through a value at each node.
func (m *mesh) fit(values []float64) approx.Function {
	switch {
	case len(m.axes) == 0:
		return approx.Table(slices.Clone(values))
	case len(m.axes) == 1 && m.states.modes == 1:
		return m.scheme.Fit(1, values)
	}
	return m.scheme.FitBox(m.states.modes*m.layers, values)
}

func (m *mesh) constant(value float64) engine.Value {
	return engine.Value{Shape: m.fit(slices.Repeat([]float64{value}, m.size()))}
}

// inEveryLayer copies the first layer's values to the others.
func (m *mesh) inEveryLayer(values []float64) []float64 {
	for inMode := range slices.Chunk(values, m.perLayer*m.layers) {
		for layer := range slices.Chunk(inMode[m.perLayer:], m.perLayer) {
			copy(layer, inMode)
		}
	}
	return values
}

// row is the expected discounted value after a stage, as a weighted sum over some nodes in rising order.
type row struct {
	columns []int32
	weights []float64
}

func (r *row) times(values []float64) (sum float64) {
	for i, column := range r.columns {
		sum += r.weights[i] * values[column]
	}
	return sum
}

// tally adds up weights by node.
type tally struct {
	weights []float64
	touched []bool
	columns []int32
}

func (m *mesh) rowOf(outcomes []outcome) row {
	t, _ := m.tallies.Get().(*tally)
	if t == nil {
		t = &tally{weights: make([]float64, m.size()), touched: make([]bool, m.size())}
	}
	defer m.tallies.Put(t)
	var storage [maxCoordinates]panels.Stencil
	stencils := storage[:len(m.axes)]
	for i := range outcomes {
		o := &outcomes[i]
		if o.chance*o.carry == 0 {
			continue
		}
		for j := range stencils {
			m.axes[j].Locate(&stencils[j], o.next.x[j])
		}
		t.spread(stencils, m.strides, (o.next.mode*m.layers+o.layer)*m.perLayer, o.chance*o.carry)
	}
	slices.Sort(t.columns)
	r := row{slices.Clone(t.columns), make([]float64, len(t.columns))}
	for i, column := range r.columns {
		r.weights[i] = t.weights[column]
		t.weights[column], t.touched[column] = 0, false
	}
	t.columns = t.columns[:0]
	return r
}

// spread shares a weight among the nodes of some stencils, from a first node on.
func (t *tally) spread(stencils []panels.Stencil, strides []int, first int, weight float64) {
	if len(stencils) == 0 {
		t.add(first, weight)
		return
	}
	s := &stencils[0]
	for i, share := range s.Weights[:s.Count] {
		node := first + (s.First+i)*strides[0]
		switch {
		case share == 0:
		case len(stencils) == 1:
			t.add(node, weight*share)
		default:
			t.spread(stencils[1:], strides[1:], node, weight*share)
		}
	}
}

func (t *tally) add(node int, weight float64) {
	if !t.touched[node] {
		t.touched[node] = true
		t.columns = append(t.columns, int32(node))
	}
	t.weights[node] += weight
}
