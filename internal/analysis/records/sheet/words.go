package sheet

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Fold returns text in lower case and without accents, so that spellings of a word are equal.
func Fold(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.ToLower(s)
	}
	unaccented := strings.Map(func(r rune) rune {
		if r >= '\u0300' && r <= '\u036f' { // the combining accents of European letters
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(s))
	return strings.ReplaceAll(unaccented, "ß", "ss")
}

// Words returns the folded words and numbers of a text. "InstallDate" is two words.
func Words(s string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range s {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		previous = r
	}
	return strings.FieldsFunc(Fold(spaced.String()), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r)
	})
}

// IsMissing reports whether a cell is empty, or holds a usual sign for no value.
func IsMissing(cell string) bool {
	if len(cell) > len("(blank)") || startsWithNumber(cell) {
		return false
	}
	switch strings.ToLower(cell) {
	case "", "-", "--", "–", "—", "*", ".", "na", "n/a", "#n/a", "nan", "nat", "null", `\n`, "(blank)":
		return true
	}
	return false
}
