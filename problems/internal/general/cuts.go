package general

import (
	"math"
	"slices"

	"mdptui/internal/model/formula"
	"mdptui/internal/num/numeric"
)

const (
	// maxCuts limits the places that formulas put on one coordinate. The mesh finds any others from the cost itself.
	maxCuts = 60
	// cutModes is the number of modes in which they are sought.
	cutModes = 32
	// longestStage is the time up to which a cost rate is searched for peaks.
	longestStage = 1e9
)

// findCuts looks along each coordinate for the places where a formula of the state alone jumps or kinks,
// and along every continuous variable for narrow peaks. Those are sought with the other variables at a usual point.
func (p *problem) findCuts() {
	p.cuts = make([][]float64, len(p.states.continuous))
	for _, a := range p.actions {
		point, ranges := p.usualPoint(a)
		for _, v := range p.states.continuous {
			found := slices.Concat(p.cuts[v.axis], p.switchesAlong(a, v), a.peaksAlong(v.slot, point, v.from, v.to))
			found = numeric.Merge(v.from, v.to, found)
			p.cuts[v.axis] = found[1:min(len(found)-1, maxCuts+1)]
		}
		for i, ends := range ranges {
			a.levels[i].splits.peaks = a.peaksAlong(a.levels[i].slot, point, ends[0], ends[1])
		}
		if a.costRate != nil {
			a.costRate.Peaks = peaksOf(a.rateFormula.Substitute(a.inlined), p.states.timeSlot(), point, 0, longestStage)
		}
	}
}

// switchesAlong returns where an action's switches change along a coordinate, if they do so wherever the others are.
func (p *problem) switchesAlong(a *action, v *variable) (found []float64) {
	var along splits
	for _, sw := range a.allSwitches() {
		usesAnother := func(other *variable) bool { return other != v && slices.Contains(sw.Level.Uses(), other.slot) }
		if a.levelOf(sw.Level, p.states) == stateLevel && !slices.ContainsFunc(p.states.continuous, usesAnother) {
			along.add(sw, v.slot)
		}
	}
	// A tolerant test against an end of the range changes just inside it, so the search starts outside.
	margin := rounding * (v.to - v.from + math.Abs(v.to))
	point, at := make([]float64, a.slots), p.states.start
	for _, at.mode = range spread(p.states.modes, cutModes) {
		p.states.load(point, &at)
		found = append(found, along.cut(nil, point, v.from-margin, v.to+margin, 0, nil)...)
	}
	return found
}

// spread returns at most limit indices under count, evenly apart.
func spread(count, limit int) []int {
	indices := make([]int, min(count, limit))
	for i := range indices {
		indices[i] = i * (count - 1) / max(len(indices)-1, 1)
	}
	return indices
}

// usualPoint runs an action in the middle of the states, with a middling control and draws.
// It also returns the range of each level's variable, where that is continuous.
func (p *problem) usualPoint(a *action) (point []float64, ranges map[int][2]float64) {
	point, ranges = make([]float64, a.slots), map[int][2]float64{}
	at := p.states.start
	for _, v := range p.states.continuous {
		at.x[v.axis] = (v.from + v.to) / 2
	}
	p.states.load(point, &at)
	a.run(stateLevel, point)
	if a.control != nil {
		from, to := a.control.ends(point)
		point[a.control.slot] = (from + to) / 2
		if !a.control.integer {
			// Its ends may be elsewhere in another state.
			ranges[controlLevel] = [2]float64{from - (to - from), to + (to - from)}
		}
	}
	a.run(controlLevel, point)
	for i := firstDrawLevel; i < len(a.levels); i++ {
		d := a.levels[i].law.Distribution()
		if d.Set(point) == nil {
			least, usual, most := d.Span()
			point[a.levels[i].slot] = usual
			if len(d.Pieces) > 0 {
				ranges[i] = [2]float64{least, most}
			}
		}
		a.run(i, point)
	}
	return point, ranges
}

// peaksAlong returns values of a variable across the narrow peaks of an action's formulas.
func (a *action) peaksAlong(slot int, point []float64, from, to float64) (peaks []float64) {
	for _, d := range a.definitions {
		for _, f := range d.formulas() {
			peaks = append(peaks, peaksOf(f.Substitute(a.inlined), slot, point, from, to)...)
		}
	}
	return peaks
}

func peaksOf(f formula.Formula, slot int, point []float64, from, to float64) []float64 {
	const gridPoints = 13 // as many as a first search has
	if !f.Along(slot).Winds() || !(from < to) || !numeric.Finite(to-from) {
		return nil
	}
	held := map[int]formula.Formula{}
	for _, other := range f.Uses() {
		held[other] = formula.Constant(point[other])
	}
	held[slot] = formula.Variable(0)
	return f.Substitute(held).Scan(numeric.Even(from, to, gridPoints)).Peaks
}
