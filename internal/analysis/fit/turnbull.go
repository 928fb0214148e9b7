package fit

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

const (
	// mostAges is how many different ages the estimate tells apart, which is more than a picture
	// shows. With more, each record is widened to the nearest of so many.
	mostAges = 300
	// The estimate is settled when no hazard changes by more than settledChange in a round.
	settledChange = 1e-8
	// mostWork limits the rounds times the terms of each, to some tens of milliseconds.
	mostWork = 20_000_000
	// leastDrop is the share below which a drop is one that more rounds would have removed.
	leastDrop = 1e-5
)

// Turnbull's estimate works on slots. For a list of rising ages, slot 2i is the time between age
// i−1 and age i, and slot 2i+1 is age i itself.

// slotRange is the slots, from first to last, in which some units failed.
type slotRange struct {
	first, last int
	weight      float64
}

// turnbull is the most likely law for records with intervals, found by the EM algorithm.
type turnbull struct {
	ages   []float64
	ranges []slotRange
	// joining is the units that come under watch at the start of each slot, less those that leave
	// it unfailed.
	joining []float64
	// hazards is the chance of failing in each slot, for a unit that reaches it.
	hazards []float64
}

func (l *likelihood) turnbull(fromNew float64) []drop {
	t := &turnbull{ages: l.differentAges()}
	t.place(l, fromNew)
	t.seed(l)
	for range mostWork / (len(t.ranges) + len(t.hazards)) {
		if t.improve() < settledChange {
			break
		}
	}
	var drops []drop
	survival := 1.0
	for slot, hazard := range t.hazards {
		after := survival * (1 - hazard)
		if survival-after > leastDrop {
			d := drop{from: t.ages[slot/2], to: t.ages[slot/2], after: after, plotted: 1 - (survival+after)/2}
			if slot%2 == 0 { // only its end is known to have this share
				d.from, d.plotted = t.ages[slot/2-1], 1-after
			}
			drops = append(drops, d)
		}
		survival = after
	}
	return drops
}

// differentAges returns the ages in the records, from 0, or an even choice of them.
func (l *likelihood) differentAges() []float64 {
	ages := []float64{0}
	for _, w := range slices.Concat(l.exits, l.entries) {
		ages = append(ages, w.age)
	}
	for _, i := range l.intervals {
		ages = append(ages, i.upper)
	}
	slices.Sort(ages)
	ages = slices.Compact(ages)
	if len(ages) <= mostAges {
		return ages
	}
	chosen := make([]float64, mostAges)
	for i := range chosen {
		chosen[i] = ages[i*(len(ages)-1)/(mostAges-1)]
	}
	return chosen
}

// slotOf returns the slot that holds an age, and slotAfter the first that holds later ones.
func (t *turnbull) slotOf(age float64) int {
	i := sort.SearchFloat64s(t.ages, age)
	if t.ages[i] == age {
		return 2*i + 1
	}
	return 2 * i
}

func (t *turnbull) slotAfter(age float64) int {
	slot := t.slotOf(age)
	return slot + slot%2
}

// place puts the records into slots.
func (t *turnbull) place(l *likelihood, fromNew float64) {
	t.joining = make([]float64, 2*len(t.ages)+1)
	t.joining[t.slotAfter(0)] = fromNew
	for _, entry := range l.entries {
		t.joining[t.slotAfter(entry.age)] += entry.weight
	}
	for _, exit := range l.exits {
		t.joining[t.slotAfter(exit.age)] -= exit.weight
	}
	// A failure's exit is taken back, since improve removes it where it is expected to fail.
	weights := map[[2]int]float64{}
	for _, f := range l.failures {
		weights[[2]int{t.slotOf(f.age), t.slotOf(f.age)}] += f.weight
		t.joining[t.slotAfter(f.age)] += f.weight
	}
	for _, i := range l.intervals {
		weights[[2]int{t.slotAfter(i.lower), t.slotOf(i.upper)}] += i.weight
		if i.lower > 0 {
			t.joining[t.slotAfter(i.lower)] += i.weight
		}
	}
	for slots, weight := range weights {
		t.ranges = append(t.ranges, slotRange{slots[0], slots[1], weight})
	}
	slices.SortFunc(t.ranges, func(a, b slotRange) int { return cmp.Or(a.first-b.first, a.last-b.last) })
}

// seed gives a first hazard to the slots in which the best law can have one. Those are the first
// after a unit was last seen working, if a failure is found or a unit enters before the next is.
func (t *turnbull) seed(l *likelihood) {
	opens, closes := make([]bool, len(t.joining)), make([]bool, len(t.joining))
	for _, r := range t.ranges {
		opens[r.first], closes[r.last] = true, true
	}
	for _, exit := range l.exits {
		opens[t.slotAfter(exit.age)] = true
	}
	for _, entry := range l.entries {
		closes[t.slotOf(entry.age)] = true
	}
	t.hazards = make([]float64, len(t.joining))
	open := -1
	for slot := range t.hazards {
		if opens[slot] {
			open = slot
		}
		if closes[slot] && open >= 0 {
			t.hazards[open], open = 1/float64(len(t.ages)), -1
		}
	}
}

// improve shares each failure out among its slots by the present hazards, and sets each hazard
// to its slot's failures over the units at risk there. It returns the largest change.
func (t *turnbull) improve() (change float64) {
	const surest = 1 - 1e-9 // a hazard of 1 would leave no share for units that enter later
	reaching := make([]float64, len(t.hazards)+1)
	reaching[0] = 1
	for slot, hazard := range t.hazards {
		reaching[slot+1] = reaching[slot] * (1 - min(hazard, surest))
	}
	// claims holds the changes, from slot to slot, in the failures for each share of the law.
	claims := make([]float64, len(reaching))
	for _, r := range t.ranges {
		if share := reaching[r.first] - reaching[r.last+1]; share > 0 {
			claims[r.first] += r.weight / share
			claims[r.last+1] -= r.weight / share
		}
	}
	claim, atRisk := 0.0, 0.0
	for slot, hazard := range t.hazards {
		claim += claims[slot]
		atRisk += t.joining[slot]
		failures := claim * (reaching[slot] - reaching[slot+1])
		if failures > 0 {
			t.hazards[slot] = failures / max(atRisk, failures)
			atRisk -= failures
		} else {
			t.hazards[slot] = 0
		}
		change = max(change, math.Abs(t.hazards[slot]-hazard))
	}
	return change
}
