package proof

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"mdptui/engine"
	"mdptui/internal/num/interval"
)

// CheckCells tests the step from points to whole cells, on which a proof rests: the enclosure
// over a random cell must hold the residual at points within it. It returns the first miss.
func CheckCells(prover engine.Prover, v engine.Value, random *rand.Rand, cells int) error {
	const tol = 2e-5
	switch model := prover.(type) {
	case Horizon:
		p, err := model.newProof(context.Background(), v, tol)
		if err != nil {
			return err
		}
		return checkCells(p, p.parts(), random, cells)
	case Wear:
		if _, fixed := model.fixedStep(); fixed {
			return nil // a chain has no cells
		}
		p := model.newProof(v, tol)
		return checkCells(p, p.parts, random, cells)
	}
	return fmt.Errorf("%T has no cells", prover)
}

func checkCells[N any](p inspector[N], parts []interval.Interval, random *rand.Rand, cells int) error {
	for range cells {
		part := random.IntN(len(parts))
		whole := parts[part]
		width := (whole.Hi - whole.Lo) * math.Pow(100, -random.Float64())
		from := whole.Lo + (whole.Hi-whole.Lo-width)*min(max(1.4*random.Float64()-0.2, 0), 1)
		cell := interval.Span(from, min(from+width, whole.Hi))
		if cell.IsAtom() {
			continue
		}
		enclosure := p.between(part, p.node(part, cell.Lo), p.node(part, cell.Hi), math.Inf(1))
		for _, share := range []float64{0.5, random.Float64()} {
			at := cell.Lo + share*(cell.Hi-cell.Lo)
			residual, _ := p.residual(p.node(part, at))
			if residual.Intersect(enclosure).IsEmpty() {
				return fmt.Errorf("the residual at %v is %v, outside %v for %v", at, residual, enclosure, cell)
			}
		}
	}
	return nil
}
