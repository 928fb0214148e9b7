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

// boxReader is for unlike units.
type boxReader struct {
	layout *Layout
	box    *approx.Box
	places [MaxUnlikeUnits]float64 // the coordinate of each unit
	state  []float64
}

func (r *boxReader) moveTo(ages []float64) {
	for unit, age := range ages {
		r.places[unit] = r.layout.rulers[unit].place(age)
	}
}

func (r *boxReader) after(p *plan) float64 {
	newUnit := p.replaced[0]
	clear(r.state)
	for _, unit := range p.kept {
		r.state[axisOf(unit, newUnit)] = r.places[unit]
	}
	r.state[len(r.state)-1] = float64(newUnit)
	return r.box.At(r.state)
}
