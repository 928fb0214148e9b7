package repair

import (
	"mdptui/internal/num/interval"
	"mdptui/problems/internal/claim"
)

// The functions here enclose the model over ranges of ages, where condition has it at one age.

func (p *problem) hazardSeries(age interval.Series) interval.Series {
	if p.harmless {
		return interval.Number(1 / p.life.Scale)
	}
	return p.life.HazardSeries(age)
}

// cappedRepair encloses E min(r, limit).
func (p *problem) cappedRepair(age interval.Series, limit float64) interval.Series {
	if p.repair == nil {
		return interval.Number(limit)
	}
	return p.repair.Series(age).CappedMean(interval.Number(limit))
}

// costRateWith encloses c + λ(κ + extra), where each failure costs something extra.
func (p *problem) costRateWith(age, extra interval.Series) interval.Series {
	perFailure := p.failure.Series(age).Add(extra)
	return p.operating.Series(age).Add(p.hazardSeries(age).Mul(perFailure))
}

// spendingSeries encloses the spending of a unit that is worth a new one.
func (p *problem) spendingSeries(age interval.Series) interval.Series {
	return p.costRateWith(age, p.cappedRepair(age, p.replacement))
}

// leastStageCost bounds from below what is spent for each failure, or K if that is less.
func (p *problem) leastStageCost() float64 {
	perFailure := func(age interval.Series) interval.Series {
		cost := p.failure.Series(age).Add(p.cappedRepair(age, p.replacement))
		running := p.operating.Series(age).Value().Lo
		if running > 0 && cost.Value().Lo < p.replacement {
			fastest := max(p.hazardSeries(age).Value().Hi, 0)
			cost = cost.Shift(min(justUnder(running/fastest), p.replacement))
		}
		return cost.Clamp(0, p.replacement)
	}
	return max(claim.Least(perFailure, interval.Span(0, p.near.end())), 0)
}
