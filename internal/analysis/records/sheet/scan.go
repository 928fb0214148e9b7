package sheet

import (
	"fmt"
	"strings"
	"unicode"
)

// Separator is what sets a row's cells apart.
type Separator byte

// The separators.
const (
	Semicolon Separator = ';'
	Tab       Separator = '\t'
	Comma     Separator = ','
	Bar       Separator = '|'
	// Spaces is any run of spaces.
	Spaces Separator = ' '
	// Gaps is a run of two spaces or more, so that a cell may hold several words.
	Gaps Separator = '\x1e'
	// Cells stands between the cells of a worksheet, which need no quotes.
	Cells Separator = '\x1f'
)

func (s Separator) String() string {
	switch s {
	case Semicolon:
		return "semicolon"
	case Tab:
		return "tab"
	case Comma:
		return "comma"
	case Bar:
		return "bar"
	default:
		return "space"
	}
}

// IsBlank reports whether the separator is made of spaces.
func (s Separator) IsBlank() bool { return s == Spaces || s == Gaps }

// scanner cuts text into rows. It forgives stray quotes as spreadsheets do. Unlike encoding/csv,
// it copies nothing, limits a row's width before it is held, and takes runs of spaces.
type scanner struct {
	rest      string // the text still to be read
	separator Separator
	lines     int // how many have been read

	// These describe the last row, until the next is read.
	line      int      // on which it starts, from 1
	source    string   // its text
	cells     []string // trimmed
	starts    []int    // where each cell starts in source, if the separator is blank
	multiline bool     // a quoted cell holds a line end
	err       error
}

// scan reads the next row. It returns false at the end, or after setting err.
func (s *scanner) scan() bool {
	if s.rest == "" {
		return false
	}
	s.lines++
	s.line, s.multiline = s.lines, false
	s.cells, s.starts = s.cells[:0], s.starts[:0]
	row := s.rest
	for more := true; more; {
		if len(s.cells) == MaxColumns {
			s.err = fmt.Errorf("line %d has more than the limit of %d columns", s.line, MaxColumns)
			return false
		}
		s.skipSpaces()
		if s.separator.IsBlank() {
			s.starts = append(s.starts, len(row)-len(s.rest))
		}
		s.cells = append(s.cells, trim(s.cell()))
		more = s.passSeparator()
	}
	s.source = row[:len(row)-len(s.rest)]
	return true
}

func (s *scanner) skipSpaces() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.separator != Tab) {
		s.rest = s.rest[1:]
	}
}

// cell takes the text up to the next separator or line end.
func (s *scanner) cell() string {
	if s.rest != "" && s.rest[0] == '"' && s.separator != Cells {
		return s.quotedCell()
	}
	rest, end := s.rest, 0
	if s.separator.IsBlank() {
		for !s.endsCell(rest[end:]) {
			end++
		}
	} else {
		for end < len(rest) && rest[end] != byte(s.separator) && rest[end] != '\n' {
			end++
		}
	}
	s.rest = rest[end:]
	return rest[:end]
}

// endsCell reports whether a cell ends where this text starts.
func (s *scanner) endsCell(rest string) bool {
	if rest == "" || rest[0] == '\n' || rest[0] == byte(s.separator) {
		return true
	}
	return s.separator.IsBlank() && (rest[0] == '\t' || strings.HasPrefix(rest, "  "))
}

// quotedCell takes a cell up to the quote that stands at its end. Any other quote is text.
func (s *scanner) quotedCell() string {
	inside := s.rest[1:]
	end := 0
	for {
		next := strings.IndexByte(inside[end:], '"')
		if next < 0 {
			end, s.rest = len(inside), ""
			break
		}
		end += next
		after := inside[end+1:]
		if strings.HasPrefix(after, `"`) {
			end += 2
			continue
		}
		if !s.separator.IsBlank() {
			after = strings.TrimLeft(after, " ")
		}
		if s.endsCell(after) {
			s.rest = after
			break
		}
		end++
	}
	lineEnds := strings.Count(inside[:end], "\n")
	s.lines += lineEnds
	s.multiline = s.multiline || lineEnds > 0
	return strings.ReplaceAll(inside[:end], `""`, `"`)
}

// passSeparator steps over what ended a cell, and reports whether the row goes on.
func (s *scanner) passSeparator() bool {
	if s.separator.IsBlank() {
		s.skipSpaces()
		if s.rest != "" && s.rest[0] != '\n' {
			s.rest = strings.TrimPrefix(s.rest, string(rune(Gaps)))
			return true
		}
	}
	if s.rest == "" {
		return false
	}
	ended := s.rest[0] == '\n'
	s.rest = s.rest[1:]
	return !ended
}

// trim removes the spaces around a cell, those of no width too.
func trim(cell string) string {
	if cell == "" || isVisibleASCII(cell[0]) && isVisibleASCII(cell[len(cell)-1]) {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff'
	})
}

func isVisibleASCII(c byte) bool { return c > ' ' && c <= '~' }

// Filled counts the cells that are not empty.
func Filled(cells []string) (count int) {
	for _, cell := range cells {
		if cell != "" {
			count++
		}
	}
	return count
}
