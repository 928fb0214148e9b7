package opinion_test

import (
	"fmt"
	"slices"
)

// unit is what the horizon and repair problems have in common.
type unit struct {
	age                axis
	discount, price    float64
	failure, operating curve
	life               lifetime
}

func drawUnit(d dice) unit {
	u := unit{age: axis{"t", oneOf(d, 0.1, 1, 5, 10, 10, 20000)}, price: d.between(0.5, 2000)}
	u.discount = d.orZero(0.35, rounded(d.between(0.02, 2)/u.age.span, 3))
	u.failure = d.cost(u.age, rounded(u.price*d.between(0.1, 20), 3))
	u.operating = d.cost(u.age, rounded(u.price*d.between(0.05, 3)/u.age.span, 3))
	u.life = d.lifetime(u.age)
	return u
}

func (u unit) file() string {
	return fmt.Sprintf("discount_rate = %v\nreplacement_cost = %v\nfailure_cost = %q\n"+
		"operating_cost = %q\nlifetime = %q\n",
		u.discount, u.price, u.failure.text, u.operating.text, u.life.text)
}

func (u unit) marks() []float64 {
	return slices.Concat(u.failure.marks, u.operating.marks, u.life.marks, []float64{u.life.end})
}

// cell is a short range of ages, over which the hazard and the costs are taken as constant.
type cell struct {
	from, width float64
	failures    float64 // expected, if each were repaired
	cost        float64 // of running and of those failures, not discounted
}

func (c cell) middle() float64 { return c.from + c.width/2 }

func (u unit) cells(ages []float64) []cell {
	const countless = 1e100
	cells := make([]cell, len(ages)-1)
	before := u.life.exposure(ages[0])
	for i := range cells {
		c := cell{from: ages[i], width: ages[i+1] - ages[i], failures: countless}
		after := u.life.exposure(ages[i+1])
		if after < countless {
			c.failures = max(after-before, 0)
		}
		c.cost = c.width*u.operating.at(c.middle()) + c.failures*u.failure.at(c.middle())
		cells[i], before = c, after
	}
	return cells
}
