package records

import (
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"mdptui/internal/text"
)

// role is what a column holds.
type role int

const (
	timeRole role = iota
	eventRole
	censoredRole
	entryRole
	countRole
	roles
)

// usualNames lists each role's names without spaces, its own first.
var usualNames = [roles][]string{
	strings.Fields("time age hours t life lifetime duration ttf timetofailure failuretime failureage ageatfailure exit exitage " +
		"years months weeks days cycles miles km mileage hrs operatinghours runninghours runhours runtime operatingtime timeinservice times temps"),
	strings.Fields("event status failed failure state fail events observed outcome result fs fors delta eventtype isfailure"),
	strings.Fields("censored censor censoring cens suspended suspension rightcensored iscensored running"),
	strings.Fields("entry entryage ageatentry entrytime start startage truncation lefttruncation truncated entered"),
	strings.Fields("count n quantity qty number units frequency freq counts numberinstate numberofunits"),
}

var separators = map[rune]string{',': "comma", ';': "semicolon", '\t': "tab", '|': "bar"}

// table is where a file's records are, and which column is which.
type table struct {
	header    []string // nil if there is none
	separator rune
	width     int
	body      string
	firstLine int // the lines before the body
	columns   [roles]int
}

func (t *table) name(r role) string {
	if t.header == nil {
		return "column " + strconv.Itoa(t.columns[r]+1)
	}
	return text.Quote(t.header[t.columns[r]])
}

func newReader(content string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(content))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.ReuseRecord = separator, -1, true, true
	reader.TrimLeadingSpace = separator != '\t'
	return reader
}

func trim(cells []string) {
	for i, cell := range cells {
		if cell != "" && cell[0]-'!' < 94 && cell[len(cell)-1]-'!' < 94 { // both ends are visible ASCII
			continue
		}
		cells[i] = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
	}
}

