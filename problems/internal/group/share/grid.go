package share

import (
	"cmp"
	"slices"

	"mdptui/internal/num/numeric"
	"mdptui/problems/internal/group/fleet"
)

// grid cuts a kind's ages into cells, over each of which the hazard is taken as its mean.
type grid struct {
	ages    []float64 // the ends of the cells, from 0 to the kind's oldest
	hazards []float64 // one for each cell
}

// newGrid returns a grid on which the hazard changes little within a cell, with each cut in parts.
func newGrid(kind *fleet.Kind, discountRate float64, parts int) *grid {
	const (
		// Steps of the cumulative hazard follow a life that ends abruptly.
		levelStep, levels = 0.125, 64
		// Ages under this share of the shortest time that counts need no cells.
		youngest = 1e-6
		// Even steps over two periods cover the ages at which a unit is replaced.
		evenAges = 33
	)
	ages := slices.DeleteFunc(kind.Life.Grid(kind.Oldest), func(age float64) bool {
		return age < youngest*min(kind.Period, 1/discountRate)
	})
	for i := range levels {
		ages = append(ages, kind.Life.Age(levelStep*float64(i+1)))
	}
	ages = append(ages, numeric.Even(0, 2*kind.Period, evenAges)...)
	g := &grid{ages: numeric.Subdivide(distinct(numeric.Merge(0, kind.Oldest, ages)), parts)}
	g.hazards = make([]float64, len(g.ages)-1)
	before := 0.0
	for i := range g.hazards {
		after := kind.Life.Cumulative(g.ages[i+1])
		g.hazards[i] = max(after-before, 0) / g.width(i)
		before = after
	}
	return g
}

// distinct drops the ages that are too close to the one before for a mean hazard between them.
func distinct(ages []float64) []float64 {
	const closest = 1e-9
	kept := ages[:1]
	for _, age := range ages[1:] {
		if age > (1+closest)*kept[len(kept)-1] {
			kept = append(kept, age)
		}
	}
	return kept
}

func (g *grid) width(cell int) float64 { return g.ages[cell+1] - g.ages[cell] }

// byHazard returns the cells from the highest hazard to the lowest.
func (g *grid) byHazard() []int {
	cells := make([]int, len(g.hazards))
	for i := range cells {
		cells[i] = i
	}
	slices.SortStableFunc(cells, func(a, b int) int { return cmp.Compare(g.hazards[b], g.hazards[a]) })
	return cells
}
