package proof

import (
	"context"
	"math"

	"mdptui/internal/num/interval"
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
	t := tabulation{
		Horizon: h, spent: h.firstCost(),
		aliveSlack: slack / max(largest, h.Replacement),
		costSlack:  slack / 8, // since errors in C add up over the patches
	}
	oldest := min(h.Horizon, lastAge(h.Life))
	width := min(oldest, h.Life.Scale) / 2
	for t.age < oldest && t.aliveAt(t.age, t.cumulative).Hi > t.aliveSlack {
		cell := interval.Span(t.age, min(t.age+width, oldest))
		forced := isThinnest(cell)
		switch {
		case len(t.alive) > mostStagePatches || ctx.Err() != nil:
			return stage{}, tooIntricate(t.age)
		case t.addSmooth(cell) || t.addRough(cell, forced):
			t.age, width = cell.Hi, widening*cell.Width()
		case forced:
			return stage{}, notEnclosed(t.age)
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
	t.alive = append(t.alive, alive)
	t.cost = append(t.cost, cost)
	t.spending = append(t.spending, spending)
}

// aliveSeries encloses S, given the age and the cumulative hazard.
func (h Horizon) aliveSeries(age, cumulative interval.Series) interval.Series {
	working := interval.Point(1).Shift(-h.Defective)
	return age.Scale(h.DiscountRate).Add(cumulative).Neg().Exp().Times(working)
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
	if !hazard.integratesWithin(t.aliveSlack / math.Sqrt(first) / 16) {
		return false
	}
	cumulative := hazard.integral(interval.Point(0))
	level := t.cumulative.Mid()
	survival := func(age interval.Series) interval.Series {
		return t.aliveSeries(age, cumulative.series(age).Shift(level))
	}
	alive := fitPatch(survival, cell, patchOrder)
	if !alive.fitsWithin(t.aliveSlack) {
		return false
	}
	spending := fitPatch(func(age interval.Series) interval.Series {
		failures := hazard.series(age).Add(interval.Constant(interval.Within(hazard.slack)))
		return survival(age).Mul(t.Operating.Series(age).Add(failures.Mul(t.Failure.Series(age))))
	}, cell, patchOrder)
	if !spending.integratesWithin(t.costSlack) {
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
	little := fall <= t.aliveSlack && spent.Mag() <= t.costSlack
	if !spent.IsBounded() || !failures.IsBounded() || !little && !forced {
		return false
	}
	hazard := t.Life.HazardSeries(interval.Constant(cell)).Value()
	spending := alive.Mul(operating.Add(hazard.Mul(failure)))
	cost := t.spent.Add(spent.Hull(interval.Point(0)))
	t.add(flatPatch(cell, alive), flatPatch(cell, cost), flatPatch(cell, spending))
	t.cumulative, t.spent = cumulative, t.spent.Add(spent)
	return true
}
