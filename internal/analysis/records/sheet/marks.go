package sheet

import (
	"strconv"
	"strings"
)

// Marks gathers what some cells show of their decimal mark. The zero value has seen none.
type Marks struct {
	// Point and Comma count the cells that can be read only with that decimal mark.
	Point, Comma int
	// Unclear is a cell that can be read with either, such as 54.700, and Line is its line.
	Unclear string
	Line    int
	// Unrounded says that one such cell does not end in 0.
	Unrounded bool

	mostUnclear int // the largest number before the mark in such a cell
	hundreds    int // the first whole number of three digits
}

// Weigh takes in a number that is written in count cells, of which one is on the line.
func (m *Marks) Weigh(number string, line, count int) {
	number = bare(number)
	point, comma := strings.LastIndexByte(number, '.'), strings.LastIndexByte(number, ',')
	last := max(point, comma)
	if last < 0 {
		if len(number) == 3 && m.hundreds == 0 {
			m.hundreds, _ = strconv.Atoi(number)
		}
		return
	}
	mark := number[last : last+1]
	mayGroup := min(point, comma) < 0 && isGrouped(number, mark)
	switch {
	case mayGroup && strings.Count(number, mark) == 1:
		whole, _ := strconv.Atoi(number[:last])
		m.Add(Marks{Unclear: number, Line: line, mostUnclear: whole,
			Unrounded: !strings.HasSuffix(number, "0")})
	case mayGroup == (mark == ","):
		m.Point += count
	default:
		m.Comma += count
	}
}

// Add takes in what other cells showed.
func (m *Marks) Add(other Marks) {
	m.Point += other.Point
	m.Comma += other.Comma
	m.Unrounded = m.Unrounded || other.Unrounded
	m.mostUnclear = max(m.mostUnclear, other.mostUnclear)
	if m.hundreds == 0 {
		m.hundreds = other.hundreds
	}
	if other.Unclear != "" && (m.Unclear == "" || other.Line < m.Line) {
		m.Unclear, m.Line = other.Unclear, other.Line
	}
}

// Certainty is how far a file settles a question.
type Certainty int

// The degrees of certainty.
const (
	Certain   Certainty = iota
	Likely              // another answer is plausible
	Undecided           // no answer is to be preferred
)

// Decimal returns the decimal mark that the cells show, in a table of this layout.
func (m Marks) Decimal(t *Table) (Decimal, Certainty) {
	// Beside a plain 900, the values 1.200 and 2.500 are more likely thousands.
	const ratio = 5
	besideHundreds := m.hundreds > ratio*(m.mostUnclear+1)
	unclearComma := strings.Contains(m.Unclear, ",")
	separator := t.Separator
	if t.Width == 1 && separator != Cells {
		separator = Tab // which says nothing of the mark either
	}
	switch {
	case m.Comma > m.Point:
		return DecimalComma, Certain
	case m.Point > 0 || m.Unclear == "":
		return DecimalPoint, Certain
	case besideHundreds:
		return DecimalPoint, Undecided
	case separator == Semicolon && unclearComma && m.Unrounded:
		return DecimalComma, Certain
	case separator == Semicolon && unclearComma:
		return DecimalComma, Likely
	case separator == Semicolon || unclearComma:
		return DecimalPoint, Undecided
	case (separator == Comma || separator.IsBlank()) && m.Unrounded:
		return DecimalPoint, Certain
	}
	return DecimalPoint, Likely
}
