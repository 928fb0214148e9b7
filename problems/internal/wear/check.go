package wear

import (
	"fmt"
	"math"
	"slices"

	"mdptui/internal/model"
	"mdptui/internal/model/law"
	"mdptui/internal/num/interval"
	"mdptui/internal/text"
)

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
