// Package fleet describes a group of units that share a setup cost, and holds
// what can be learnt of each kind of unit on its own.
package fleet

// Fleet is the units of a group. They fail independently, and all are needed.
type Fleet struct {
	// Kinds has at least one entry.
	Kinds []*Kind
	// Setup is the cost C of each intervention, 0 or more.
	Setup float64
	// DiscountRate is ρ. At 0, a cost is the long-run cost per unit time.
	DiscountRate float64
}

// Size returns the number of units.
func (f *Fleet) Size() int {
	size := 0
	for _, kind := range f.Kinds {
		size += kind.Count
	}
	return size
}

// Units returns the kind of each unit, in the order of Kinds.
func (f *Fleet) Units() []*Kind {
	var units []*Kind
	for _, kind := range f.Kinds {
		for range kind.Count {
			units = append(units, kind)
		}
	}
	return units
}

// Alike reports whether all units are of one kind.
func (f *Fleet) Alike() bool { return len(f.Kinds) == 1 }

// WearsOut reports whether no hazard ever falls.
func (f *Fleet) WearsOut() bool {
	return f.all(func(kind *Kind) bool { return kind.WearsOut })
}

// NeverWears reports whether no hazard ever rises. Replacing a working unit then never pays.
func (f *Fleet) NeverWears() bool {
	return f.all(func(kind *Kind) bool { return kind.NeverWears })
}

// Independent reports whether the group costs exactly as much as its units, each on its own.
func (f *Fleet) Independent() bool { return f.Setup == 0 || f.NeverWears() }

func (f *Fleet) all(holds func(*Kind) bool) bool {
	for _, kind := range f.Kinds {
		if !holds(kind) {
			return false
		}
	}
	return true
}

// LeastStageCost returns an amount that every intervention of a sound policy costs at least.
func (f *Fleet) LeastStageCost() float64 {
	var least float64
	for i, kind := range f.Kinds {
		cost := f.Setup + kind.Replacement
		if f.NeverWears() { // only failures cause interventions
			cost += kind.Failure
		}
		if i == 0 || cost < least {
			least = cost
		}
	}
	return least
}
