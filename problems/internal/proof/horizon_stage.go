package proof

import (
	"context"
	"fmt"
	"math"

	"mdptui/internal/num/interval"
	"mdptui/internal/text"
)

// mostStagePatches bounds the ages at which a stage is cut.
const mostStagePatches = 20_000

// stage encloses, by age, all of Φ that does not depend on V. Its three profiles have the
// same cells, from 0 to T. If the life ends sooner, S is taken as 0 on the last.
type stage struct {
	alive    profile // S
	cost     profile // C
	spending profile // C′ = S·(c + λκ)
	// leftAlive bounds S where it is taken as 0.
	leftAlive float64
}

// tabulation builds a stage from age 0 up.
type tabulation struct {
	Horizon
	stage
	age        float64
	cumulative interval.Interval // Λ at that age
	spent      interval.Interval // C at that age
	// Each patch may have this slack in S, and this in C.
	aliveSlack, costSlack float64
}

// tabulate encloses the stage closely enough for a V of some size.
func (h Horizon) tabulate(ctx context.Context, largest, tol float64) (stage, error) {
	slack := tableShare * tol * h.Replacement
	t := tabulation{Horizon: h, spent: h.firstCost(), aliveSlack: slack / max(largest, h.Replacement), costSlack: slack / 8}
	oldest := min(h.Horizon, h.Life.End*(1-1e-14))
	for width := min(oldest, h.Life.Scale) / 2; t.age < oldest && t.aliveAt(t.age, t.cumulative).Hi > t.aliveSlack; {
		cell := interval.Span(t.age, min(t.age+width, oldest))
		forced := cell.Width() <= max(16*ulp*cell.Hi, 1e-290)
		switch {
		case len(t.alive) > mostStagePatches || ctx.Err() != nil:
			return stage{}, fmt.Errorf("the model needs too many cells, near age %s", text.Number(t.age, 4))
		case t.addSmooth(cell) || t.addRough(cell, forced):
			t.age, width = cell.Hi, 1.7*cell.Width()
		case forced:
			return stage{}, fmt.Errorf("the model cannot be enclosed near age %s", text.Number(t.age, 4))
		default:
			width = cell.Width() / 2
		}
	}
	if t.age < h.Horizon {
		t.leftAlive = t.aliveAt(t.age, t.cumulative).Hi
		rest, none := interval.Span(t.age, h.Horizon), interval.Point(0)
		t.add(flatPatch(rest, none), flatPatch(rest, t.spent), flatPatch(rest, none))
	}
	return t.stage, nil
}

func (t *tabulation) add(alive, cost, spending patch) {
	t.alive, t.cost, t.spending = append(t.alive, alive), append(t.cost, cost), append(t.spending, spending)
}

// aliveSeries encloses S, given the age and the cumulative hazard.
func (h Horizon) aliveSeries(age, cumulative interval.Series) interval.Series {
	return age.Scale(h.DiscountRate).Add(cumulative).Neg().Exp().Times(interval.Point(1).Shift(-h.Defective))
}

func (h Horizon) aliveAt(age float64, cumulative interval.Interval) interval.Interval {
	return h.aliveSeries(interval.Number(age), interval.Constant(cumulative)).Value()
}

// addSmooth adds polynomials on a cell, if they fit closely. The doubt that
// earlier cells left in Λ is put in afterwards, so as not to count against this one.
func (t *tabulation) addSmooth(cell interval.Interval) bool {
	hazard := fitPatch(t.Life.HazardSeries, cell, patchOrder)
	first := t.aliveAt(cell.Lo, t.cumulative).Hi
	// An error in Λ stays for all later ages, where the costs may be far larger.
	if !(hazard.slack*cell.Width() <= max(t.aliveSlack/math.Sqrt(first)/16, leastSlack*hazard.size*cell.Width())) {
		return false
	}
	cumulative := hazard.integral(interval.Point(0))
	level := t.cumulative.Mid()
	survival := func(age interval.Series) interval.Series {
		return t.aliveSeries(age, cumulative.series(age).Shift(level))
	}
	alive := fitPatch(survival, cell, patchOrder)
	if !(alive.slack <= max(t.aliveSlack, leastSlack*alive.size)) {
		return false
	}
	spending := fitPatch(func(age interval.Series) interval.Series {
		failures := hazard.series(age).Add(interval.Constant(interval.Within(hazard.slack)))
		return survival(age).Mul(t.Operating.Series(age).Add(failures.Mul(t.Failure.Series(age))))
	}, cell, patchOrder)
	if !(spending.slack*cell.Width() <= max(t.costSlack, leastSlack*spending.size*cell.Width())) {
		return false
	}
	doubt := t.cumulative.Shift(-level).Add(interval.Within(cumulative.slack))
	share := interval.Within(doubt.Mag()).Expm1().Hi
	alive.slack += share * (alive.size + alive.slack) * cushion
	spending.slack += share * (spending.size + spending.slack) * cushion
	cost := spending.integral(t.spent)
	t.add(alive, cost, spending)
	t.cumulative, t.spent = t.cumulative.Add(cumulative.exactlyAt(cell.Hi)), cost.exactlyAt(cell.Hi)
	return true
}

// addRough adds constants on a cell, if little happens on it or if it is forced to. It
// needs no smoothness, and takes the hazard by its integral, so that may be infinite.
func (t *tabulation) addRough(cell interval.Interval, forced bool) bool {
	failures := t.Life.CumulativeOver(cell)
	cumulative := t.cumulative.Add(failures)
	alive := t.aliveAt(cell.Lo, t.cumulative).Hull(t.aliveAt(cell.Hi, cumulative))
	operating, failure := t.Operating.Enclose(cell), t.Failure.Enclose(cell)
	width := interval.Point(cell.Hi).Shift(-cell.Lo)
	spent := alive.Mul(operating.Mul(width).Add(failure.Mul(failures)))
	fall := alive.Hi * (failures.Hi + t.DiscountRate*width.Hi)
	if !spent.IsBounded() || !failures.IsBounded() || !forced && (fall > t.aliveSlack || spent.Mag() > t.costSlack) {
		return false
	}
	hazard := t.Life.HazardSeries(interval.Constant(cell)).Value()
	spending := alive.Mul(operating.Add(hazard.Mul(failure)))
	t.add(flatPatch(cell, alive), flatPatch(cell, t.spent.Add(spent.Hull(interval.Point(0)))), flatPatch(cell, spending))
	t.cumulative, t.spent = cumulative, t.spent.Add(spent)
	return true
}
