package wear

import (
	"fmt"
	"math"
	"slices"

	"mdptui/internal/model"
	"mdptui/internal/model/formula"
	"mdptui/internal/model/law"
	"mdptui/internal/num/interval"
	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
	"mdptui/problems/internal/claim"
)

// findings is what the survey learns of a model before any run.
type findings struct {
	found  claim.Breaks
	breaks []float64 // the wears between 0 and 1 at which a formula is not smooth, rising
	// kinks are those at which h may not be: the breaks, and the wears that lead to them.
	// allKinks is false if there were too many to list.
	kinks    []float64
	allKinks bool
	// tangled holds the repair's arguments whose jumps move with the old wear.
	tangled []formula.Formula

	steps stepTable // at a scale of 1, if the step is random
	chain []link    // set if a new unit's steps are not random, and not too many

	fastest float64 // no λ is greater
	floor   float64 // no failure costs less, on average
	free    bool    // a new unit never fails, or no repair costs anything
}

var (
	allWears = interval.Span(0, 1)
	// evenWears is a grid for graphs, and for searches that need a start.
	evenWears = numeric.Even(0, 1, 257)
)

func (p *problem) survey() error {
	if err := p.check(); err != nil {
		return err
	}
	p.found.Scan(evenWears, rateField, p.failureRate)
	p.found.Scan(evenWears, stepField, p.step.Arguments()...)
	p.found.Scan(evenWears, repairField, p.repair.Arguments()...)
	p.breaks = inside(p.found.Points)
	p.tangled = slices.DeleteFunc(slices.Clone(p.repair.Arguments()), func(f formula.Formula) bool {
		usesBoth := func(s formula.Switch) bool { return len(s.Level.Uses()) > 1 }
		return !slices.ContainsFunc(f.Switches(), usesBoth)
	})
	p.kinks, p.allKinks = p.findKinks()
	p.chain = p.followChain()
	p.steps = p.standardSteps()

	p.fastest = max(claim.Greatest(p.failureRate.Function(), allWears), 0)
	p.floor = max(claim.Least(p.repairCost, allWears), 0)
	p.free = p.failureRate.At(0) == 0 || p.floor == 0 && claim.Greatest(p.repairCost, allWears) <= 0
	return nil
}

func (p *problem) Warnings() []string { return p.found.Warnings("wear", 1) }

// inside returns the distinct wears of some lists that are between 0 and 1, rising.
func inside(lists ...[]float64) []float64 {
	merged := numeric.Merge(0, 1, lists...)
	return merged[1 : len(merged)-1]
}

// repairCost encloses E min(r, K) over some new wears, and all old ones that can lead to them.
func (p *problem) repairCost(worn interval.Series) interval.Series {
	old := interval.Constant(interval.Span(0, worn.Value().Hi))
	cost := p.repair.Series(worn, old).CappedMean(interval.Number(p.replacement))
	return cost.Clamp(0, p.replacement)
}

// check returns the first fault of a field.
func (p *problem) check() error {
	_, err := model.FirstFault(evenWears, "wear", model.NotNegative(rateField, p.failureRate),
		model.ValidLaw(stepField, p.step), model.ValidLaw(repairField, p.repair))
	if err != nil {
		return err
	}
	if p.discountRate == 0 {
		at, found := p.failureRate.FirstOutside(interval.From(math.SmallestNonzeroFloat64), 0, 1)
		if found == interval.Yes {
			return model.Fault(rateField.Key, fmt.Errorf("it is 0 at wear %s, where a unit would "+
				"run free for ever; make it positive, or give a positive discount_rate",
				text.Number(at, 4)))
		}
	}
	if p.repair.Uses(oldWear) {
		return p.checkRepairPairs()
	}
	return nil
}

// pair is a box of new and old wears.
type pair [2]interval.Interval

// checkRepairPairs looks for an invalid repair law where the old wear is under the new. It
// goes on quartering the boxes that enclosures do not clear, the largest first. Those along
// the diagonal may never clear, as for s − s0, so the work is bounded.
func (p *problem) checkRepairPairs() error {
	const maxBoxes = 2000
	boxes := []pair{{allWears, allWears}}
	for i := 0; i < min(len(boxes), maxBoxes); i++ {
		worn, old := boxes[i][newWear], boxes[i][oldWear]
		if old.Lo >= worn.Hi {
			continue
		}
		if err := p.repair.Check(worn.Hi, old.Lo); err != nil {
			return model.Fault(repairField.Key, fmt.Errorf("%w at wear %s, after wear %s; "+
				"keep it a finite number from 0 up, as with max(0, ...) or min(1e6, ...)",
				err, text.Number(worn.Hi, 4), text.Number(old.Lo, 4)))
		}
		if p.repairIsClear(boxes[i]) {
			continue
		}
		for _, half := range halves(worn) {
			boxes = append(boxes, pair{half, halves(old)[0]}, pair{half, halves(old)[1]})
		}
	}
	return nil
}

func halves(a interval.Interval) [2]interval.Interval {
	return [2]interval.Interval{interval.Span(a.Lo, a.Mid()), interval.Span(a.Mid(), a.Hi)}
}

// repairIsClear reports whether no argument of the repair is negative or infinite in a box.
func (p *problem) repairIsClear(box pair) bool {
	arguments := slices.Clone(p.repair.Arguments())
	if p.repair.Family() == law.Uniform {
		arguments = append(arguments, arguments[1].Minus(arguments[0]))
	}
	for i, f := range arguments {
		values := f.Enclose(box[:]...)
		mayBeNegative := p.repair.Family() == law.Lognormal && i == 0
		if !values.IsBounded() || values.Lo < 0 && !mayBeNegative {
			return false
		}
	}
	return true
}

// stageCost is roughly what the next failure costs. Tolerances are relative to it, so it is never 0.
func (p *problem) stageCost(wear float64) float64 {
	const least = 1e-6 // over K
	cost := func(worn float64) float64 { return p.repair.At(worn, wear).CappedMean(p.replacement) }
	return max((cost(wear)+cost(min(wear+p.meanStep(wear), 1)))/2, least*p.replacement)
}

// meanStep returns the mean of the step from a wear, with none taken as more than 1.
func (p *problem) meanStep(wear float64) float64 { return p.step.At(wear, wear).CappedMean(1) }
