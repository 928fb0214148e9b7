package wear

import (
	"slices"

	"mdptui/internal/model/law"
	"mdptui/internal/num/numeric"
)

// maxKinks keeps the pieces of h within what a sweep can have.
const maxKinks = 4000

// findKinks returns the wears at which h may jump or kink, and whether those are all.
func (p *problem) findKinks() (kinks []float64, all bool) {
	sources := append(slices.Clone(p.breaks), 1)
	step := p.step.At(0, 0)
	if p.step.Family() == law.Fixed || p.step.IsConstant() && step.Family == law.Fixed {
		return p.echoes(sources)
	}
	kinks = slices.Clone(p.breaks)
	if p.step.IsConstant() { // the density jumps at the ends of its support
		least, most := step.Support()
		for _, at := range sources {
			kinks = append(kinks, at-least, at-most)
		}
	}
	return inside(kinks), true
}

// echoes returns some wears, and all from which steps that are not random lead to them. Such a
// step smooths nothing, so h has each of their jumps again there, exact to the last bit.
func (p *problem) echoes(sources []float64) (kinks []float64, all bool) {
	const nearlyNew = 1e-9 // steps that shrink with the wear echo for ever towards 0
	grid := numeric.Merge(0, 1, evenWears, law.Around(p.breaks))
	landings := make([]float64, len(grid))
	for i, wear := range grid {
		landings[i] = p.landing(wear)
	}
	found, known := slices.Clone(sources), map[float64]bool{}
	for next := 0; next < len(found); next++ {
		if len(found) > maxKinks {
			return inside(found[:min(2*len(sources), len(found))]), false
		}
		target := found[next]
		for i := 1; i < len(grid); i++ {
			reaches := landings[i] >= target
			if reaches == (landings[i-1] >= target) {
				continue
			}
			changed := func(wear float64) bool { return (p.landing(wear) >= target) == reaches }
			echo := numeric.Boundary(changed, grid[i-1], grid[i])
			if !known[echo] && echo > nearlyNew {
				found, known[echo] = append(found, echo), true
			}
		}
	}
	return inside(found), true
}
