package interval

// smoothTo marks the derivatives past an order as ones that may not exist.
func (a Series) smoothTo(order int) Series {
	for k := order + 1; k <= a.Order; k++ {
		a.Coef[k] = Entire()
	}
	return a
}

// Steps returns a function of a that takes the given values, and is flat
// between its jumps. With only one value it has no jump.
func (a Series) Steps(values Interval) Series {
	steps := Series{Coef: [MaxOrder + 1]Interval{values}, Order: a.Order, Partial: a.Partial}
	if values.IsPoint() {
		return steps
	}
	return steps.smoothTo(0)
}

// Min encloses the lesser of a and b.
func (a Series) Min(b Series) Series {
	x, y := a.Value(), b.Value()
	result := joined(&a, &b)
	// Where the two are known to be equal, their values cannot say which stays lower.
	tied := x == y
	switch {
	case x.Hi <= y.Lo && (!tied || a.Coef == b.Coef):
		result.Coef = a.Coef
	case y.Hi <= x.Lo && !tied:
		result.Coef = b.Coef
	case a.IsConstant() && b.IsConstant():
		result.Coef[0] = x.Min(y)
	default:
		result.Coef[0], result.Coef[1] = x.Min(y), a.Coef[1].Hull(b.Coef[1])
		return result.smoothTo(1)
	}
	return result
}

// Max encloses the greater of a and b.
func (a Series) Max(b Series) Series { return a.Neg().Min(b.Neg()).Neg() }

// Abs encloses |a|.
func (a Series) Abs() Series { return a.Max(a.Neg()).Known(From(0)) }

// Clamp encloses a held between lo and hi.
func (a Series) Clamp(lo, hi float64) Series { return a.Max(Number(lo)).Min(Number(hi)) }
