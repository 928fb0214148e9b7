package crew

import (
	"math"

	"mdptui/internal/num/numeric"
	"mdptui/problems/internal/group/fleet"
	"mdptui/problems/internal/group/share"
)

// control takes the luck out of a simulated life. Each failure is refunded
// about what it costs, and the unit is charged the expected refund as it ages:
// that amount times its hazard. The two have the same mean whatever the amount
// is, so a poor guess of it adds noise but no bias.
type control struct {
	kind *fleet.Kind
	unit *share.Unit
	// cells go with the unit's Ages.
	cells []controlCell
}

// controlCell holds amounts that are discounted to the day when the unit was new.
type controlCell struct {
	cumulative float64 // Λ at its start
	charged    float64 // up to its start
	refund     float64 // for a failure within it
}

// relief guesses what the other units save by going along with a failure,
// as a line in what the lower bound takes them to gain.
type relief struct{ constant, slope float64 }

func newControl(group *fleet.Fleet, kind *fleet.Kind, unit *share.Unit, guess relief) *control {
	c := &control{kind: kind, unit: unit, cells: make([]controlCell, len(unit.Gains))}
	failure := kind.Failure + group.Setup + kind.Replacement
	var before controlCell
	for i := range c.cells {
		age, h := (unit.Ages[i]+unit.Ages[i+1])/2, (unit.H[i]+unit.H[i+1])/2
		cell := controlCell{cumulative: kind.Life.Cumulative(unit.Ages[i])}
		cell.charged = before.charge(cell.cumulative)
		saved := guess.constant + guess.slope*unit.Gains[i]
		cell.refund = (failure - h - saved) * math.Exp(-group.DiscountRate*age)
		c.cells[i], before = cell, cell
	}
	return c
}

func (c *controlCell) charge(cumulative float64) float64 {
	return c.charged + c.refund*(cumulative-c.cumulative)
}

// at returns the index of an age's cell, and what a unit has been charged by then.
func (c *control) at(age float64) (cell int, charged float64) {
	cell = numeric.Locate(c.unit.Ages, age)
	return cell, c.cells[cell].charge(c.kind.Life.Cumulative(age))
}

// reliefFit is the sums of a least-squares line.
type reliefFit struct{ weight, x, y, xx, xy float64 }

func (f *reliefFit) add(weight, gain, saved float64) {
	x, y := weight*gain, weight*saved
	f.merge(reliefFit{weight, x, y, x * gain, x * saved})
}

func (f *reliefFit) merge(other reliefFit) {
	f.weight += other.weight
	f.x += other.x
	f.y += other.y
	f.xx += other.xx
	f.xy += other.xy
}

// line returns the fit. Where the failures do not tell, it trusts the lower bound.
func (f *reliefFit) line() relief {
	const rounding = 1e-9
	if !(f.weight > 0) {
		return relief{slope: 1}
	}
	x, y := f.x/f.weight, f.y/f.weight
	slope, variance := 1.0, f.xx/f.weight-x*x
	if variance > rounding*x*x {
		slope = min(max((f.xy/f.weight-x*y)/variance, 0), 1)
	}
	return relief{y - slope*x, slope}
}
