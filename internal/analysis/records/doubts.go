package records

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mdptui/internal/text"
)

// doubts gathers signs that the columns were guessed wrongly, in ways that would still give a fit.
type doubts struct {
	table     *table
	options   Options
	rows      int
	hasStatus bool
	columns   []statusSigns
	numbered  int // rows whose count is their own number
}

// statusSigns counts the cells of a column that could say whether a unit failed.
type statusSigns struct{ readable, worded, blank int }

func newDoubts(t *table, options Options) *doubts {
	return &doubts{table: t, options: options, columns: make([]statusSigns, t.width),
		hasStatus: t.columns[eventRole] >= 0 || t.columns[censoredRole] >= 0 || options.Event+options.Censored != ""}
}

func (d *doubts) weigh(cells []string) {
	if d.rows++; d.numbered == d.rows-1 && d.table.cell(cells, countRole) == strconv.Itoa(d.rows) {
		d.numbered++
	}
	for i := 0; i < d.table.width && !d.hasStatus; i++ {
		switch signs := &d.columns[i]; {
		case slices.Contains(d.table.columns[:], i):
		case i >= len(cells) || cells[i] == "":
			signs.blank++
		case signs.readable+signs.blank < d.rows-1 && d.rows > 1000 && signs.worded == 0: // plainly something else
		default:
			if _, err := (style{comma: strings.Contains(cells[i], ",")}).failed(cells[i], false); err == nil {
				if signs.readable++; len(cells[i]) > 1 && !looksNumeric(cells[i]) {
					signs.worded++
				}
			}
		}
	}
}

// question returns what the user has to settle, if anything.
func (d *doubts) question() error {
	t := d.table
	named := func(i int, names ...string) bool {
		return i >= 0 && t.header != nil && slices.Contains(names, strings.ToLower(t.header[i]))
	}
	for i, signs := range d.columns {
		if signs.readable > 0 && (signs.readable+signs.blank == d.rows || 10*signs.worded >= d.rows) {
			return fmt.Errorf("column %d may tell failures from units still running; name it with --event-column or --censored-column, or give --event-column none", i+1)
		}
		if named(i, "failures", "suspensions") && t.columns[countRole] < 0 && d.options.Count == "" && !slices.Contains(t.columns[:], i) {
			return fmt.Errorf("%s may count units; name it with --count-column, with failures and units still running in rows of their own, or give --count-column none", text.Quote(t.header[i]))
		}
	}
	if d.numbered == d.rows && d.rows > 3 && d.options.Count == "" && !named(t.columns[countRole], "count") {
		return fmt.Errorf("%s runs 1, 2, 3, so it may number the rows; give --count-column none, or name it with --count-column if it counts units", t.name(countRole))
	}
	if named(t.columns[timeRole], "duration") && named(t.columns[entryRole], "start") && d.options.Time+d.options.Entry == "" {
		return fmt.Errorf("%s may be counted from %s, but the fit needs the age at the end; name a column that holds it with --time-column, or give --entry-column none", t.name(timeRole), t.name(entryRole))
	}
	return nil
}

var summaryLabels = []string{"total", "totals", "grand total", "sum", "average", "mean"}

// isSummary reports whether a row starts with the label of a spreadsheet's total.
func isSummary(cells []string) bool {
	first := strings.TrimSuffix(cells[0], ":")
	return first != "" && first[0] >= 'A' && slices.ContainsFunc(summaryLabels, func(label string) bool { return strings.EqualFold(first, label) })
}
