package fit

// observed is an estimate of the share surviving that assumes no law.
type observed struct {
	name string
	// from is the age at which it starts, at a share of 1. That is 0 unless no unit was watched
	// from new.
	from  float64
	drops []drop
}

// drop is a fall in the share surviving, somewhere between two ages. They are equal for failures
// at a known age.
type drop struct {
	from, to float64
	after    float64 // the share that survives it
	// plotted is the share failed at which a probability plot shows it.
	plotted float64
}

// observe returns Kaplan and Meier's estimate, or Turnbull's if some failures are in intervals.
func (l *likelihood) observe() observed {
	units := sumOf(l.exits)
	for _, i := range l.intervals {
		if i.lower == 0 {
			units += i.weight
		}
	}
	fromNew := units - sumOf(l.entries)
	o := observed{name: "Turnbull"}
	if l.intervals != nil {
		o.drops = l.turnbull(fromNew)
	} else {
		o.name, o.drops = "Kaplan–Meier", l.kaplanMeier(fromNew)
	}
	if fromNew == 0 {
		o.from = l.entries[0].age
	}
	return o
}

func sumOf(ages []weighted) (units float64) {
	for _, w := range ages {
		units += w.weight
	}
	return units
}

// kaplanMeier returns the product-limit estimate, given how many units were watched from new.
// Its drops are plotted at their median ranks: Benard's, with Johnson's allowance for suspensions.
// Late entries leave no ranks, and the middle of each drop is plotted then.
func (l *likelihood) kaplanMeier(fromNew float64) []drop {
	drops := make([]drop, 0, len(l.failures))
	atRisk, survival, unranked := fromNew, 1.0, 1.0
	exits, entries := l.exits, l.entries
	for _, f := range l.failures {
		for ; len(entries) > 0 && entries[0].age < f.age; entries = entries[1:] {
			atRisk += entries[0].weight
		}
		for ; exits[0].age < f.age; exits = exits[1:] {
			atRisk -= exits[0].weight
		}
		after := survival * (1 - f.weight/max(atRisk, f.weight))
		plotted := 1 - (survival+after)/2
		if len(l.entries) == 0 {
			unranked *= 1 - f.weight/(atRisk+1)
			rank := (fromNew + 1) * (1 - unranked)
			plotted = (rank - 0.3) / (fromNew + 0.4)
		}
		drops, survival = append(drops, drop{f.age, f.age, after, plotted}), after
	}
	return drops
}
