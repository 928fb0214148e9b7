package model

import (
	"errors"
	"fmt"
	"strings"

	"mdptui/internal/model/tomltree"
	"mdptui/internal/text"
)

var plainQuotes = strings.NewReplacer("“", `"`, "”", `"`, "„", `"`, "‘", "'", "’", "'")

// parseTOML returns the tree of a text, and the text that its spans refer to.
// The two texts differ if a word processor's quotes, minus signs or spaces had
// to be mended: they are not TOML, but their meaning is plain.
func parseTOML(source string) (root *tomltree.Node, parsed string, err error) {
	root, err = tomltree.Parse(source)
	var fault *tomltree.Error
	if !errors.As(err, &fault) {
		return root, source, err
	}
	plain := text.PlainSymbols(source)
	for _, mended := range []string{plain, plainQuotes.Replace(plain)} {
		if mended == source {
			continue
		}
		if root, err := tomltree.Parse(mended); err == nil {
			return root, mended, nil
		}
	}
	number, line := lineAt(source, fault.Offset)
	return nil, "", fmt.Errorf("line %d, %s: %s", number, text.Quote(line), syntaxCure(line, text.Safe(fault.Message)))
}

// lineAt returns the line that holds a byte, and its number from 1.
func lineAt(source string, offset int) (number int, line string) {
	before := source[:offset]
	line, _, _ = strings.Cut(source[strings.LastIndexByte(before, '\n')+1:], "\n")
	return strings.Count(before, "\n") + 1, strings.TrimSpace(line)
}

// syntaxCure says how to mend a line that is not TOML, given the parser's message.
func syntaxCure(line, message string) string {
	_, value, assigns := strings.Cut(line, "=")
	value = strings.TrimSpace(value)
	switch {
	case strings.Contains(message, "already"), strings.HasPrefix(line, "["), strings.HasPrefix(value, "{"):
		return message
	case !assigns:
		return "write key = value, or start a comment with #"
	case value == "":
		return "the value is missing"
	case strings.ContainsAny(value, `"'`):
		return message + "; check the quotes"
	case strings.Trim(value, "0123456789., ") == "%":
		return "write a share in place of a percentage: 0.05 for 5%"
	case strings.Trim(value, "0123456789.,-+ ") == "":
		return "write a number with a digit on each side of a decimal point, and no commas, as in 0.5"
	}
	return "put a word, a formula or a law in double quotes"
}
