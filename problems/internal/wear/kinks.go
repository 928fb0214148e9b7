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
	if p.step.Family() == law.Fixed {
		return p.echoes(sources, p.landing)
	}
	kinks, all = slices.Clone(p.breaks), true
	if slices.ContainsFunc(sampleShares, p.hasNarrowStep) {
		kinks, all = p.echoes(kinks, func(wear float64) float64 { return wear + p.meanStep(wear) })
	}
	if p.step.IsConstant() { // the density jumps at the ends of its support
		least, most := p.step.At(0, 0).Support()
		for _, at := range sources {
			kinks = append(kinks, at-least, at-most)
		}
	}
	return inside(kinks), all
}

// hasNarrowStep reports whether the step from a wear varies so little that
// a narrow window in a formula leaves a narrow one in h, a step earlier.
func (p *problem) hasNarrowStep(wear float64) bool {
	// These bound the mean excess of a step over its mean, which is 0.4 deviations of a normal law.
	const outright, relative = 0.005, 0.1
	mean := p.meanStep(wear)
	excess := mean - p.step.At(wear, wear).CappedMean(mean)
	return excess < min(outright, relative*mean)
}

// echoes returns some wears, and all from which steps lead to them, given where a step lands.
// One that is not random smooths nothing, so h has each jump again there, exact to the last bit.
func (p *problem) echoes(sources []float64, landing func(float64) float64) ([]float64, bool) {
	const nearlyNew = 1e-9 // steps that shrink with the wear echo for ever towards 0
	grid := p.sampleWears()
	landings := make([]float64, len(grid))
	for i, wear := range grid {
		landings[i] = landing(wear)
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
			changed := func(wear float64) bool { return (landing(wear) >= target) == reaches }
			echo := numeric.Boundary(changed, grid[i-1], grid[i])
			if !known[echo] && echo > nearlyNew {
				found, known[echo] = append(found, echo), true
			}
		}
	}
	return inside(found), true
}
