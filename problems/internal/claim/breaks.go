package claim

import (
	"fmt"
	"slices"

	"mdptui/internal/model"
	"mdptui/internal/model/formula"
	"mdptui/internal/text"
)

// Breaks gathers the points at which a model's formulas are not smooth.
type Breaks struct {
	// Points are their jumps and kinks, and several across each narrow peak, in no order.
	Points []float64
	doubts []doubt
}

// doubt is a field whose search ran out of work at some point.
type doubt struct {
	key  string
	from float64
}

// Scan adds the breaks of a field's formulas over the range of a sorted grid.
func (b *Breaks) Scan(grid []float64, field model.Field, formulas ...formula.Formula) {
	through := grid[len(grid)-1]
	for _, f := range formulas {
		found := f.Scan(grid)
		b.Points = slices.Concat(b.Points, found.Breaks, found.Peaks)
		through = min(through, found.Through)
	}
	if through < grid[len(grid)-1] {
		b.doubts = append(b.doubts, doubt{field.Key, through})
	}
}

// Warnings names the fields whose breaks are not all known up to the last point that matters.
func (b *Breaks) Warnings(coordinate string, upTo float64) []string {
	var warnings []string
	for _, d := range b.doubts {
		if d.from < upTo {
			warnings = append(warnings, fmt.Sprintf("%s: it is too intricate to search whole; "+
				"past %s %s a jump or a narrow peak may be missed",
				d.key, coordinate, text.Number(d.from, 4)))
		}
	}
	return warnings
}
