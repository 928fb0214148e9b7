package records

import (
	"fmt"
	"slices"
	"strings"

	"mdptui/internal/analysis/records/sheet"
	"mdptui/internal/text"
)

// filter keeps the rows that meet all its conditions.
type filter struct {
	conditions []*condition
	dropped    int
}

// condition is what Options.Where asks of one column.
type condition struct {
	column *column
	// wanted and unwanted hold codes. With none wanted, any will do that is not unwanted.
	wanted, unwanted []string
	met              map[string]bool // the codes that some row has, among those
}

// chooseRows reads the options that choose rows and groups.
func (r *reader) chooseRows() (err error) {
	for _, typed := range r.options.Where {
		if err := r.addCondition(typed); err != nil {
			return fmt.Errorf("--where: %w", err)
		}
	}
	if r.options.By != "" {
		r.by, err = r.lookUp(r.options.By)
	}
	if err != nil {
		return fmt.Errorf("--by: %w", err)
	}
	return nil
}

func (r *reader) addCondition(typed string) error {
	// A column's name may hold an equals sign too, in a legend.
	sign := strings.Index(typed, "=")
	for _, c := range r.columns {
		if strings.HasPrefix(typed, c.text+"=") || strings.HasPrefix(typed, c.text+"!=") {
			sign = len(c.text) + strings.Index(typed[len(c.text):], "=")
		}
	}
	if sign < 1 {
		return fmt.Errorf("%s is not a condition; write one such as site=North", text.Quote(typed))
	}
	name, negated := strings.CutSuffix(typed[:sign], "!")
	c, err := r.lookUp(name)
	if err != nil {
		return err
	}
	if !r.filter.uses(c) {
		r.filter.conditions = append(r.filter.conditions, &condition{column: c, met: map[string]bool{}})
	}
	on, code := r.filter.on(c), codeOf(strings.TrimSpace(typed[sign+1:]))
	if negated {
		on.unwanted = append(on.unwanted, code)
	} else {
		on.wanted = append(on.wanted, code)
	}
	return nil
}

func (f *filter) on(c *column) *condition {
	for _, on := range f.conditions {
		if on.column == c {
			return on
		}
	}
	return nil
}

func (f *filter) uses(c *column) bool { return f.on(c) != nil }

func (f *filter) keeps(row sheet.Row) bool {
	keeps := true
	for _, on := range f.conditions {
		code := codeOf(on.column.of(row))
		isWanted, isUnwanted := slices.Contains(on.wanted, code), slices.Contains(on.unwanted, code)
		if isWanted || isUnwanted {
			on.met[code] = true
		}
		keeps = keeps && !isUnwanted && (isWanted || on.wanted == nil)
	}
	if !keeps {
		f.dropped++
	}
	return keeps
}

// doubtConditions tells of a value that no row has, which may be a slip.
func (r *reader) doubtConditions() {
	for _, on := range r.filter.conditions {
		var present []string
		for _, t := range on.column.tallies {
			if len(t.value) <= longestPhrase {
				present = append(present, t.value)
			}
		}
		gravity := remark
		if on.wanted != nil && len(on.met) == 0 {
			gravity = grave
		}
		for _, code := range slices.Concat(on.wanted, on.unwanted) {
			if !on.met[code] {
				r.tell(gravity, "no row of %s holds the --where value %s (%s)",
					on.column, text.Quote(code), text.Suggest(code, present))
			}
		}
	}
}
