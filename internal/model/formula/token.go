package formula

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"mdptui/internal/text"
)

const digits = "0123456789"

// longOperators are the operators of two characters.
var longOperators = []string{"<=", ">=", "==", "!=", "**"}

// scanner cuts a formula into tokens. After the first error it gives no more.
type scanner struct {
	source     string
	token      string // empty at the end
	start, end int    // the token's place in source
	err        error
}

func startsWord(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return unicode.IsLetter(r) || r == '_'
}

func startsNumber(s string) bool { return s != "" && strings.ContainsRune(digits+".", rune(s[0])) }

func (s *scanner) advance() {
	rest := s.rest()
	var after string
	switch {
	case startsWord(rest):
		after = strings.TrimLeftFunc(rest, func(r rune) bool {
			return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_'
		})
	case startsNumber(rest):
		after = afterNumber(rest)
	case len(rest) > 1 && slices.Contains(longOperators, rest[:2]):
		after = rest[2:]
	default:
		_, size := utf8.DecodeRuneInString(rest)
		after = rest[size:]
	}
	s.start, s.end = len(s.source)-len(rest), len(s.source)-len(after)
	s.token = s.source[s.start:s.end]
}

// rest returns the source from the token after this one.
func (s *scanner) rest() string { return strings.TrimLeftFunc(s.source[s.end:], unicode.IsSpace) }

func afterNumber(s string) string {
	after := strings.TrimLeft(s, digits+"._")
	if len(after) < 2 || after[0] != 'e' && after[0] != 'E' {
		return after
	}
	exponent := strings.TrimLeft(after[1:], "+-")
	if !startsNumber(exponent) {
		return after
	}
	return strings.TrimLeft(exponent, digits)
}

// fail records an error at the token, and returns a node to stand for what was expected.
func (s *scanner) fail(message string) *node {
	if s.err == nil {
		column := utf8.RuneCountInString(s.source[:s.start]) + 1
		s.err = fmt.Errorf("%s, column %d: %s", text.Quote(s.source), column, message)
	}
	s.token, s.start, s.end = "", len(s.source), len(s.source)
	return number(0)
}

// failOnLeftover explains a token that cannot follow a whole expression.
func (s *scanner) failOnLeftover() {
	switch {
	case s.token == ",":
		s.fail("unexpected comma; write decimals with a point")
	case s.token == ";":
		s.fail(semicolonCure)
	case s.token == ")":
		s.fail(`this ")" closes nothing; remove it`)
	case s.token == "%":
		s.fail("write 5% as 0.05")
	case s.token == "(" || startsWord(s.token) || startsNumber(s.token):
		s.fail("an operator is missing before " + text.Quote(s.token) + `; write a product with "*"`)
	default:
		s.fail(text.Quote(s.token) + " is not an operator; use + - * / ^ or a comparison")
	}
}

const semicolonCure = "a semicolon separates nothing here; " +
	"put a comma between arguments, and a point in decimals"

// groupedNumber returns the number around a comma, if that comma could separate
// thousands, as in 1,500. Otherwise it returns "".
func (s *scanner) groupedNumber() string {
	before, after := s.source[:s.start], s.source[s.end:]
	head := strings.TrimRight(before, digits)
	lead := len(before) - len(head)
	group := len(after) - len(strings.TrimLeft(after, digits))
	previous, _ := utf8.DecodeLastRuneInString(head)
	partOfOther := previous == '.' || previous == '_' || unicode.IsLetter(previous)
	if lead < 1 || lead > 3 || group != 3 || before[len(head)] == '0' || partOfOther {
		return ""
	}
	tail := strings.TrimLeft(after, digits+",")
	return strings.TrimRight(s.source[len(head):len(s.source)-len(tail)], ",")
}
