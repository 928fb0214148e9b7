package share

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"mdptui/problems/internal/group/fleet"
)

// steps is the number of even parts of a share. L is constant on each.
const steps = 16

// levels holds a value for each of those parts.
type levels [steps]float64

// terms are what the bound is free to choose, for each kind.
type terms struct {
	shares  []float64 // of one unit, in money. Over all units, they sum to C.
	hazards []levels  // L, which never falls
}

// split is a group as separate units, on one set of grids.
type split struct {
	group *fleet.Fleet
	solos []*solo // one for each kind
}

func newSplit(group *fleet.Fleet, parts int) *split {
	s := &split{group: group}
	for _, kind := range group.Kinds {
		s.solos = append(s.solos, newSolo(group, kind, newGrid(kind, parts)))
	}
	return s
}

// solve returns the sum of the units' cost rates under some terms, or −Inf if one cannot be found.
func (s *split) solve(t terms) float64 {
	var all levels // the sum of L over all units
	for k, kind := range s.group.Kinds {
		floats.AddScaled(all[:], float64(kind.Count), t.hazards[k][:])
	}
	sum := 0.0
	for k, unit := range s.solos {
		var others levels
		for i := range others {
			others[i] = max(all[i]-t.hazards[k][i], 0)
		}
		unit.offer(t.shares[k], others[:])
		for cell, hazard := range unit.grid.hazards {
			unit.rebates[cell] = (s.group.Setup - t.shares[k]) * t.hazards[k].meanExcess(hazard)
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

// balanced returns the L that would be best if the units kept the policies of the last solve.
// Each hazard is then above L(σ) just as often as the other units' gains are above σ.
func (s *split) balanced(t terms, byHazard [][]int) []levels {
	times := make([][]float64, len(s.solos))
	gaining := make([]levels, len(s.solos))
	var all levels // how often a unit's gain is above each σ, times its share, over all units
	for k, unit := range s.solos {
		times[k] = unit.occupancy(s.group.DiscountRate)
		floats.Scale(1/floats.Sum(times[k]), times[k])
		gaining[k] = unit.gaining(times[k], t.shares[k])
		floats.AddScaled(all[:], float64(unit.kind.Count)*t.shares[k], gaining[k][:])
	}
	hazards := make([]levels, len(s.solos))
	for k, unit := range s.solos {
		cells, passed := byHazard[k], 0.0
		for i := steps - 1; i >= 0; i-- {
			often := (all[i] - t.shares[k]*gaining[k][i]) / (s.group.Setup - t.shares[k])
			for len(cells) > 1 && passed+times[k][cells[0]] <= max(often, seldom) {
				passed += times[k][cells[0]]
				cells = cells[1:]
			}
			hazards[k][i] = unit.grid.hazards[cells[0]]
		}
	}
	return hazards
}

// seldom is a share of the time too small to count. It keeps L finite where a hazard is not.
const seldom = 1e-7

// gaining returns the share of the time for which the unit's gain is above each part of its share.
func (s *solo) gaining(times []float64, share float64) (often levels) {
	for cell, time := range times {
		gain := (s.h[cell]+s.h[cell+1])/2 - s.kind.Replacement
		parts := steps * gain / share
		for i := 0; i < steps && float64(i) < parts; i++ {
			often[i] += time * min(parts-float64(i), 1)
		}
	}
	return often
}