// unitSuffix matches the unit in a header such as "Age (years)" or "time_h".
var unitSuffix = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\s*[(\[].*$|[ _,/]+(in[ _])?(h|hr|hrs|hours|y|yr|yrs|years|months|weeks|days|d|cycles|km|miles)$`)
})

// rank is 2 for a role's own name, 1 for another usual one, and otherwise 0.
func rank(header string, r role) int {
	header = strings.ToLower(norm.NFKC.String(header))
	for _, name := range []string{header, unitSuffix().ReplaceAllString(header, "")} {
		name = strings.Map(func(c rune) rune {
			if unicode.IsLetter(c) || unicode.IsDigit(c) {
				return c
			}
			return -1
		}, name)
		if i := slices.Index(usualNames[r], name); i >= 0 {
			return 2 - min(i, 1)
		}
	}
	return 0
}

// findTable looks for the header: the row, under any separator, that names the most roles and is followed by data.
func findTable(content string, options Options) (*table, error) {
	given := [roles]string{options.Time, options.Event, options.Censored, options.Entry, options.Count}
	var best *table
	bestPoints := 0
	for _, separator := range []rune{';', '\t', ',', '|'} {
		if found, points := findHeader(content, separator, given); points > bestPoints {
			best, bestPoints = found, points
		}
	}
	if best == nil {
		return nil, errors.New("there are no records; give a header such as time,event and a row for each unit")
	}
	return best, best.assignColumns(given)
}

// findHeader returns the table under one separator. Its points go to known
// names first, then to rows as wide as their header.
func findHeader(content string, separator rune, given [roles]string) (best *table, points int) {
	reader := newReader(content, separator)
	reader.ReuseRecord = false
	var above *table
	for range 100 {
		start := reader.InputOffset()
		cells, err := reader.Read()
		if err != nil {
			break
		}
		if trim(cells); strings.Join(cells, "") == "" {
			continue
		}
		if !slices.ContainsFunc(cells, looksNumeric) || score(cells, given) > 0 {
			if best != nil && (!namesTime(cells, given[timeRole]) || slices.ContainsFunc(cells, looksNumeric)) {
				continue
			}
			if above == nil || score(cells, given) >= score(above.header, given) && (len(cells) > 1 || len(above.header) == 1) {
				above = below(content, reader.InputOffset(), cells, separator)
			}
			continue
		}
		if above == nil && best != nil && len(cells) == 1 {
			break
		}
		if above == nil && best == nil {
			above = below(content, start, nil, separator)
			above.width = len(cells)
		}
		if above != nil {
			best, points = above, 1+100*score(above.header, given)
			if len(cells) == above.width || len(cells) > 1 && above.width > 1 {
				points += min(above.width, 50)
			}
		}
		// A lone number, as in "Year;2019", may belong to a title above the real header.
		above = nil
		if namesTime(best.header, given[timeRole]) || slices.ContainsFunc(cells[slices.IndexFunc(cells, looksNumeric)+1:], looksNumeric) {
			break
		}
	}
	if above != nil && 100*score(above.header, given) > points {
		return above, 100 * score(above.header, given)
	}
	return best, points
}

func namesTime(cells []string, given string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		return cell != "" && !looksNumeric(cell) && (strings.EqualFold(cell, given) || rank(cell, timeRole) > 0)
	})
}

func below(content string, offset int64, header []string, separator rune) *table {
	return &table{header: header, separator: separator, width: len(header), body: content[offset:], firstLine: strings.Count(content[:offset], "\n")}
}

// score counts the roles that a row names.
func score(cells []string, given [roles]string) (count int) {
	for r := range roles {
		if slices.ContainsFunc(cells, func(cell string) bool {
			if looksNumeric(cell) || cell == "" {
				return false
			}
			_, isWord := statusWords[strings.ToLower(cell)] // a status, unless the row has no number
			return strings.EqualFold(cell, given[r]) || rank(cell, r) > 0 && (!slices.ContainsFunc(cells, looksNumeric) || !isWord && r == timeRole && rank(cell, r) == 2)
		}) {
			count++
		}
	}
	return count
}

func (t *table) assignColumns(given [roles]string) (err error) {
	for r := range roles {
		if t.columns[r] = -1; given[r] != "" && given[r] != "none" {
			if t.columns[r], err = t.lookUp(given[r]); err != nil {
				return fmt.Errorf("--%s-column: %w", usualNames[r][0], err)
			}
		}
	}
	for r := range roles {
		statusGiven := (r == eventRole || r == censoredRole) && given[eventRole]+given[censoredRole] != ""
		if given[r] == "" && !statusGiven {
			if t.columns[r], err = t.guess(r); err != nil {
				return err
			}
		}
	}
	switch {
	case t.columns[timeRole] >= 0:
	case t.width == 1:
		t.columns[timeRole] = 0
	case t.header == nil:
		return errors.New("there is no header; add one such as time,event, or number the columns with --time-column and --event-column")
	default:
		return fmt.Errorf("no column is named time, age or hours among %s; name it with --time-column", text.Quote(strings.Join(t.header, ", ")))
	}
	return nil
}

func (t *table) lookUp(column string) (int, error) {
	if i := slices.IndexFunc(t.header, func(name string) bool { return strings.EqualFold(name, strings.TrimSpace(column)) }); i >= 0 {
		return i, nil
	}
	if n, err := strconv.Atoi(column); err == nil && n >= 1 && n <= t.width {
		return n - 1, nil
	}
	if t.header == nil {
		return -1, fmt.Errorf("the file has no header; give a number from 1 to %d", t.width)
	}
	return -1, fmt.Errorf("there is no column %s; %s", text.Quote(column), text.Suggest(column, t.header))
}

func (t *table) guess(r role) (int, error) {
	for level := 2; level > 0; level-- {
		found := -1
		for i, name := range t.header {
			if rank(name, r) != level || slices.Contains(t.columns[:], i) {
				continue
			}
			if found >= 0 {
				return -1, fmt.Errorf("both %s and %s could be the %s column; choose with --%[3]s-column", text.Quote(t.header[found]), text.Quote(name), usualNames[r][0])
			}
			found = i
		}
		if found >= 0 {
			return found, nil
		}
	}
	return -1, nil
}
