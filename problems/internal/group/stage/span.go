package stage

import "slices"

// youngerShares are the ages, as shares of the oldest, at which Span tries the other units.
var youngerShares = []float64{0, 0.2, 0.4, 0.55, 0.7, 0.8, 0.9}

// Span returns the age up to which a unit may be left in place, with a margin.
func (o *Operator) Span() float64 {
	const (
		margin = 1.08 // over the oldest age that is seen to be kept
		// A mesh that is too short grows by a factor between these.
		leastGrowth, mostGrowth = 1.4, 8
		lateMargin              = 1.5 // over an age past the mesh that is worth keeping
	)
	kind, end := o.units[0], o.MeshEnd()
	if age, found := o.keptPastMesh(); found {
		return min(lateMargin*age, kind.Oldest)
	}
	reach := o.oldestKept()
	if reach < end {
		return min(margin*reach, max(end, kind.Oldest))
	}
	twiceAsWorn := kind.Life.Age(2 * kind.Life.Cumulative(end))
	grown := max(leastGrowth*end, min(twiceAsWorn, mostGrowth*end))
	return max(end, min(grown, kind.Oldest))
}

// oldestKept returns about the oldest age on the mesh at which a unit is left
// in place, in any company. It is at least a quarter of the mesh's end.
func (o *Operator) oldestKept() float64 {
	const stepDown, stepUp = 0.94, 1.01 // a coarse search, and then a fine one
	end := o.MeshEnd()
	reach := end / 4
	for count := len(o.units) - 1; count > 0; count-- {
		for _, share := range youngerShares {
			age := end
			for age > reach && !o.kept(o.together(age, count, share)) {
				age *= stepDown
			}
			for age > reach && age < end && o.kept(o.together(stepUp*age, count, share)) {
				age *= stepUp
			}
			reach = min(max(reach, age), end)
		}
	}
	return reach
}

// keptPastMesh returns an age past the mesh at which a unit is worth keeping
// again, as it may be where the hazard falls.
func (o *Operator) keptPastMesh() (age float64, found bool) {
	const ratio = 1.3 // between the ages that are tried
	if o.wearsOut {
		return 0, false
	}
	for age = o.units[0].Oldest; age > o.MeshEnd(); age /= ratio {
		for _, count := range []int{1, len(o.units) - 1} {
			state := o.together(age, count, 0)
			if o.Apply(state).Value < o.Exit(state) {
				return age, true
			}
		}
	}
	return 0, false
}

// kept reports whether a state is left as it is.
func (o *Operator) kept(state []float64) bool { return o.h.At(state) < o.Exit(state) }

// together returns the state with count units of one age, and the rest at a share of it.
func (o *Operator) together(age float64, count int, share float64) []float64 {
	state := slices.Repeat([]float64{share * age}, len(o.units)-1)
	for i := range count {
		state[i] = age
	}
	return state
}
