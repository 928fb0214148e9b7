package stage

import (
	"math"
	"slices"
	"strconv"

	"mdptui/engine"
	"mdptui/problems/internal/group/fleet"
)

// Layout says how a state holds the ages of a group in which one unit is new.
//
// Like units are told apart only by age. Their state is the other ages from the
// oldest, and the new unit comes last.
//
// Unlike units keep their order. Their state is the places of the other units on
// their rulers, and then a mode: the index of the new unit.
type Layout struct {
	units  []*fleet.Kind // the kind of each unit
	alike  bool
	rulers []ruler // for each unit, if they are unlike
}

func newLayout(group *fleet.Fleet) *Layout {
	l := &Layout{units: group.Units(), alike: group.Alike()}
	if !l.alike {
		for _, kind := range l.units {
			l.rulers = append(l.rulers, newRuler(kind, group))
		}
	}
	return l
}

// ruler maps a kind's ages to places, so that all kinds can share the axes of a mesh.
// Place 1 is about the oldest age at which a unit is still kept at an intervention.
// The ruler is even up to a typical life, and logarithmic past it.
// Saved runs hold places, so its definition must not change.
type ruler struct {
	life  float64 // a typical one
	reach float64 // log(1 + age/life) at place 1
}

func newRuler(kind *fleet.Kind, group *fleet.Fleet) ruler {
	const (
		outlived, mostLives = 5, 1000 // limits for a unit that is always kept
		leastShare          = 0.2     // of its period, for a unit that is hardly ever kept
	)
	life := twoDigits(kind.Life.Scale)
	age := kind.FreeVisitAge(group.Setup, group.DiscountRate)
	age = min(age, kind.Life.Age(outlived), mostLives*life)
	return ruler{life, math.Log1p(twoDigits(max(age, leastShare*kind.Period)) / life)}
}

// twoDigits rounds a number, so that it does not depend on how it was computed.
func twoDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 2, 64), 64)
	return rounded
}

func (r ruler) place(age float64) float64 { return math.Log1p(age/r.life) / r.reach }

func (r ruler) age(place float64) float64 {
	const largest = 100 // an exponent: one kind's places may mean absurd ages for another
	return r.life * math.Expm1(min(place*r.reach, largest))
}

// axisOf returns the coordinate that holds a unit's place while another is new.
func axisOf(unit, newUnit int) int {
	if unit > newUnit {
		return unit - 1
	}
	return unit
}

// Unfold sets the age of each unit from a state, and returns the index of the new one.
func (l *Layout) Unfold(ages, state []float64) (newUnit int) {
	last := len(l.units) - 1
	if l.alike {
		copy(ages, state)
		ages[last] = 0
		return last
	}
	newUnit = int(state[last])
	for unit := range ages {
		ages[unit] = 0
		if unit != newUnit {
			ages[unit] = l.rulers[unit].age(state[axisOf(unit, newUnit)])
		}
	}
	return newUnit
}

// Fold returns the state of some ages, of which at least one is 0. Like ones
// must be sorted from the oldest.
func (l *Layout) Fold(ages []float64) []float64 {
	if l.alike {
		return slices.Clone(ages[:len(ages)-1])
	}
	var state []float64
	newUnit := slices.Index(ages, 0)
	for unit, age := range ages {
		if unit != newUnit {
			state = append(state, l.rulers[unit].place(age))
		}
	}
	return append(state, float64(newUnit))
}

// AllNew returns the state of a new group.
func (l *Layout) AllNew() []float64 { return l.Fold(make([]float64, len(l.units))) }

// Box returns the range of each coordinate of unlike units.
func (l *Layout) Box() []engine.Range {
	box := make([]engine.Range, len(l.units)-1)
	end := 1.0
	for unit, kind := range l.units {
		end = max(end, l.rulers[unit].place(kind.Settled))
	}
	for axis := range box {
		box[axis].To = end
		for unit := axis; unit <= axis+1; unit++ { // the two that take turns on it
			for _, age := range l.units[unit].Life.Breaks {
				box[axis].Kinks = append(box[axis].Kinks, l.rulers[unit].place(age))
			}
		}
		slices.Sort(box[axis].Kinks)
		box[axis].Kinks = slices.Compact(box[axis].Kinks)
	}
	return box
}
