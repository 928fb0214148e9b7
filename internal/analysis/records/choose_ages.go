package records

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"mdptui/internal/text"
)

// chooseAges finds where the ages come from: one column, two dates, or the ends of an interval.
func (r *reader) chooseAges() error {
	hasDates := r.isGiven(From) || r.isGiven(To)
	hasBounds := r.isGiven(Lower) || r.isGiven(Upper)
	switch {
	case hasDates && hasBounds:
		return errors.New("ages come from --from-column and --to-column, " +
			"or from --lower-column and --upper-column; give one pair")
	case hasDates:
		return r.completePair(From, To, (*column).mayHoldDates)
	case hasBounds:
		return r.completePair(Lower, Upper, mayHoldBounds)
	case r.isGiven(Time):
		return nil
	}
	// The ways to find them, the surest first.
	ways := []func() error{
		func() error { return r.takeStatedAges(plainName) },
		r.takeBounds,
		func() error { return r.takeStatedAges(usualName) },
		r.takeDates,
		r.takeSpan,
		func() error { return r.takeStatedAges(telltaleName) },
		r.takeLoneColumn,
	}
	for _, way := range ways {
		if err := way(); err != nil || r.hasAges() {
			return err
		}
	}
	return r.askForAges()
}

func (r *reader) hasAges() bool {
	return r.roles[Time] != nil || r.roles[From] != nil || r.roles[Upper] != nil
}

func mayHoldBounds(c *column) bool { return c.holdsAges() || c.filled == 0 }

// completePair finds the other column of a pair, of which the options give at least one.
// The column of ages may serve.
func (r *reader) completePair(start, end Role, fits func(*column) bool) error {
	if r.isGiven(Time) && r.isGiven(start) && r.isGiven(end) {
		return fmt.Errorf("ages come from --time-column, or from --%s and --%s; give one of them",
			roleTable[start].flag, roleTable[end].flag)
	}
	for _, role := range []Role{start, end} {
		if r.isGiven(role) {
			continue
		}
		candidates := r.best(role, telltaleName, fits)
		if r.isGiven(Time) {
			candidates, r.roles[Time] = []*column{r.roles[Time]}, nil
		} else if candidates == nil {
			candidates = r.best(Time, usualName, fits)
		}
		if r.isSettled(role) {
			candidates = nil
		}
		if err := r.take(role, candidates); err != nil {
			return err
		}
		if r.roles[role] == nil && (role != To || !r.options.Register) {
			return chooseAmong(role, r.unused(fits), fmt.Sprintf(
				"--%s must also name the column of %s", roleTable[role].flag, role.Help()))
		}
	}
	return nil
}

// takeStatedAges takes a column whose name speaks for ages at least as strongly as a rank.
func (r *reader) takeStatedAges(least rank) error {
	if r.isSettled(Time) {
		return nil
	}
	candidates := r.best(Time, least, func(c *column) bool {
		return c.holdsAges() && (c.rank(Time) > telltaleName || !c.marksStart())
	})
	if err := r.take(Time, candidates); err != nil || candidates == nil {
		return err
	}
	if r.takeAgesAsDates() || r.takeAgesAsBound() {
		return nil
	}
	age := r.roles[Time]
	isRival := func(c *column) bool { return c.holdsAges() && c.rank(Entry) < usualName }
	if rival := first(r.best(Time, usualName, isRival)); rival != nil {
		doubt := r.doubt(plausible, "%s and %s could each hold the ages", age, rival)
		doubt.Taken = "they were taken from " + age.String()
		doubt.offer("to keep those", Time.flag(age))
		doubt.offer("to take the others", Time.flag(rival))
	}
	return nil
}

// marksStart reports whether the name speaks of the start of a life, as "Hours at install" does.
func (c *column) marksStart() bool {
	return c.rank(From) > noName && c.rank(To) == noName && !slices.Contains(c.words, "service") &&
		!slices.Contains(c.words, "since") || c.rank(Entry) > noName
}

