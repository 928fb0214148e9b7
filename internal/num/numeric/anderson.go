package numeric

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Anderson speeds up a fixed-point iteration x ← F(x) by mixing its recent
// steps. On an affine F it does what restarted GMRES does.
type Anderson struct {
	// Memory is how many steps are mixed before it starts afresh.
	Memory int

	residual, image  []float64   // F(x) − x and F(x) at the last call
	basis, imageStep [][]float64 // orthonormal residual differences, and the matching differences of F
}

// Reset forgets the earlier steps.
func (a *Anderson) Reset() {
	a.residual, a.basis, a.imageStep = nil, a.basis[:0], a.imageStep[:0]
}

// Next overwrites x with the next iterate, given image = F(x).
func (a *Anderson) Next(x, image []float64) {
	residual := floats.SubTo(make([]float64, len(x)), image, x)
	if len(a.basis) >= a.Memory {
		a.basis, a.imageStep = a.basis[:0], a.imageStep[:0]
	}
	if a.residual != nil {
		a.remember(floats.SubTo(a.residual, residual, a.residual), floats.SubTo(a.image, image, a.image))
	}
	a.residual, a.image = residual, slices.Clone(image)
	copy(x, image)
	for i, direction := range a.basis {
		floats.AddScaled(x, -floats.Dot(direction, residual), a.imageStep[i])
	}
}

// remember adds a difference of residuals to the basis, by Gram and Schmidt. If it adds nothing new, the basis starts afresh.
func (a *Anderson) remember(direction, step []float64) {
	const leastNew = 1e-7 // of its length; less would magnify rounding
	size := floats.Norm(direction, 2)
	for i, earlier := range a.basis {
		overlap := floats.Dot(earlier, direction)
		floats.AddScaled(direction, -overlap, earlier)
		floats.AddScaled(step, -overlap, a.imageStep[i])
	}
	left := floats.Norm(direction, 2)
	if !(left > leastNew*size) || !Finite(1/left) {
		a.basis, a.imageStep = a.basis[:0], a.imageStep[:0]
		return
	}
	floats.Scale(1/left, direction)
	floats.Scale(1/left, step)
	a.basis, a.imageStep = append(a.basis, direction), append(a.imageStep, step)
}
