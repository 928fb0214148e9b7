package approx

// Function is a real function of a state: a *Curve, a *Box, a *Cone or a Table.
type Function interface {
	// At returns the value at a state.
	At(state []float64) float64
	// Affine returns scale·f + shift.
	Affine(scale, shift float64) Function
}

// Table is a function on finitely many states. A state holds its index.
type Table []float64

// At returns the entry whose index is state[0].
func (t Table) At(state []float64) float64 { return t[int(state[0])] }

// Affine returns scale·t + shift.
func (t Table) Affine(scale, shift float64) Function { return Table(affine(t, scale, shift)) }

func affine(values []float64, scale, shift float64) []float64 {
	result := make([]float64, len(values))
	for i, v := range values {
		result[i] = scale*v + shift
	}
	return result
}
