package table

import (
	"cmp"
	"fmt"

	"mdptui/internal/text"
)

// repeats finds the rows that repeat others, in the actions whose probabilities come to over 1.
type repeats struct {
	// clashes has a key for each such action. Its value is the lines of the first two rows that
	// give one next state different figures, if any do.
	clashes map[int32][2]int
	// firstLines has the line of the first row of an action to a next state, and seen every row.
	firstLines map[[2]int32]int
	seen       map[outcome]bool
	// skipped counts the rows that were left out, and firstSkipped is the line of the first.
	skipped, firstSkipped int
}

type outcome struct {
	id, next     int32
	chance, cost float64
}

func newRepeats(overfull []int32) *repeats {
	r := &repeats{clashes: map[int32][2]int{}, firstLines: map[[2]int32]int{}, seen: map[outcome]bool{}}
	for _, id := range overfull {
		r.clashes[id] = [2]int{}
	}
	return r
}

// skips takes note of a move, and reports whether it is to be left out as a repeat.
func (r *repeats) skips(id, next int32, m *move) bool {
	clash, isOverfull := r.clashes[id]
	if !isOverfull {
		return false
	}
	own := outcome{id, next, m.chance, m.cost}
	if r.seen[own] {
		r.skipped++
		r.firstSkipped = cmp.Or(r.firstSkipped, m.line)
		return true
	}
	r.seen[own] = true
	first, known := r.firstLines[[2]int32{id, next}]
	if !known {
		r.firstLines[[2]int32{id, next}] = m.line
	} else if clash[0] == 0 {
		r.clashes[id] = [2]int{first, m.line}
	}
	return false
}

// reportRepeats warns of the rows that were left out, and refuses two that disagree.
func (g *gatherer) reportRepeats() error {
	if g.repeats == nil {
		return nil
	}
	place := g.source.rows.Place
	for _, id := range g.overfull() {
		if clash := g.repeats.clashes[id]; clash[0] > 0 {
			return g.fault(&g.actions[id], fmt.Errorf(
				"the probabilities sum to %s, and %s and %s have the same next state; keep one of them",
				text.Number(g.entries[id].chance, 8), place(clash[0]), place(clash[1])))
		}
	}
	if g.repeats.skipped > 0 {
		g.warnings = append(g.warnings, fmt.Sprintf(
			"The table has %s, the first on %s. Each move was counted once.",
			text.Count(g.repeats.skipped, "repeated row"), place(g.repeats.firstSkipped)))
	}
	return nil
}
