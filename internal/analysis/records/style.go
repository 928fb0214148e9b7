package records

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mdptui/internal/text"
)

// style is how a file writes its numbers and events.
type style struct {
	comma     bool // the decimal mark
	trueFalse bool // F stands for false, not for failure
}

// statusWords say what happened whatever their column is called; flagWords answer the column's name.
var (
	statusWords = words("failed failure fail f dead died broken event uncensored", "suspended suspension s censored c running survived alive working ok operating inservice stillrunning")
	flagWords   = words("1 true yes y t vrai wahr oui ja", "0 false no n faux falsch non nein")
)

func words(yes, no string) map[string]bool {
	meanings := map[string]bool{}
	for word := range strings.FieldsSeq(yes + " " + no) {
		meanings[word] = slices.Contains(strings.Fields(yes), word)
	}
	return meanings
}

func (s style) failed(cell string, reversed bool) (bool, error) {
	if cell == "0" || cell == "1" {
		return (cell == "1") != reversed, nil
	}
	word := strings.ReplaceAll(strings.ToLower(cell), " ", "")
	if word == "f" && s.trueFalse {
		word = "false"
	} else if len(word) > 1 && looksNumeric(word) {
		if x, err := s.number(word); err == nil {
			word = text.Exact(x)
		}
	}
	if flag, known := flagWords[word]; known {
		return flag != reversed, nil
	}
	if failed, known := statusWords[word]; known {
		return failed, nil
	}
	return false, fmt.Errorf("%s does not say whether the unit failed; use 1/0, F/S, true/false or failed/suspended", text.Quote(cell))
}

// isPlain reports whether a cell holds only digits, points and commas, as nearly all do.
func isPlain(cell string) bool {
	for i := range len(cell) {
		if c := cell[i]; (c < '0' || c > '9') && c != '.' && c != ',' {
			return false
		}
	}
	return true
}

// bare removes what spreadsheets put around a number to keep it as text, and spaces between its thousands.
func bare(cell string) string {
	if isPlain(cell) {
		return cell
	}
	cell = strings.Trim(strings.TrimPrefix(text.PlainSymbols(cell), "="), `"' `)
	for _, mark := range []string{" ", "'", "’"} {
		if whole, _, _ := strings.Cut(strings.ReplaceAll(cell, ",", "."), "."); grouped(whole, mark) {
			return strings.ReplaceAll(cell, mark, "")
		}
	}
	return cell
}

func looksNumeric(cell string) bool {
	if cell != "" && cell[0] >= '0' && isPlain(cell) {
		return true
	}
	cell = strings.TrimLeft(bare(cell), "+-")
	return cell != "" && strings.Trim(cell, "0123456789.,eE+-") == "" && strings.ContainsAny(cell[:min(len(cell), 2)], "0123456789") && cell[0] != 'e' && cell[0] != 'E'
}

// grouped reports whether a mark splits a whole number into thousands.
func grouped(number, mark string) bool {
	first, rest, found := strings.Cut(number, mark)
	if !found || first == "" || len(first) > 3 || first[0] == '0' || len(rest)%(3+len(mark)) != 3 {
		return false
	}
	for group := range strings.SplitSeq(rest, mark) {
		if len(group) != 3 || strings.Trim(group, "0123456789") != "" {
			return false
		}
	}
	return true
}

func (s style) number(cell string) (float64, error) {
	decimal, thousands := ".", ","
	if s.comma {
		decimal, thousands = ",", "."
	}
	plain := bare(cell)
	if whole, _, _ := strings.Cut(plain, decimal); grouped(whole, thousands) {
		plain = strings.ReplaceAll(whole, thousands, "") + plain[len(whole):]
	}
	x, err := strconv.ParseFloat(strings.Replace(plain, decimal, ".", 1), 64)
	switch {
	case cell == "":
		return 0, errors.New("it is empty; fill it in or remove the row")
	case strings.Contains(plain, thousands) && looksNumeric(cell):
		return 0, fmt.Errorf("%s does not use the decimal mark %q as the rest of the file does", text.Quote(cell), decimal)
	case err != nil || !looksNumeric(cell):
		return 0, fmt.Errorf("%s is not a number; mend it or remove the row", text.Quote(cell))
	case x < 0:
		return 0, fmt.Errorf("%s is negative; give 0 or more", text.Quote(cell))
	case x > 1e25 || x > 0 && x < 1e-25:
		return 0, fmt.Errorf("%s is outside the limits of 1e-25 and 1e25", text.Quote(cell))
	}
	return x, nil
}

// evidence gathers what a file's cells show of its style.
type evidence struct {
	point, comma int    // cells that can be read only with this decimal mark
	unclear      string // the first cell that can be read with either
	unclearLine  int
	mostUnclear  int // the largest number before the mark in such a cell
	hundreds     int // the first whole number of three digits
}

func (e *evidence) weigh(line int, cell string) {
	cell = bare(cell)
	point, comma := strings.LastIndexByte(cell, '.'), strings.LastIndexByte(cell, ',')
	if len(cell) == 3 && e.hundreds == 0 && max(point, comma) < 0 && isPlain(cell) {
		e.hundreds, _ = strconv.Atoi(cell)
	}
	if point < 0 && comma < 0 || !looksNumeric(cell) {
		return
	}
	mark := cell[max(point, comma):][:1]
	switch thousands := min(point, comma) < 0 && grouped(cell, mark); {
	case thousands && strings.Count(cell, mark) == 1:
		whole, _ := strconv.Atoi(cell[:max(point, comma)])
		if e.mostUnclear = max(e.mostUnclear, whole); e.unclear == "" {
			e.unclear, e.unclearLine = cell, line
		}
	case thousands == (mark == ","):
		e.point++
	default:
		e.comma++
	}
}

// survey reads the rows once, to settle the style and to make sure of the columns.
func (t *table) survey(options Options) (s style, rows int, err error) {
	var marks evidence
	guesses := newDoubts(t, options)
	_, err = t.each(func(line int, cells []string) {
		guesses.weigh(cells)
		for r := range roles {
			cell := t.cell(cells, r)
			marks.weigh(line, cell)
			s.trueFalse = s.trueFalse || (cell == "T" || cell == "t") && (r == eventRole || r == censoredRole)
		}
	})
	if rows, err = guesses.rows, cmp.Or(err, guesses.question()); err != nil {
		return s, 0, err
	}
	// Beside a plain 900, the values 1.200 and 2.500 are more likely thousands.
	suspect := marks.hundreds > 5*(marks.mostUnclear+1)
	unclearComma := strings.Contains(marks.unclear, ",")
	switch {
	case options.Decimal == "comma" || options.Decimal == "point":
		s.comma = options.Decimal == "comma"
	case options.Decimal != "":
		return s, 0, errors.New("--decimal is point or comma")
	case marks.point+marks.comma > 0:
		s.comma = marks.comma > marks.point
	case marks.unclear == "":
	case t.width > 1 && t.separator == ';' && unclearComma && !suspect:
		s.comma = true
	case suspect || unclearComma || t.width > 1 && t.separator == ';':
		return s, 0, fmt.Errorf("line %d: in %s the mark may be a decimal or a thousands separator; give --decimal point or --decimal comma", marks.unclearLine, text.Quote(marks.unclear))
	}
	return s, rows, nil
}
