package records

import (
	"fmt"
	"slices"

	"mdptui/internal/text"
)

// doubtMissingEvents looks for a column that may tell the events, in a file that has none.
func (r *reader) doubtMissingEvents() {
	if r.events.main != nil || r.isSettled(Event) || r.isSettled(Censored) || r.options.Register ||
		r.roles[Upper] != nil {
		return
	}
	const mostDoubts = 2
	before := len(r.doubts)
	for _, c := range r.unused(func(c *column) bool { return c != r.by && !r.filter.uses(c) }) {
		switch {
		case len(r.doubts) >= before+mostDoubts:
		case c.holdsDates():
			r.doubtColumnOfDates(c)
		case c.holdsAges() && c.mentions(&suspensionWords) && !all(c.codes(), isZeroOrOne):
			doubt := r.doubt(plausible, "%s may hold numbers for units that did not fail, which need "+
				"rows of their own and an event column", c)
			doubt.Taken = "it was passed over"
			doubt.offer("if every unit failed", Event.none())
		case mayHoldEvents(c):
			r.doubtColumnOfEvents(c)
		}
	}
	to := r.roles[To]
	if to != nil && len(r.doubts) == before && !slices.ContainsFunc(to.words, isFailureWord) {
		doubt := r.doubt(remark, "no column says why a unit was taken out")
		doubt.Taken = fmt.Sprintf("each date in %s was taken as a failure", to)
		doubt.offer("if that is so", Event.none())
	}
}

func isZeroOrOne(code string) bool { return code == "0" || code == "1" }

// doubtColumnOfDates asks whether the units with no date of failure are still running.
func (r *reader) doubtColumnOfDates(c *column) {
	if r.roles[Time] == nil || c.rank(To) == noName || c.dates == r.rows {
		return
	}
	doubt := r.doubt(plausible, "%s has no date in %s, whose units may be running still", c,
		text.Count(r.rows-c.dates, "row"))
	doubt.Taken = "every row was taken as a failure"
	doubt.offer("if only a date marks a failure", Event.flag(c))
	doubt.offer("if every row is a failure", Event.none())
}

// doubtColumnOfEvents asks about a column whose name or values would suit one of events.
func (r *reader) doubtColumnOfEvents(c *column) {
	const mostStates = 4 // a column of events in unknown words is told by its few values
	m, codes := r.newMeanings(c, Event), c.codes()
	rank, _ := c.eventRank()
	states := len(codes)
	if c.filled < r.rows {
		states++
	}
	isFlags := all(codes, func(code string) bool { return m.ofFlag(code) != Unknown })
	repeats := states < r.rows && (states == 2 || 2*states <= r.rows)
	isSomethingElse := c.mentions(&descriptiveWords) || c.rank(ID) > noName ||
		c.rank(Count) > noName || len(c.unitsNamed()) > 0
	isFew := states <= mostStates && repeats && !isSomethingElse
	saysRunning := m.suspensions > 0 && !c.mentions(&descriptiveWords)
	if (states == 1 || !isFlags && !isFew && rank == noName) && !saysRunning {
		return
	}
	doubt := r.doubt(plausible, "%s may tell failures from units still running", c)
	doubt.Taken = "it was passed over, so every row is a failure"
	switch {
	case isFlags:
		if len(c.tallies) == len(codes) { // signs such as NA make it less like a column of events
			doubt.gravity = grave
		}
		doubt.offer("if 1 is a failure", Event.flag(c))
		doubt.offer("if 1 is still running", Censored.flag(c))
	case c.holdsAges() && states > mostStates:
	case m.unknown == 0:
		doubt.offer("if it does", Event.flag(c))
	default:
		for _, t := range c.tallies[:min(len(c.tallies), mostStates)] {
			doubt.offer("if only that is a failure", Event.flag(c), Flag{"failure-value", t.value})
		}
	}
	doubt.offer("if every row is a failure", Event.none())
}
