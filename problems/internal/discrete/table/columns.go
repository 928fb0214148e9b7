package table

import (
	"fmt"
	"slices"
	"strings"

	"mdptui/internal/analysis/records/sheet"
	"mdptui/internal/text"
)

// role is what a column of a sheet of moves holds.
type role int

const (
	stateRole role = iota
	actionRole
	nextRole
	chanceRole
	costRole
	durationRole // the only one that may be left out
	roles
)

// headings has the names that each role's column may have, its own first. Spaces and signs within
// them, letter case, and anything in brackets do not count.
var headings = [roles][]string{
	stateRole:    {"state", "from", "fromstate", "statefrom", "currentstate"},
	actionRole:   {"action", "decision"},
	nextRole:     {"next", "nextstate", "statenext", "to", "tostate", "stateto"},
	chanceRole:   {"probability", "prob", "p", "chance", "transitionprobability"},
	costRole:     {"cost", "costs"},
	durationRole: {"duration"},
}

const wantedColumns = "state, action, next, probability and cost, and optionally duration"

func (r role) String() string { return headings[r][0] }

// plainHeading returns a column's name as headings has it.
func plainHeading(cell string) string {
	if bracket := strings.IndexAny(cell, "(["); bracket > 0 {
		cell = cell[:bracket]
	}
	return strings.Join(sheet.Words(cell), "")
}

// roleOf returns the role that a heading names, or roles if it names none.
func roleOf(cell string) role {
	const longest = 200
	if len(cell) > longest {
		return roles
	}
	plain := plainHeading(cell)
	for r := range roles {
		if slices.Contains(headings[r], plain) {
			return r
		}
	}
	return roles
}

// judgeHeader is the sheet.Judge of a table of moves.
func judgeHeader(cells []string) (named int, enough bool) {
	var isNamed [roles + 1]bool
	for _, cell := range cells {
		isNamed[roleOf(cell)] = true
	}
	for _, is := range isNamed[:roles] {
		if is {
			named++
		}
	}
	return named, !slices.Contains(isNamed[:durationRole], false)
}

// columns has the place of each role in a row, or −1.
type columns [roles]int

// findColumns reads a header. It also returns the headings that it has no use for.
func findColumns(header []string) (c columns, unused []string, err error) {
	for r := range c {
		c[r] = -1
	}
	for i, cell := range header {
		r := roleOf(cell)
		switch {
		case r < roles && c[r] >= 0:
			return c, nil, fmt.Errorf("the columns %s and %s both give the %s; keep one",
				text.Quote(header[c[r]]), text.Quote(cell), r)
		case r < roles:
			c[r] = i
		case cell != "":
			unused = append(unused, cell)
		}
	}
	missing := slices.Index(c[:durationRole], -1)
	if missing < 0 {
		return c, unused, nil
	}
	return c, nil, errNoColumn(role(missing), unused, len(unused) == sheet.Filled(header))
}

func errNoColumn(r role, unused []string, noneNamed bool) error {
	isGain := func(cell string) bool {
		return slices.Contains([]string{"reward", "rewards", "profit", "gain"}, plainHeading(cell))
	}
	if noneNamed {
		return fmt.Errorf("it has no header; start it with a row that names the columns %s",
			wantedColumns)
	}
	if at := slices.IndexFunc(unused, isGain); at >= 0 && r == costRole {
		return fmt.Errorf("it has a column %s and no cost; a gain is a negative cost, "+
			"so change the signs and name the column cost", text.Quote(unused[at]))
	}
	if nearest, ok := text.Nearest(r.String(), unused); ok {
		return fmt.Errorf("it has no column %s; if that is %s, rename it", r, text.Quote(nearest))
	}
	return fmt.Errorf("it has no column %s; its header must name %s", r, wantedColumns)
}
