package records

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"mdptui/internal/analysis/records/sheet"
	"mdptui/internal/text"
)

const (
	// mostTallied is how many different values of a column are counted one by one. They are all
	// that a column of events is likely to have, and a fair sample of any other.
	mostTallied = 64
	// firstRows is how many rows are kept to be shown.
	firstRows = 40
)

// column is the profile of a column: its name, and what its cells look like.
type column struct {
	heading
	index     int
	reference string // what a flag takes for it

	tallies []tally        // the first different values, in order
	seen    map[string]int // the index of each in tallies
	varied  bool           // it has more values than that

	filled  int // the cells that are not missing
	numbers int
	amounts int  // ages that are more than a number, such as "14 months" or "950+"
	clocks  int  // those of the amounts that may be a time of day
	dates   int  // written as such, and not as a number
	dated   bool // see holdsDates
	// Of the numbers, these count the whole ones, and those that may stand for a date.
	whole       int
	dateNumbers [dateFormCount]int
	least       float64 // the least whole part of a number

	marks  sheet.Marks
	orders sheet.Orders
	units  []string // those written in the cells
}

// tally counts the cells that hold one value.
type tally struct {
	value       string
	count, line int
}

// profile makes the first pass over the rows.
func (r *reader) profile(ctx context.Context) error {
	r.nameColumns()
	_, err := r.table.Each(ctx, func(row sheet.Row) error {
		r.rows++
		cells := row.Cells[:min(len(row.Cells), len(r.columns))]
		for i, cell := range cells {
			if cell != "" {
				r.columns[i].observe(cell, row.Line)
			}
		}
		if r.rows <= firstRows {
			r.first = append(r.first, slices.Concat(cells, make([]string, len(r.columns)-len(cells))))
		}
		return nil
	})
	for _, c := range r.columns {
		for _, t := range c.tallies {
			c.weigh(t)
		}
		c.dated = c.dates > 0 && (2*c.dates > c.filled || all(c.tallies, isDateOrOpen))
	}
	if err == nil && r.rows == 0 {
		return errors.New("there are no records under the header")
	}
	return err
}

func (r *reader) nameColumns() {
	taken := map[string]bool{"": true, None: true}
	for i := range r.table.Width {
		name := sheet.Row{Cells: r.table.Header}.Cell(i)
		c := &column{heading: newHeading(name), index: i, reference: name, least: math.Inf(1)}
		if taken[strings.ToLower(name)] || text.Quote(name) != `"`+name+`"` {
			c.reference = strconv.Itoa(i + 1)
		}
		taken[strings.ToLower(name)] = true
		r.columns = append(r.columns, c)
		if name != "" {
			r.named = i + 1
		}
	}
}

// observe takes in a cell. One that is tallied is weighed only at the end, once for all its like.
func (c *column) observe(cell string, line int) {
	if c.varied {
		c.weigh(tally{cell, 1, line})
		return
	}
	if i, seen := c.seen[cell]; seen {
		c.tallies[i].count++
		return
	}
	if c.seen == nil {
		c.seen = map[string]int{}
	}
	c.seen[cell] = len(c.tallies)
	c.tallies = append(c.tallies, tally{cell, 1, line})
	c.varied = len(c.tallies) > mostTallied
}

func (c *column) weigh(t tally) {
	if sheet.IsMissing(t.value) {
		return
	}
	c.filled += t.count
	if sheet.IsNumber(t.value) {
		c.weighNumber(t)
		return
	}
	if c.orders.Weigh(t.value, t.line, t.count) {
		c.dates += t.count
		return
	}
	if written, isAge := splitAge(t.value); isAge {
		c.amounts += t.count
		hour, err := strconv.Atoi(written.number)
		if err == nil && hour < 24 && strings.Contains(t.value, ":") {
			c.clocks += t.count
		}
		c.marks.Weigh(written.number, t.line, t.count)
		if written.unit != "" && !slices.Contains(c.units, written.unit) {
			c.units = append(c.units, written.unit)
		}
	} else if sheet.IsNoDate(t.value) {
		c.filled -= t.count
	}
}

func (c *column) weighNumber(t tally) {
	c.numbers += t.count
	c.marks.Weigh(t.value, t.line, t.count)
	digits, value := 0, 0.0
	for ; digits < len(t.value) && t.value[digits] >= '0' && t.value[digits] <= '9'; digits++ {
		value = 10*value + float64(t.value[digits]-'0')
	}
	fraction := t.value[digits:]
	isWhole := fraction == "" || strings.Trim(fraction[1:], "0") == ""
	if isWhole {
		c.whole += t.count
	}
	if value == 0 && isWhole || value == endOfTime {
		c.dateNumbers[noDate] += t.count
		return
	}
	c.least = min(c.least, value)
	if form := dateFormOf(t.value, value, isWhole); form != noDate {
		c.dateNumbers[form] += t.count
	}
}

// holdsAges reports whether most cells can be read as ages.
func (c *column) holdsAges() bool { return 2*(c.numbers+c.amounts) > c.filled && !c.holdsClocks() }

// holdsClocks reports whether the cells are times of day, such as 12:30.
func (c *column) holdsClocks() bool { return c.clocks > c.numbers && c.clocks == c.amounts }

// codes returns the different values that were tallied, as codeOf gives them.
func (c *column) codes() []string {
	var codes []string
	for _, t := range c.tallies {
		if code := codeOf(t.value); !sheet.IsMissing(t.value) && !slices.Contains(codes, code) {
			codes = append(codes, code)
		}
	}
	return codes
}

// name is the header's, or else "column 3".
func (c *column) name() string {
	if c.text == "" {
		return "column " + strconv.Itoa(c.index+1)
	}
	return c.text
}

// String names the column in a message.
func (c *column) String() string {
	if c.text == "" {
		return c.name()
	}
	return text.Quote(c.text)
}

// of returns the column's cell in a row. A nil column has empty cells.
func (c *column) of(row sheet.Row) string {
	if c == nil {
		return ""
	}
	return row.Cell(c.index)
}

// example returns the column's first value, in quotes.
func (c *column) example() string {
	if len(c.tallies) == 0 {
		return "nothing"
	}
	return text.Quote(c.tallies[0].value)
}
