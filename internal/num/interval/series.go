package interval

// MaxOrder is the highest derivative that a Series holds.
const MaxOrder = 8

// Series encloses a function of one variable and its derivatives, at every
// point of the range that the variable covers.
type Series struct {
	// Coef[k] holds the k-th derivative divided by k!. At a kink Coef[1] holds the
	// slopes on both sides. A derivative that may not exist is unbounded.
	Coef [MaxOrder + 1]Interval
	// Order is the last of Coef that counts. A series of order 0 is a constant,
	// unless its variable is of order 0 too.
	Order int
	// Partial is set if the function may be undefined on part of the range.
	// Coef then holds for the rest.
	Partial bool
}

// Constant returns the series of a number that lies in c.
func Constant(c Interval) Series { return Series{Coef: [MaxOrder + 1]Interval{c}} }

// Number returns the series of the number c.
func Number(c float64) Series { return Constant(Point(c)) }

// Variable returns the series of x over a range, to the given order. Derivatives
// are taken per step of x. A step near the range's width keeps them in scale.
func Variable(x Interval, step float64, order int) Series {
	if order == 0 {
		return Constant(x)
	}
	return Series{Coef: [MaxOrder + 1]Interval{x, Point(step)}, Order: order}
}

// Value encloses the function itself.
func (a Series) Value() Interval { return a.Coef[0] }

// IsConstant reports whether all the derivatives are 0.
func (a Series) IsConstant() bool { return a.degree() == 0 }

// degree is the index of the last coefficient that is not 0.
func (a *Series) degree() int {
	degree := a.Order
	for degree > 0 && a.Coef[degree] == (Interval{}) {
		degree--
	}
	return degree
}

// Known returns a with its value narrowed to a range in which it is known to lie.
func (a Series) Known(within Interval) Series {
	a.Coef[0] = a.Coef[0].Intersect(within)
	return a
}

// joined returns a series of zeros that can hold a function of a and b.
func joined(a, b *Series) Series {
	return Series{Order: max(a.Order, b.Order), Partial: a.Partial || b.Partial}
}

// Neg returns −a.
func (a Series) Neg() Series {
	for k := range a.Order + 1 {
		a.Coef[k] = a.Coef[k].Neg()
	}
	return a
}

// Add encloses a + b.
func (a Series) Add(b Series) Series {
	for k := range b.degree() + 1 {
		a.Coef[k] = a.Coef[k].Add(b.Coef[k])
	}
	a.Order, a.Partial = max(a.Order, b.Order), a.Partial || b.Partial
	return a
}

// Sub encloses a − b.
func (a Series) Sub(b Series) Series { return a.Add(b.Neg()) }

// Shift encloses a + c.
func (a Series) Shift(c float64) Series {
	a.Coef[0] = a.Coef[0].Shift(c)
	return a
}

// Scale encloses c·a.
func (a Series) Scale(c float64) Series { return a.Times(Point(c)) }

// Times encloses c·a for a constant in c.
func (a Series) Times(c Interval) Series {
	for k := range a.degree() + 1 {
		a.Coef[k] = c.Mul(a.Coef[k])
	}
	return a
}

// Mul encloses a·b.
func (a Series) Mul(b Series) Series {
	product := joined(&a, &b)
	degreeA, degreeB := a.degree(), b.degree()
	for k := range min(product.Order, degreeA+degreeB) + 1 {
		product.Coef[k] = convolve(&a, &b, k, max(0, k-degreeB), min(k, degreeA))
	}
	return product
}

// convolve sums a.Coef[j]·b.Coef[k−j] for j from first to last.
func convolve(a, b *Series, k, first, last int) Interval {
	if first > last {
		return Interval{}
	}
	sum := a.Coef[first].Mul(b.Coef[k-first])
	for j := first + 1; j <= last; j++ {
		sum = sum.Add(a.Coef[j].Mul(b.Coef[k-j]))
	}
	return sum
}

// Square encloses a².
func (a Series) Square() Series { return a.Mul(a).Known(a.Value().Square()) }

// Div encloses a/b.
func (a Series) Div(b Series) Series {
	quotient := joined(&a, &b)
	degree := b.degree()
	for k := range quotient.Order + 1 {
		rest := a.Coef[k].Sub(convolve(&b, &quotient, k, 1, min(k, degree)))
		quotient.Coef[k] = rest.Div(b.Coef[0])
	}
	if b.Value().Contains(0) {
		quotient.Partial = true
		return quotient.smoothTo(0)
	}
	return quotient
}

// Inverse encloses 1/a.
func (a Series) Inverse() Series { return Number(1).Div(a) }
