package linear

import (
	"context"
	"math"
	"slices"
)

const (
	// longestRow is the most terms of an equation that takes part in elimination. A longer one
	// would be read again for each of its terms, so it is left to the sweeps.
	longestRow = 1000
	// limitGrowth is the ratio of one round's limit on fill to the last's. A lower one follows
	// the order of least fill more closely, in more rounds.
	limitGrowth = 1.5
	// A chain of states goes at this fill or less, and leaves the other equations no longer.
	harmlessFill = 4
	// removalsBetweenChecks is how many unknowns are removed between looks at the context.
	removalsBetweenChecks = 256
)

// budget is what an elimination may use, as an allowance plus a multiple of the system's terms.
type budget struct{ allowance, perTerm int }

func (b budget) of(terms int) int { return b.allowance + b.perTerm*terms }

// The budgets let a dense system of a thousand states through, and a square grid of 100,000.
var (
	liveBudget   = budget{1_000_000, 2}  // terms in the equations that are left
	storedBudget = budget{10_000_000, 3} // terms that are kept for Relax
)

// Eliminate removes every unknown that it can. It reports false if it gave up, because it had read
// more than mostWork terms or the equations grew too dense. The system is then still right, but
// slower to relax than it was.
func (s *System) Eliminate(ctx context.Context, mostWork int) bool {
	return newElimination(s, mostWork).run(ctx, math.MaxInt)
}

// Thin removes only the unknowns whose removal adds no terms.
func (s *System) Thin(ctx context.Context) { newElimination(s, math.MaxInt).run(ctx, harmlessFill) }

// elimination removes unknowns, those first that can add the fewest terms to other equations.
type elimination struct {
	*System
	// users[k] lists the equations that have had a term in k, and uses[k] counts those left.
	users [][]int32
	uses  []int32
	// closed marks the unknowns that are removed, or never will be.
	closed []bool
	// slot[k] is where k stands in the equation at hand, from 1. It is 0 between equations.
	slot []int32
	// waiting holds the unknowns to try next.
	waiting []int32
	// spare is room for new lists of terms.
	spare []term

	// terms counts those at the start. The others are what the budgets limit.
	terms, live, stored, workLeft int
}

func newElimination(s *System, mostWork int) *elimination {
	size := len(s.rows)
	e := &elimination{
		System: s, users: make([][]int32, size), uses: make([]int32, size),
		closed: make([]bool, size), slot: make([]int32, size), workLeft: mostWork,
	}
	s.passed = slices.Grow(s.passed[:0], size)[:size]
	for i, row := range s.rows {
		e.closed[i] = len(row) > longestRow
		if !e.closed[i] {
			s.rows[i] = e.joinRepeats(row)
			e.terms += len(s.rows[i])
		}
	}
	e.live = e.terms
	e.listUsers()
	return e
}

// joinRepeats adds up the terms of a row that are in the same unknown.
func (e *elimination) joinRepeats(row []term) []term {
	joined := row[:0]
	for _, t := range row {
		if at := e.slot[t.to]; at > 0 {
			joined[at-1].weight += t.weight
			continue
		}
		joined = append(joined, t)
		e.slot[t.to] = int32(len(joined))
	}
	for _, t := range joined {
		e.slot[t.to] = 0
	}
	return joined
}

func (e *elimination) listUsers() {
	eachTerm := func(visit func(user, unknown int32)) {
		for i, row := range e.rows {
			if e.closed[i] {
				continue
			}
			for _, t := range row {
				visit(int32(i), t.to)
			}
		}
	}
	eachTerm(func(_, unknown int32) { e.uses[unknown]++ })
	room := make([]int32, e.terms)
	for k, count := range e.uses {
		e.users[k], room = room[:0:count], room[count:]
	}
	eachTerm(func(user, unknown int32) { e.users[unknown] = append(e.users[unknown], user) })
}

// fill is the most terms that removing an unknown can add.
func (e *elimination) fill(k int32) int { return int(e.uses[k]) * len(e.rows[k]) }

