package share

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mdptui/problems/internal/group/fleet"
)

// steps is the number of even parts of a share. L is constant on each.
const steps = 16

// levels holds a value for each of those parts.
type levels [steps]float64

// terms are what the bound is free to choose.
type terms struct {
	// shares has that of one unit of each kind, in money. Over all units, they sum to C.
	shares []float64
	// hazards holds L, which never falls, by the kind that fails and the class that gains.
	hazards [][]levels
}

// fewKinds is the most kinds that each get terms of their own. More are all of one class.
const fewKinds = 8

// classOf returns the class of a kind.
func (s *split) classOf(kind int) int {
	if len(s.solos) > fewKinds {
		return 0
	}
	return kind
}

// classes returns their number.
func (s *split) classes() int { return s.classOf(len(s.solos)-1) + 1 }

// stakes returns the sum of the shares in each class, as one unit of each
// kind sees it: without its own.
func (s *split) stakes(t terms) [][]float64 {
	all := make([]float64, s.classes())
	for k, kind := range s.group.Kinds {
		all[s.classOf(k)] += float64(kind.Count) * t.shares[k]
	}
	stakes := make([][]float64, len(s.solos))
	for k := range stakes {
		stakes[k] = slices.Clone(all)
		stakes[k][s.classOf(k)] -= t.shares[k]
	}
	return stakes
}

// split is a group as separate units, on one set of grids.
type split struct {
	group *fleet.Fleet
	solos []*solo // one for each kind
}

func newSplit(group *fleet.Fleet, parts int) *split {
	s := &split{group: group}
	for _, kind := range group.Kinds {
		s.solos = append(s.solos, newSolo(group, kind, newGrid(kind, group.DiscountRate, parts)))
	}
	return s
}

// solve returns the sum of the units' cost rates under some terms, or −Inf if one cannot be found.
func (s *split) solve(t terms) float64 {
	all := make([]levels, s.classes()) // the sum of L over all units
	for k, kind := range s.group.Kinds {
		for class := range all {
			floats.AddScaled(all[class][:], float64(kind.Count), t.hazards[k][class][:])
		}
	}
	sum, stakes := 0.0, s.stakes(t)
	for k, unit := range s.solos {
		var others levels
		for i := range others {
			others[i] = max(all[s.classOf(k)][i]-t.hazards[k][s.classOf(k)][i], 0)
		}
		unit.offer(t.shares[k], others[:])
		clear(unit.rebates)
		for class, stake := range stakes[k] {
			for cell, hazard := range unit.grid.hazards {
				unit.rebates[cell] += stake * t.hazards[k][class].meanExcess(hazard)
			}
		}
		if !unit.solve() {
			unit.rate = 0
			return math.Inf(-1)
		}
		sum += float64(unit.kind.Count) * unit.rate
	}
	return sum
}

// meanExcess is the mean of max(hazard − L, 0).
func (l *levels) meanExcess(hazard float64) float64 {
	sum := 0.0
	for _, level := range l {
		if level >= hazard {
			break
		}
		sum += hazard - level
	}
	return sum / steps
}

// shareUnder is the share of L that is under a hazard: the slope of meanExcess.
func (l *levels) shareUnder(hazard float64) float64 {
	count := 0
	for count < steps && l[count] < hazard {
		count++
	}
	return float64(count) / steps
}
