package law

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"mdptui/internal/model/formula"
	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

// hazardTable integrates a hazard formula once, on panels that cover every time scale.
type hazardTable struct {
	hazard formula.Formula
	edges  []float64
	levels []float64       // Λ at each edge
	panels []numeric.Panel // Λ between edges
	power  float64         // Λ grows as this power of age before the first edge
	fault  error           // why the table ends early, if the formula is to blame
}

const (
	youngestAge     = 0x1p-150
	oldestAge       = 0x1p150
	maxHazardPanels = 20000
)

func tabulateHazard(hazard formula.Formula) (*Lifetime, error) {
	t := &hazardTable{hazard: hazard, edges: []float64{youngestAge}, levels: []float64{0}, power: 1}
	if first := hazard.At(youngestAge); first > 0 {
		if t.power += math.Log2(hazard.At(2*youngestAge) / first); !(t.power > 0.04) {
			return nil, errors.New("the hazard is so large near age 0 that every new unit fails at once; let it grow slower than 1/t^0.95")
		}
		t.levels[0] = first * youngestAge / t.power
	}
	var octaves []float64
	for age := youngestAge; age <= oldestAge; age *= 2 {
		octaves = append(octaves, age)
	}
	breaks := hazard.Breaks(numeric.Subdivide(octaves, 4))
	// Ordinary ages are searched in finer steps, so that a narrow hump is not stepped over.
	ordinary := numeric.Subdivide(octaves[150-8:150+24], 4)
	for _, age := range numeric.Merge(youngestAge, oldestAge, octaves, ordinary, breaks)[1:] {
		if !t.extend(age, 0) {
			break
		}
	}
	total := t.levels[len(t.levels)-1]
	if t.fault != nil && !(total > 1e-20) {
		return nil, t.fault
	}
	l := &Lifetime{table: t, Scale: 1, Breaks: breaks}
	if total > 0 {
		l.Scale = t.age(-math.Log1p(math.Expm1(-1) * -math.Expm1(-total)))
	}
	if !(l.Scale > 1e-30 && l.Scale < 1e30) {
		return nil, errors.New("the typical life is outside the limits of 1e-30 and 1e30; use another time unit")
	}
	return l, nil
}

func (t *hazardTable) end() float64 { return t.edges[len(t.edges)-1] }

// extend adds panels up to an age, and reports whether the table can go on.
func (t *hazardTable) extend(to float64, depth int) bool {
	from, level := t.end(), t.levels[len(t.levels)-1]
	panel := numeric.FitPanel(t.hazard.At, from, to)
	valid := panel.Least >= 0 && panel.Most < 1e200
	accurate := panel.Error <= 1e-11*panel.Most || panel.Error*(to-from) <= 1e-13*max(level, 1e-7)
	if (!valid || !accurate) && depth < 40 && to-from > 1e-12*to && len(t.panels) < maxHazardPanels {
		return t.extend((from+to)/2, depth+1) && t.extend(to, depth+1)
	}
	switch {
	case panel.Least < 0:
		t.fault = fmt.Errorf("the hazard turns negative at age %s; keep it at 0 or above, as with max(0, ...)", ageText(from))
	case math.IsNaN(panel.Least) || !valid && level < 100:
		t.fault = fmt.Errorf("the hazard is not a finite number at age %s; mend the formula there", ageText(from))
	}
	if !valid {
		return false
	}
	integral := panel.Integral(level)
	t.edges, t.panels = append(t.edges, to), append(t.panels, integral)
	t.levels = append(t.levels, max(level, integral.At(to)))
	return true
}

func ageText(age float64) string {
	if age < 1e-30 {
		age = 0
	}
	return text.Number(age, 4)
}

func (t *hazardTable) cumulative(age float64) float64 {
	switch {
	case age < youngestAge:
		return t.levels[0] * math.Pow(age/youngestAge, t.power)
	case age >= t.end():
		return t.levels[len(t.levels)-1] + (age-t.end())*max(t.hazard.At(t.edges[len(t.edges)-2]), 0)
	}
	return max(t.panels[numeric.Locate(t.edges, age)].At(age), 0)
}

func (t *hazardTable) age(level float64) float64 {
	switch i, _ := slices.BinarySearch(t.levels, level); {
	case level <= 0:
		return 0
	case i == 0:
		return youngestAge * math.Pow(level/t.levels[0], 1/t.power)
	case i == len(t.levels):
		return math.Inf(1)
	default:
		excess := func(age float64) float64 { return t.panels[i-1].At(age) - level }
		return numeric.Root(excess, t.edges[i-1], t.edges[i], t.levels[i-1]-level, t.levels[i]-level, 0)
	}
}