// takeAgesAsDates looks at whether the numbers that were taken for ages are dates. If that is
// certain it takes them so, and reports true.
func (r *reader) takeAgesAsDates() bool {
	// So few ages may lie in the range of dates by chance.
	const fewestAlone, serialOf1990 = 4, 32874
	age := r.roles[Time]
	form := age.dateForm()
	if form == noDate {
		return false
	}
	start := first(r.unused(func(c *column) bool {
		return c.marksStart() && (c.dateForm() == form || c.holdsDates() && age.least >= serialOf1990)
	}))
	if start != nil && form == compactForm {
		r.roles[Time], r.roles[From], r.roles[To] = nil, start, age
		return true
	}
	if start == nil && (age.numbers < fewestAlone || form == serialForm && age.least < serialOf1990) {
		return false
	}
	doubt := r.doubt(plausible, "%s holds numbers such as %s, which may all be dates", age, age.example())
	doubt.Taken = "they were taken as ages"
	if start != nil {
		doubt.offer("if they are dates", From.flag(start), To.flag(age))
	} else {
		doubt.Text += ", and an age would then need a start date in --from-column"
	}
	doubt.offer("if they are ages", Time.flag(age))
	return false
}

// takeAgesAsBound looks at whether the ages are one end of an interval. If that is certain it
// takes them so, and reports true.
func (r *reader) takeAgesAsBound() bool {
	age := r.roles[Time]
	lower := first(r.best(Lower, telltaleName, (*column).holdsAges))
	upper := first(r.best(Upper, telltaleName, (*column).holdsAges))
	if upper == nil {
		upper = first(r.unused(func(c *column) bool { return c.holdsAges() && c.isSpanEnd(To) }))
	}
	other := cmp.Or(upper, lower)
	if other == nil || r.isSettled(Lower) || r.isSettled(Upper) {
		return false
	}
	lower, upper = cmp.Or(lower, age), cmp.Or(upper, age)
	isWeibullPlusPlus := age.keys[1] == "stateendtime" && upper == age
	if isWeibullPlusPlus || r.events.speaksOfIntervals() {
		r.roles[Time], r.roles[Lower], r.roles[Upper] = nil, lower, upper
		return true
	}
	doubt := r.doubt(plausible, "%s may hold an end of the interval in which a unit failed", other)
	doubt.Taken = "it was passed over"
	doubt.offer("if it does", Lower.flag(lower), Upper.flag(upper))
	doubt.offer("if the ages are exact", Time.flag(age))
	return false
}

// takeBounds takes two columns that are named as the ends of an interval.
func (r *reader) takeBounds() error {
	lower := r.best(Lower, telltaleName, mayHoldBounds)
	upper := r.best(Upper, telltaleName, mayHoldBounds)
	if lower == nil || upper == nil || lower[0] == upper[0] || r.isSettled(Lower) || r.isSettled(Upper) {
		return nil
	}
	return cmp.Or(r.take(Lower, lower), r.take(Upper, upper))
}

// takeDates takes two columns that are named as the dates of a life's start and end.
func (r *reader) takeDates() error {
	if r.isSettled(From) || r.isSettled(To) && !r.options.Register {
		return nil
	}
	isDated := func(c *column) bool {
		return c.holdsDates() || c.dateForm() == compactForm || c.mayHoldDates() && c.mentions(&dateWords)
	}
	starts := r.unused(func(c *column) bool {
		return isDated(c) && c.rank(From) > noName && c.rank(To) == noName
	})
	if starts == nil {
		starts = r.unused(func(c *column) bool { return isDated(c) && c.mentions(&madeWords) })
	}
	ends := r.unused(func(c *column) bool {
		isEnd := c.rank(To) > noName || c.rank(Time) >= usualName
		return (isDated(c) || c.filled == 0) && isEnd && !r.isSettled(To) && !slices.Contains(starts, c)
	})
	if dated := where(ends, isDated); dated != nil {
		ends = dated
	}
	if starts == nil || ends == nil && !r.options.Register {
		return nil
	}
	return cmp.Or(r.take(From, starts), r.take(To, ends))
}

