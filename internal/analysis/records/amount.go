package records

import (
	"fmt"
	"strconv"
	"strings"

	"mdptui/internal/analysis/records/sheet"
	"mdptui/internal/model/units"
	"mdptui/internal/text"
)

// Ages outside these limits are taken for mistakes.
const leastAge, greatestAge = 1e-25, 1e25

// writtenAge is a cell of ages, taken apart.
type writtenAge struct {
	number string
	lower  string // the first number of a range
	unit   string // as units.UsualName calls it; it may be empty
	// hours is what the minutes and seconds of a meter's reading add to the number.
	hours float64
	// mark is what the cell says of the outcome, as "950+" says that the unit still runs.
	mark Outcome
}

// splitAge takes apart a number, "14 months", "950+", ">950", "<100", "100-200" or "1234:30".
func splitAge(cell string) (w writtenAge, isAge bool) {
	if sheet.IsNumber(cell) {
		return writtenAge{number: cell}, true
	}
	if cell == "" || len(cell) > longestPhrase || cell[0] >= 'A' && cell[0] <= 'z' {
		return w, false
	}
	cell = text.PlainSymbols(cell)
	if rest, found := strings.CutPrefix(cell, ">"); found {
		cell, w.mark = strings.TrimLeft(rest, "= "), Running
	} else if rest, found := strings.CutPrefix(cell, "<"); found {
		cell, w.mark = strings.TrimLeft(rest, "= "), FailedBefore
	} else if rest, found := strings.CutSuffix(cell, "+"); found {
		cell, w.mark = strings.TrimSpace(rest), Running
	} else if lower, rest, found := strings.Cut(cell, "-"); found {
		cell, w.lower, w.mark = strings.TrimSpace(rest), strings.TrimSpace(lower), FailedBetween
	} else if hours, rest, found := strings.Cut(cell, ":"); found {
		return splitMeterReading(hours, rest)
	}
	number, suffix := sheet.CutAmount(cell)
	w.number, w.unit = number, units.UsualName(sheet.Fold(suffix))
	hasLower := w.mark != FailedBetween || sheet.IsNumber(w.lower)
	return w, number != "" && (suffix == "" || w.unit != "") && hasLower
}

// splitMeterReading reads the hours, and the minutes with any seconds, of "1234:30:00".
func splitMeterReading(hours, rest string) (w writtenAge, isAge bool) {
	w = writtenAge{number: hours, unit: units.Hour.String()}
	share := 1.0
	for part := range strings.SplitSeq(rest, ":") {
		sixtieths, err := strconv.ParseUint(part, 10, 8)
		if err != nil || len(part) != 2 || sixtieths >= 60 {
			return w, false
		}
		share /= 60
		w.hours += share * float64(sixtieths)
	}
	return w, sheet.IsNumber(hours)
}

// amount reads a number that cannot be negative.
func (a *ages) amount(number string) (float64, error) {
	x, err := a.decimal.Parse(number)
	switch {
	case err != nil:
		return 0, err
	case x < 0:
		return 0, fmt.Errorf("%s is negative; give 0 or more", text.Quote(number))
	case x > greatestAge || x > 0 && x < leastAge:
		return 0, fmt.Errorf("%s is outside the limits of 1e-25 and 1e25", text.Quote(number))
	}
	return x + 0, nil // the sum turns -0 into 0
}

// ageIn reads a column's cell as an age, in the unit of all the ages. The span has the Lower,
// the Time and the mark of a cell such as "100-200".
func (r *reader) ageIn(c *column, row sheet.Row) (span, error) {
	cell := c.of(row)
	w, isAge := splitAge(cell)
	if !isAge {
		w = writtenAge{number: cell} // for the error that says what is wrong with it
	}
	s := span{mark: w.mark}
	var err error
	s.Time, err = r.ages.amount(w.number)
	if err == nil && w.lower != "" {
		s.Lower, err = r.ages.amount(w.lower)
	}
	if err != nil {
		return s, fmt.Errorf("%s: %w", c, err)
	}
	s.Time += w.hours
	unit, err := r.unitOf(c, w, row)
	if err != nil || unit == r.ages.unit || unit == "" {
		return s, err
	}
	from, to := units.Named(unit), units.Named(r.ages.unit)
	if (!from.Known() || !to.Known()) && unit != c.unit { // names that differ have their own doubt
		return s, fmt.Errorf("%s: %s is in %s, and other ages are in %s; give all in one unit",
			c, text.Quote(cell), unit, r.ages.unit)
	}
	s.Time, s.Lower = units.Convert(s.Time, from, to), units.Convert(s.Lower, from, to)
	return s, nil
}

// unitOf returns the unit of a cell: its own, or else its row's, or else its column's.
func (r *reader) unitOf(c *column, w writtenAge, row sheet.Row) (string, error) {
	ofRows := r.roles[Unit]
	switch {
	case w.unit != "":
		return w.unit, nil
	case c.unit == "" && ofRows == nil && len(c.units) > 1:
		return "", fmt.Errorf("%s: %s has no unit, among ages in %s; give it one",
			c, text.Quote(w.number), text.List(c.units, "and"))
	case c.unit != "" && c != r.lastAge() || ofRows == nil:
		return c.unit, nil
	}
	unit := units.UsualName(codeOf(ofRows.of(row)))
	if unit == "" {
		return "", fmt.Errorf("%s: %s is not a unit of time; write one such as hours or years",
			ofRows, text.Quote(ofRows.of(row)))
	}
	return unit, nil
}
