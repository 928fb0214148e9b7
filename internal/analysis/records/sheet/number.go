package sheet

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"mdptui/internal/model/units"
	"mdptui/internal/text"
)

// longestNumber is the most bytes that a cell may have and still be tried as a number.
const longestNumber = 400

// Decimal is the mark before a number's fraction. The other mark may set thousands apart.
type Decimal int

// The decimal marks.
const (
	DecimalPoint Decimal = iota
	DecimalComma
)

func (d Decimal) String() string { return [...]string{"point", "comma"}[d] }

// Parse reads a finite number. Its errors name the cell and the cure.
func (d Decimal) Parse(cell string) (float64, error) {
	decimal, thousands := ".", ","
	if d == DecimalComma {
		decimal, thousands = ",", "."
	}
	if cell == "" {
		return 0, errors.New("it is empty; fill it in or remove the row")
	}
	if len(cell) == 1 && isDigit(cell[0]) {
		return float64(cell[0] - '0'), nil
	}
	if !IsNumber(cell) {
		return 0, notANumber(cell)
	}
	number := bare(cell)
	if strings.Contains(number, thousands) {
		whole, _, _ := strings.Cut(number, decimal)
		if !isGrouped(whole, thousands) || strings.Contains(number[len(whole):], thousands) {
			return 0, fmt.Errorf("%s does not use the decimal mark %q as the rest of the file does",
				text.Quote(cell), decimal)
		}
		number = strings.ReplaceAll(number, thousands, "")
	}
	x, err := strconv.ParseFloat(strings.Replace(number, decimal, ".", 1), 64)
	if err != nil {
		return 0, notANumber(cell)
	}
	return x, nil
}

func notANumber(cell string) error {
	return fmt.Errorf("%s is not a number; mend it or remove the row", text.Quote(cell))
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isDigits(s string) bool {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return s != ""
}

// isPlain reports whether a cell holds only digits, points and commas, as nearly all numbers do.
func isPlain(cell string) bool {
	for i := range len(cell) {
		if c := cell[i]; !isDigit(c) && c != '.' && c != ',' {
			return false
		}
	}
	return true
}

// bare removes what spreadsheets put around a number to keep it as text, and the spaces or
// apostrophes between its thousands.
func bare(cell string) string {
	if isPlain(cell) {
		return cell
	}
	cell = strings.Trim(strings.TrimPrefix(narrow(text.PlainSymbols(cell)), "="), `"' `)
	whole, _, _ := strings.Cut(strings.ReplaceAll(cell, ",", "."), ".")
	for _, mark := range []string{" ", "'", "’"} {
		if isGrouped(whole, mark) {
			return strings.ReplaceAll(cell, mark, "")
		}
	}
	return cell
}

// narrow replaces the full-width digits and signs of East Asian keyboards by those of ASCII.
func narrow(cell string) string {
	return strings.Map(func(r rune) rune {
		if r >= '！' && r <= '～' {
			return r - '！' + '!'
		}
		return r
	}, cell)
}

// isGrouped reports whether a mark splits a whole number into thousands: as in 1,234,567, or as
// in the Indian 12,34,567.
func isGrouped(number, mark string) bool {
	first, rest, more := strings.Cut(strings.TrimLeft(number, "+-"), mark)
	if !more || len(first) > 3 || !isDigits(first) || first[0] == '0' {
		return false
	}
	for more {
		var group string
		group, rest, more = strings.Cut(rest, mark)
		isLakh := len(group) == 2 && more && mark == "," && len(first) <= 2
		if !isDigits(group) || len(group) != 3 && !isLakh {
			return false
		}
	}
	return true
}

// IsNumber reports whether a cell is written as a number, with either decimal mark.
func IsNumber(cell string) bool {
	if cell == "" || len(cell) > longestNumber || isASCIILetter(cell[0]) {
		return false
	}
	if !isPlain(cell) {
		if startsAsDate(cell) {
			return false
		}
		cell = strings.TrimLeft(bare(cell), "+-")
		if exponent := strings.IndexAny(cell, "eE"); exponent >= 0 {
			if !isDigits(strings.TrimLeft(cell[exponent+1:], "+-")) {
				return false
			}
			cell = cell[:exponent]
		}
		if cell == "" || !isPlain(cell) {
			return false
		}
	}
	first, last := strings.IndexByte(cell, '.'), strings.LastIndexByte(cell, '.')
	if first != last { // 1.234.567 is a number, but 29.03.2018 is not
		whole, _, _ := strings.Cut(cell, ",")
		return isGrouped(whole, ".")
	}
	return isDigit(cell[0]) || len(cell) > 1 && isDigit(cell[1])
}

// startsAsDate reports whether a cell's first digits are followed by a mark that no number has.
func startsAsDate(cell string) bool {
	digits := leadingDigits(cell)
	return digits > 0 && (cell[digits] == '-' || cell[digits] == '/' || cell[digits] == ':')
}

func isASCIILetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }

func startsWithNumber(cell string) bool { return cell != "" && isDigit(cell[0]) }

// CutAmount splits a cell such as "1,200 h" or "950+" into its number and what follows.
// The number is empty if the cell does not start with one.
func CutAmount(cell string) (number, suffix string) {
	if IsNumber(cell) {
		return cell, ""
	}
	if !startsWithNumber(cell) || len(cell) > longestNumber {
		return "", cell
	}
	end := strings.IndexFunc(cell, func(r rune) bool { return unicode.IsLetter(r) || r == '+' })
	if end < 0 || !IsNumber(trim(cell[:end])) {
		return "", cell
	}
	return trim(cell[:end]), cell[end:]
}

// isAmount reports whether a cell is a number with a unit, or is numbers and signs as "<100" is.
func isAmount(cell string) bool {
	if number, suffix := CutAmount(cell); number != "" && units.UsualName(suffix) != "" {
		return true
	}
	return strings.ContainsAny(cell, "0123456789") && strings.Trim(cell, "0123456789.<>+-:") == ""
}