// isSpanEnd reports whether the name is just that of a start (From) or of an end (To).
func (c *column) isSpanEnd(end Role) bool {
	const mostWords = 2 // as in "end time"
	named := c.rank(end) > noName || c.keys[1] == "tstart" && end == From || c.keys[1] == "tstop" && end == To
	return named && len(withoutUnit(c.words)) <= mostWords && c.mentions(&spanWords)
}

// takeSpan looks at two columns of numbers such as "start" and "end". They may be the ends of an
// interval, the ages between which a unit was watched, or two readings of a meter or a calendar.
func (r *reader) takeSpan() error {
	start := first(r.unused(func(c *column) bool { return c.holdsAges() && c.marksStart() }))
	end := first(r.unused(func(c *column) bool {
		return c.holdsAges() && c != start && (c.rank(To) > noName || c.isSpanEnd(To))
	}))
	if start == nil || end == nil || r.isSettled(Time) {
		return nil
	}
	isBare := start.isSpanEnd(From) && end.isSpanEnd(To) && !start.mayHoldDates()
	hasOpenEnds := start.filled < r.rows || end.filled < r.rows
	switch {
	case isBare && (r.events.speaksOfIntervals() || r.events.main == nil && hasOpenEnds):
		r.roles[Lower], r.roles[Upper] = start, end
	case isBare && r.events.main != nil && (end.keys[1] == "stop" || end.keys[1] == "tstop"):
		r.roles[Entry], r.roles[Time] = start, end // as R's survival package has them
	case start.rank(Entry) >= usualName && !start.isSpanEnd(From):
		r.roles[Time] = end
	default:
		doubt := Doubt{Text: fmt.Sprintf("%s and %s can be read in several ways", start, end)}
		doubt.offer("if they are dates or readings of a meter", From.flag(start), To.flag(end))
		doubt.offer("if the unit failed between these ages", Lower.flag(start), Upper.flag(end))
		doubt.offer("if it was watched between these ages", Entry.flag(start), Time.flag(end))
		return doubt
	}
	return nil
}

// takeLoneColumn takes the only column that is left, whatever it is called.
func (r *reader) takeLoneColumn() error {
	left := r.unused(anyContent)
	if len(left) != 1 || left[0].holdsDates() || len(r.columns) > 1 && r.table.Header != nil {
		return nil
	}
	r.roles[Time] = left[0]
	r.takeAgesAsDates()
	return nil
}

// askForAges returns the question for a file in which no ages were found.
func (r *reader) askForAges() error {
	// A column that has the name but not the numbers gets its rows reported.
	isMisfit := func(c *column) bool { return !c.holdsDates() && !r.isSettled(Time) }
	if misfits := r.best(Time, plainName, isMisfit); misfits != nil {
		return r.take(Time, misfits)
	}
	dated := r.unused((*column).holdsDates)
	doubt := chooseAmong(Time, r.unused((*column).holdsAges),
		"no column is named as ages or dates usually are, among "+listColumns(r.columns))
	if r.table.Header == nil {
		doubt.Text = "there is no header, such as time,event, to say which column holds the ages"
	}
	switch {
	case len(dated) > 1:
		for _, pair := range [][2]*column{{dated[0], dated[1]}, {dated[1], dated[0]}} {
			doubt.offer("if a life starts on "+pair[0].String(), From.flag(pair[0]), To.flag(pair[1]))
		}
	case len(dated) == 1:
		doubt.Text = fmt.Sprintf("%s holds dates, and an age needs two, named with --from-column "+
			"and --to-column; add the other date, or a column of ages", dated[0])
	case len(doubt.Choices) == 0:
		doubt.Text += fmt.Sprintf("; %s holds %s, so check the separator, or name a column with "+
			"--time-column", text.Quote(r.columns[0].name()), r.columns[0].example())
	}
	return doubt
}
