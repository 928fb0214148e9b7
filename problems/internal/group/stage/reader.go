package stage

import "mdptui/approx"

// reader reads h at the states that plans leave behind. It belongs to one goroutine.
type reader interface {
	// moveTo sets the age of each unit.
	moveTo(ages []float64)
	// after returns h once a plan that keeps some unit has been carried out.
	after(p *plan) float64
}

// curveReader is for two like units, whose state is one age.
type curveReader struct {
	curve *approx.Curve
	ages  []float64
}

func (r *curveReader) moveTo(ages []float64) { r.ages = ages }

func (r *curveReader) after(p *plan) float64 { return r.curve.Eval(r.ages[p.kept[0]]) }

// coneReader is for more like units. It locates each age on the mesh once, for all plans.
type coneReader struct {
	cone    *approx.Cone
	sites   [MaxUnits]approx.Site
	newUnit approx.Site
	state   []*approx.Site
}

func newConeReader(cone *approx.Cone, units int) *coneReader {
	r := &coneReader{cone: cone, state: make([]*approx.Site, units-1)}
	cone.Locate(&r.newUnit, 0)
	return r
}

func (r *coneReader) moveTo(ages []float64) {
	for i, age := range ages {
		if i > 0 && age == ages[i-1] {
			r.sites[i] = r.sites[i-1]
		} else {
			r.cone.Locate(&r.sites[i], age)
		}
	}
}

func (r *coneReader) after(p *plan) float64 {
	for i, unit := range p.kept {
		r.state[i] = &r.sites[unit]
	}
	for i := len(p.kept); i < len(r.state); i++ {
		r.state[i] = &r.newUnit
	}
	return r.cone.AtSites(r.state)
}

// pairReader is for two unlike units, whose state is one place and a mode.
type pairReader struct {
	layout *Layout
	box    *approx.Box
	ages   []float64
	state  [2]float64
}

func (r *pairReader) moveTo(ages []float64) { r.ages = ages }

func (r *pairReader) after(p *plan) float64 {
	kept := p.kept[0]
	r.state = [2]float64{r.layout.rulers[kept].place(r.ages[kept]), float64(p.replaced[0])}
	return r.box.At(r.state[:])
}

// boxReader is for more unlike units. It locates each on its axes once, for all plans.
type boxReader struct {
	layout *Layout
	box    *approx.Box
	// sites has one for each unit and axis, and newUnit one for each axis.
	sites   [MaxUnlikeUnits][MaxUnlikeUnits - 1]approx.Site
	newUnit [MaxUnlikeUnits - 1]approx.Site
	state   []*approx.Site
}

func newBoxReader(layout *Layout, box *approx.Box) reader {
	axes := len(layout.units) - 1
	if axes == 1 {
		return &pairReader{layout: layout, box: box}
	}
	r := &boxReader{layout: layout, box: box, state: make([]*approx.Site, axes)}
	for axis := range axes {
		box.Locate(&r.newUnit[axis], axis, 0)
	}
	return r
}

func (r *boxReader) moveTo(ages []float64) {
	for unit, age := range ages {
		place := r.layout.rulers[unit].place(age)
		for axis := max(unit-1, 0); axis <= min(unit, len(r.state)-1); axis++ {
			r.box.Locate(&r.sites[unit][axis], axis, place)
		}
	}
}

func (r *boxReader) after(p *plan) float64 {
	mode := p.replaced[0]
	for axis := range r.state {
		r.state[axis] = &r.newUnit[axis]
	}
	for _, unit := range p.kept {
		axis := axisOf(unit, mode)
		r.state[axis] = &r.sites[unit][axis]
	}
	return r.box.AtSites(r.state, mode)
}
