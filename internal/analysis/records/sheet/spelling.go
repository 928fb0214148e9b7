package sheet

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// writtenDate is the parts of a date, before its order is known.
type writtenDate struct {
	numbers [3]datePart
	count   int     // of the numbers
	month   int     // 1 to 12 if it is written as a word, and otherwise 0
	clock   float64 // the time of day, as a share of a day; a time zone may move it out of [0, 1)
}

// datePart is a number in a date.
type datePart struct{ value, digits int }

// monthNames holds each month's names in English, French, German and Spanish. The first three
// letters of a name or more will do, where they fit one month.
//
//nolint:misspell // The words are in four languages.
var monthNames = [12][]string{
	{"january", "janvier", "januar", "janner", "enero"},
	{"february", "fevrier", "februar", "febrero"},
	{"march", "mars", "marz", "maerz", "mrz", "marzo"},
	{"april", "avril", "abril"},
	{"may", "mai", "mayo"},
	{"june", "juin", "juni", "junio"},
	{"july", "juillet", "juli", "julio"},
	{"august", "aout", "agosto"},
	{"september", "septembre", "septiembre", "setiembre"},
	{"october", "octobre", "oktober", "octubre"},
	{"november", "novembre", "noviembre"},
	{"december", "decembre", "dezember", "diciembre"},
}

// fillerWords may stand in a date, and say nothing more: weekdays, and the like of "of" and "th".
const fillerWords = " of the at de del le a um er st nd rd th t 年 月 日" +
	" monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur fri sat sun" +
	" lundi mardi mercredi jeudi vendredi samedi dimanche" +
	" montag dienstag mittwoch donnerstag freitag samstag sonntag mo di mi do fr sa so" +
	" lunes martes miercoles jueves viernes sabado domingo "

// monthNamed returns the month, from 1, that a folded word names, or else 0.
func monthNamed(word string) int {
	found := 0
	for i, names := range monthNames {
		fits := func(name string) bool { return len(word) >= 3 && strings.HasPrefix(name, word) }
		if slices.ContainsFunc(names, fits) {
			if found != 0 {
				return 0
			}
			found = i + 1
		}
	}
	return found
}

// splitDate takes a cell apart, and reports whether it has the form of a date.
func splitDate(cell string) (w writtenDate, isDate bool) {
	if len(cell) < len("1/1/19") || len(cell) > longestDate {
		return w, false
	}
	if w.takeThreeNumbers(cell) {
		return w, true
	}
	w = writtenDate{}
	if !strings.ContainsFunc(cell, unicode.IsDigit) {
		return w, false
	}
	if day, clock, isCompact := strings.Cut(cell, "T"); isCompact && isDigits(day) {
		cell = expandCompact(day, clock)
	}
	rest, clock, isClock := cutClock(Fold(strings.Trim(cell, `="'`)))
	if !isClock || IsNumber(rest) {
		return w, false
	}
	w.clock = clock
	for rest != "" {
		rest, isDate = w.takePart(rest)
		if !isDate {
			return w, false
		}
	}
	if w.count == 1 && w.month != 0 {
		// "Mar-18" is how spreadsheets write a month, but "29-Mar" and "Mar 29" lack their year.
		return w, w.numbers[0].digits == 4 || !startsWithNumber(cell) && strings.Contains(cell, "-")
	}
	return w, w.count == 3 && w.month == 0 || w.count == 2
}

// takeThreeNumbers is the quick way for the commonest dates, such as 2018-03-29 and 29/03/2018.
func (w *writtenDate) takeThreeNumbers(cell string) bool {
	for i := range len(cell) {
		part := &w.numbers[w.count]
		switch c := cell[i]; {
		case isDigit(c):
			*part = datePart{10*part.value + int(c-'0'), part.digits + 1}
		case (c == '-' || c == '/' || c == '.') && w.count < 2:
			w.count++
		default:
			return false
		}
	}
	w.count++
	return !slices.ContainsFunc(w.numbers[:], func(part datePart) bool {
		return part.digits == 0 || part.digits == 3 || part.digits > 4
	})
}

// expandCompact puts the usual marks into the two halves of 20180329T143000.
func expandCompact(day, clock string) string {
	if len(day) != len("20180329") || len(clock) < len("1430") {
		return ""
	}
	if isDigits(clock[:4]) {
		seconds := clock[4:]
		if startsWithNumber(seconds) {
			seconds = ":" + seconds
		}
		clock = clock[:2] + ":" + clock[2:4] + seconds
	}
	return day[:4] + "-" + day[4:6] + "-" + day[6:] + " " + clock
}

// takePart takes a number, a word or a mark off the text, and reports whether a date may hold it.
func (w *writtenDate) takePart(s string) (rest string, fits bool) {
	if digits := leadingDigits(s); digits > 0 {
		if w.count == len(w.numbers) || digits > 4 || digits == 3 {
			return "", false
		}
		value, _ := strconv.Atoi(s[:digits])
		w.numbers[w.count] = datePart{value, digits}
		w.count++
		return s[digits:], true
	}
	if strings.IndexByte("-/., :", s[0]) >= 0 {
		return s[1:], true
	}
	rest = strings.TrimLeftFunc(s, unicode.IsLetter)
	word := s[:len(s)-len(rest)]
	if month := monthNamed(word); month != 0 && w.month == 0 {
		w.month = month
		return rest, true
	}
	return rest, word != "" && strings.Contains(fillerWords, " "+word+" ")
}