// run removes unknowns in rounds, under a rising limit on fill. It reports whether it finished.
func (e *elimination) run(ctx context.Context, mostFill int) (finished bool) {
	isClosed := func(k int32) bool { return e.closed[k] }
	open := slices.DeleteFunc(slices.Clone(e.core), isClosed)
	e.core = slices.DeleteFunc(e.core, func(k int32) bool { return !isClosed(k) })
	finished = true
	for limit := 1; finished && len(open) > 0 && limit <= mostFill; {
		finished = e.round(ctx, open, limit)
		open = slices.DeleteFunc(open, isClosed)
		limit = int(math.Ceil(limitGrowth * float64(limit)))
	}
	e.core = append(e.core, open...)
	for _, k := range open {
		e.pivots[k] = e.pivot(k)
	}
	return finished
}

// round removes the unknowns whose fill is within a limit, or comes within it as their
// neighbours go. It reports false if it had to stop.
func (e *elimination) round(ctx context.Context, open []int32, limit int) bool {
	for _, first := range open {
		e.waiting = append(e.waiting[:0], first)
		for i := 0; i < len(e.waiting); i++ {
			k := e.waiting[i]
			if e.closed[k] || e.fill(k) > limit {
				continue
			}
			e.remove(k, limit)
			if e.overBudget() || len(e.eliminated)%removalsBetweenChecks == 0 && ctx.Err() != nil {
				return false
			}
		}
	}
	return true
}

func (e *elimination) overBudget() bool {
	return e.live > liveBudget.of(e.terms) || e.stored > storedBudget.of(e.terms) || e.workLeft < 0
}

func (e *elimination) pivot(k int32) float64 {
	sum := e.leaks[k]
	for _, t := range e.rows[k] {
		sum += t.weight
	}
	return sum
}

// remove substitutes equation k into those that use it, and queues the neighbours whose fill
// is then within a limit.
func (e *elimination) remove(k int32, limit int) {
	e.closed[k], e.pivots[k] = true, e.pivot(k)
	e.eliminated = append(e.eliminated, k)
	passed := e.room(int(e.uses[k]))
	for _, user := range e.users[k] {
		if !e.closed[user] {
			passed = append(passed, term{user, e.substitute(k, user)})
		}
	}
	e.passed[k], e.users[k] = passed, nil
	for _, t := range e.rows[k] {
		e.uses[t.to]--
	}
	for _, neighbours := range [...][]term{e.rows[k], passed} {
		for _, t := range neighbours {
			if !e.closed[t.to] && e.fill(t.to) <= limit {
				e.waiting = append(e.waiting, t.to)
			}
		}
	}
	e.live -= len(e.rows[k]) + len(passed)
	e.stored += len(e.rows[k]) + len(passed)
}

// room returns an empty list with room for some terms. Lists are many and short, so they are
// cut from blocks.
func (e *elimination) room(count int) []term {
	const block = 1 << 12
	if count > len(e.spare) {
		e.spare = make([]term, max(count, block))
	}
	list := e.spare[:0:count]
	e.spare = e.spare[count:]
	return list
}

// substitute replaces unknown k in a user's equation, and returns the share of equation k
// that went into it.
func (e *elimination) substitute(k, user int32) (share float64) {
	row := e.rows[user]
	for i, t := range row {
		e.slot[t.to] = int32(i + 1)
	}
	at, last := e.slot[k]-1, len(row)-1
	share = row[at].weight / e.pivots[k]
	row[at], e.slot[row[last].to] = row[last], at+1
	row, e.slot[k] = row[:last], 0

	e.leaks[user] += share * e.leaks[k]
	for _, t := range e.rows[k] {
		switch {
		case t.to == user: // a way back stands on both sides
		case e.slot[t.to] > 0:
			row[e.slot[t.to]-1].weight += share * t.weight
		default:
			row = append(row, term{t.to, share * t.weight})
			e.users[t.to] = append(e.users[t.to], user)
			e.uses[t.to]++
			e.live++
		}
	}
	for _, t := range row {
		e.slot[t.to] = 0
	}
	e.rows[user] = row
	e.workLeft -= len(row) + len(e.rows[k])
	return share
}
