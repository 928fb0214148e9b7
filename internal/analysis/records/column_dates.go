package records

import (
	"time"

	"mdptui/internal/analysis/records/sheet"
)

// dateForm is a way in which a number may stand for a date.
type dateForm int

const (
	noDate      dateForm = iota // also the 0 or 99991231 that stands where there is none
	yearForm                    // 2018
	serialForm                  // 43188, as spreadsheets count days
	compactForm                 // 20180329
	dateFormCount
)

const endOfTime = 99991231

// dateFormOf returns how a number, of this whole part, may stand for a date of a unit's life.
func dateFormOf(number string, wholePart float64, isWhole bool) dateForm {
	const (
		firstYear, lastYear     = 1900, 2100
		firstSerial, lastSerial = 18264, 60000 // from 1950 to 2064
		firstCompact            = 19000101
	)
	switch {
	case isWhole && wholePart >= firstYear && wholePart <= lastYear:
		return yearForm
	case wholePart >= firstSerial && wholePart <= lastSerial:
		return serialForm
	case isWhole && wholePart >= firstCompact:
		if date, isDate := sheet.NumericDate(number); isDate && date.Day <= today().Day+365 {
			return compactForm
		}
	}
	return noDate
}

func today() sheet.Date { return sheet.DateOf(time.Now()) }

// dateForm returns the form in which all the column's numbers may be dates, or noDate.
func (c *column) dateForm() dateForm {
	for form := yearForm; form < dateFormCount; form++ {
		if count := c.dateNumbers[form]; count > 0 && count+c.dateNumbers[noDate] == c.numbers {
			return form
		}
	}
	return noDate
}

func isDateOrOpen(t tally) bool { return sheet.IsDate(t.value) || isOpen(t.value) }

// holdsDates reports whether most cells are written as dates, leaving aside "still running".
func (c *column) holdsDates() bool { return c.dated }

// mayHoldDates reports whether the cells are dates, or numbers that may stand for dates.
func (c *column) mayHoldDates() bool {
	return c.holdsDates() || c.dateForm() != noDate && 2*(c.dates+c.numbers) > c.filled
}
