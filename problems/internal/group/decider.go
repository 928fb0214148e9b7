package group

import (
	"math"
	"slices"

	"mdptui/engine"
	"mdptui/internal/num/numeric"
	"mdptui/problems/internal/group/stage"
)

// The accuracies that are asked of T. H is flat at its minimum, so a delay is
// known only to about the root of these.
const (
	summaryAccuracy    = 1e-9
	chartAccuracy      = 1e-8
	adviceAccuracy     = 1e-7
	simulationAccuracy = 1e-4
)

// decider reads the policy off a function on the mesh.
type decider struct {
	*problem
	*stage.Operator
}

func (p *problem) newDecider(s *engine.Snapshot, accuracy float64) *decider {
	return &decider{p, p.stage.Bellman(s.Value, accuracy)}
}

// firstDelay returns the time from new to the first planned intervention, or +Inf.
func (d *decider) firstDelay() float64 { return d.Apply(d.AllNew()).Delay }

// meshEnd returns the oldest age of a unit that the mesh holds.
func (d *decider) meshEnd(unit int) float64 { return slices.Max(d.Points(unit)) }

// along returns the units that go with one that is being replaced, whose age is given as 0.
func (d *decider) along(ages []float64, replaced int) stage.Set {
	going := d.Choose(ages, replaced) &^ (1 << replaced)
	switch {
	case d.group.WearsOut():
		return going
	case going == 0 && len(d.units) == 2 && d.isRefuted(d.Fold(ages)):
		return 1 << (1 - replaced)
	case going == 0:
		return 0
	}
	// Past the mesh h knows nothing of an age, but T does: where the hazard has
	// fallen, it may pay to keep all.
	for unit, age := range ages {
		if age > d.meshEnd(unit) {
			state := d.Fold(ages)
			if d.Apply(state).Value < d.Exit(state) {
				return 0
			}
			break
		}
	}
	return going
}

// isRefuted reports whether T finds a state clearly worse than leaving it. Where h
// plunges at the end of a hump, a spline may start to fall too soon, between the check's samples.
func (d *decider) isRefuted(state []float64) bool {
	const clearly = 0.01 // of a stage's cost
	return d.Apply(state).Value > d.Exit(state)+clearly*d.group.LeastStageCost()
}

// ageRange is the ages from one to another, which may be +Inf.
type ageRange struct{ from, to float64 }

// rangesWhere returns the ranges of a unit's ages in which a condition holds.
// The last is open if it holds at the oldest age that a unit reaches.
func (d *decider) rangesWhere(unit int, holds func(age float64) bool) (ranges []ageRange) {
	const (
		perInterval = 8    // ages that are tried between mesh points
		pastMesh    = 40   // and past the mesh
		youngest    = 1e-5 // of the mesh: a younger unit is as good as new, so that its choices tie
	)
	kind, end := d.units[unit], min(d.meshEnd(unit), d.units[unit].Oldest)
	ages := numeric.Subdivide(d.Points(unit), perInterval)
	for _, share := range numeric.Even(0, 1, pastMesh) {
		ages = append(ages, end*math.Pow(kind.Oldest/end, share))
	}
	first := youngest * min(end, kind.Period)
	ages = numeric.Merge(first, kind.Oldest, ages, kind.Life.Breaks)
	inside := holds(first)
	if inside {
		ranges = append(ranges, ageRange{0, math.Inf(1)})
	}
	for i := 1; i < len(ages); i++ {
		if holds(ages[i]) == inside {
			continue
		}
		inside = !inside
		hasChanged := func(age float64) bool { return holds(age) == inside }
		edge := numeric.Boundary(hasChanged, ages[i-1], ages[i])
		if inside {
			ranges = append(ranges, ageRange{edge, math.Inf(1)})
		} else {
			ranges[len(ranges)-1].to = edge
		}
	}
	return ranges
}

// replaceable returns the units that can stand for the one being
// replaced: the last, if they are alike.
func (d *decider) replaceable() []int {
	var units []int
	for unit := range d.units {
		if !d.group.Alike() || unit == len(d.units)-1 {
			units = append(units, unit)
		}
	}
	return units
}

// sameAges returns the ages of a group that is all of one age, but for
// the unit that is being replaced.
func (d *decider) sameAges(age float64, replaced int) []float64 {
	ages := slices.Repeat([]float64{age}, len(d.units))
	ages[replaced] = 0
	return ages
}

// renewAllAges returns the ages at which the first failure of a new group renews every unit.
func (d *decider) renewAllAges() []ageRange {
	longest := 0 // the unit whose ages go on the farthest
	for unit := range d.units {
		if d.meshEnd(unit) > d.meshEnd(longest) {
			longest = unit
		}
	}
	replaceable := d.replaceable()
	return d.rangesWhere(longest, func(age float64) bool {
		return !slices.ContainsFunc(replaceable, func(failed int) bool {
			return d.along(d.sameAges(age, failed), failed).Size() < len(d.units)-1
		})
	})
}

// joiningAges returns the ranges of ages in which an unlike unit goes along with another,
// for each of those and for several ages of the rest.
func (d *decider) joiningAges(unit int) (all [][]ageRange) {
	shares := numeric.Even(0, 1, 11) // of the mesh, for the rest
	if len(d.units) == 2 {
		shares = shares[:1]
	}
	for replaced := range d.units {
		if replaced == unit {
			continue
		}
		for _, share := range shares {
			ages := make([]float64, len(d.units))
			for other, kind := range d.units {
				if other != replaced {
					ages[other] = share * min(d.meshEnd(other), kind.Life.Age(outlived))
				}
			}
			all = append(all, d.rangesWhere(unit, func(age float64) bool {
				ages[unit] = age
				return d.along(ages, replaced).Has(unit)
			}))
		}
	}
	return all
}

// everReplacesEarly reports whether the policy replaces a working unit on some lines through
// the mesh. It leaves out the ages that hardly a unit reaches.
func (d *decider) everReplacesEarly() bool {
	const reached = 12 // a cumulative hazard
	if d.group.NeverWears() {
		return false
	}
	for _, replaced := range d.replaceable() {
		for unit, kind := range d.units {
			if unit == replaced || d.group.Alike() && unit > 0 {
				continue
			}
			for _, age := range numeric.Subdivide(d.Points(unit), 2) {
				if kind.Life.Cumulative(age) < reached && d.replacesEarlyAround(unit, age, replaced) {
					return true
				}
			}
		}
	}
	return false
}

// replacesEarlyAround tries a unit of some age among younger ones.
func (d *decider) replacesEarlyAround(unit int, age float64, replaced int) bool {
	for _, share := range []float64{0, 0.5, 1} {
		ages := d.sameAges(share*age, replaced)
		ages[unit] = age
		if d.along(ages, replaced) != 0 || numeric.Finite(d.Apply(d.Fold(ages)).Delay) {
			return true
		}
	}
	return false
}