func leadingDigits(s string) (count int) {
	for count < len(s) && isDigit(s[count]) {
		count++
	}
	return count
}

// cutClock takes the time of day, if there is one, off the end of a folded date.
// It reports false for a time that cannot be read.
func cutClock(s string) (date string, clock float64, ok bool) {
	start := clockStart(s)
	if start < 0 {
		return s, 0, true
	}
	date, s = s[:start], s[start:]
	hours := 0.0
	for _, unit := range [...]float64{1, 1. / 60, 1. / 3600} {
		end := len(s) - len(strings.TrimLeft(s, "0123456789.,"))
		part, err := strconv.ParseFloat(strings.Replace(s[:end], ",", ".", 1), 64)
		if err != nil || part > 60 {
			return "", 0, false
		}
		hours, s = hours+part*unit, s[end:]
		if !strings.HasPrefix(s, ":") && !strings.HasPrefix(s, "h") || !startsWithNumber(s[1:]) {
			break
		}
		s = s[1:]
	}
	if hours > 24 {
		return "", 0, false
	}
	if year := s[max(len(s)-len(" 2018"), 0):]; strings.HasPrefix(year, " ") && isDigits(year[1:]) {
		date, s = date+year, strings.TrimSuffix(s, year) // as in "Mar 29 14:30:00 2018"
	}
	hours, ok = applyClockSuffix(hours, s)
	return date, hours / 24, ok
}

// clockStart returns where a time such as 14:30 or 14h30 starts, or -1.
func clockStart(s string) int {
	for i := 1; i < len(s)-1; i++ {
		if s[i] != ':' && s[i] != 'h' || !isDigit(s[i+1]) {
			continue
		}
		// In 29MAR2018:14:30, the first colon follows the year.
		start := len(strings.TrimRight(s[:i], "0123456789"))
		if digits := i - start; digits == 1 || digits == 2 {
			return start
		}
	}
	return -1
}

// applyClockSuffix corrects the hours for a following "pm" or time zone.
func applyClockSuffix(hours float64, suffix string) (float64, bool) {
	suffix = strings.ReplaceAll(strings.ReplaceAll(suffix, ".", ""), " ", "")
	if half := suffix[:min(len(suffix), 2)]; half == "am" || half == "pm" {
		if hours >= 12 {
			hours -= 12
		}
		if half == "pm" {
			hours += 12
		}
		suffix = suffix[2:]
	}
	// A zone's name is passed over: the dates of a file share it, but for an hour in summer.
	const longestZone = len("cest")
	offset := strings.TrimLeftFunc(suffix, unicode.IsLetter)
	if offset == "" {
		return hours, len(suffix) <= longestZone
	}
	for _, layout := range []string{"-07:00", "-0700", "-07"} {
		if zoned, err := time.Parse(layout, offset); err == nil {
			_, seconds := zoned.Zone()
			return hours - float64(seconds)/3600, true
		}
	}
	return 0, false
}

// needsOrder reports whether the day, the month and the year cannot be told by their form.
func (w writtenDate) needsOrder() bool { return w.count == 3 && w.numbers[0].digits <= 2 }

func (w writtenDate) hasShortYear() bool { return w.numbers[2].digits <= 2 }

// year returns the year that a part stands for, or 0. Two digits name the latest year that ends
// in them, up to the next one.
func (p datePart) year() int {
	switch p.digits {
	case 4:
		return p.value
	case 2:
		next := time.Now().Year() + 1
		return next - (next-p.value)%100
	}
	return 0
}

// in returns the date in an order, and whether the calendar has it.
func (w writtenDate) in(order Order) (Date, bool) {
	a, b, c := w.numbers[0], w.numbers[1], w.numbers[2]
	var year, month, day int
	switch {
	case w.count == 1: // Mar 2018
		return wholeMonth(a.year(), w.month)
	case w.month != 0 && a.digits == 4: // 2018 Mar 29
		year, month, day = a.year(), w.month, b.value
	case w.month != 0: // 29 Mar 2018, or Mar 29, 2018
		year, month, day = b.year(), w.month, a.value
	case w.count == 2 && a.digits == 4 && b.digits == 2: // 2018-03
		return wholeMonth(a.value, b.value)
	case w.count == 2: // 03/2018
		date, exists := wholeMonth(b.value, a.value)
		return date, exists && a.digits <= 2
	case a.digits == 4 || order == YearFirst:
		year, month, day = a.year(), b.value, c.value
	case order == MonthFirst:
		year, month, day = c.year(), a.value, b.value
	default:
		year, month, day = c.year(), b.value, a.value
	}
	start, exists := dayOf(year, month, day)
	return Date{Day: start + w.clock}, exists
}
