package interval

import "math"

// Answer is the reply to a question about a whole range.
type Answer int

// Yes and No are both proved. Unknown says that the work allowed did not suffice.
const (
	Unknown Answer = iota
	Yes
	No
)

func (a Answer) String() string { return [...]string{"unknown", "yes", "no"}[a] }

// Proved turns a known fact into an answer.
func Proved(fact bool) Answer {
	if fact {
		return Yes
	}
	return No
}

// Not returns the answer to the opposite question.
func (a Answer) Not() Answer { return [...]Answer{Unknown, No, Yes}[a] }

// And returns the answer to whether both hold.
func (a Answer) And(b Answer) Answer {
	if a == Yes || b == No {
		return b
	}
	return a
}

const (
	// questionBudget is the number of cells that one question may examine.
	questionBudget = 4000
	// questionOrder balances the cost of a cell against the number of cells.
	questionOrder = 4
	// noise is the share of a value within which the questions take it as unchanged.
	noise = 1e-11
	// extremeTolerance is the relative width to which Least and Greatest work.
	extremeTolerance = 1e-9
)

// Function is a function of one variable that works on series.
type Function func(x Series) Series

// At encloses f at one point.
func (f Function) At(x float64) Interval { return f(Number(x)).Value() }

// Neg returns −f.
func (f Function) Neg() Function { return func(x Series) Series { return f(x).Neg() } }

// Over returns f's series over a cell, in steps of the cell's Radius.
func (f Function) Over(cell Interval, order int) Series {
	if !cell.IsBounded() {
		return f(Variable(cell, 1, order))
	}
	return f(Variable(cell, cell.Radius(), order))
}

// Taylor returns a polynomial with interval coefficients that holds f on a cell, in
// the variable (x − Mid)/Radius. Its Order is the one, up to that given, that leaves
// the least doubt. The second result is f's series over the whole cell.
func (f Function) Taylor(cell Interval, order int) (form, whole Series) {
	whole = f.Over(cell, order)
	if whole.Partial || !cell.IsBounded() {
		order = 0
	}
	best := 0
	for k := 1; k <= order && whole.Coef[k].IsBounded(); k++ {
		if whole.Coef[k].Width() < whole.Coef[best].Width() {
			best = k
		}
	}
	if best > 0 {
		form = f(Variable(Point(cell.Mid()), cell.Radius(), best-1))
	}
	for k := range best { // the series over the cell holds at its centre too
		form.Coef[k] = form.Coef[k].Intersect(whole.Coef[k])
	}
	form.Coef[best], form.Order, form.Partial = whole.Coef[best], best, whole.Partial
	return form, whole
}

// Range encloses the values of a polynomial from Taylor over its cell.
func (a Series) Range() Interval {
	sum := a.Coef[0]
	for k := 1; k <= a.Order; k++ {
		if k%2 == 0 {
			sum = sum.Add(a.Coef[k].Hull(Interval{}))
		} else {
			sum = sum.Add(Within(a.Coef[k].Mag()))
		}
	}
	return sum
}

// Enclose holds the values of f on a cell. It is unbounded if f has none there.
func (f Function) Enclose(cell Interval) Interval {
	form, whole := f.Taylor(cell, questionOrder)
	values := form.Range().Intersect(whole.Value())
	monotone := whole.Coef[1].Lo >= 0 || whole.Coef[1].Hi <= 0
	if monotone && cell.IsBounded() && !whole.Partial {
		values = values.Intersect(f.At(cell.Lo).Hull(f.At(cell.Hi)))
	}
	if values.IsEmpty() {
		return Entire()
	}
	return values
}

// Least brackets the least value of f on a range: f is never under Lo, and at
// some point it is at most Hi. They agree to 1e-9, unless the work runs out.
func (f Function) Least(whole Interval) Interval {
	least := Point(math.Inf(1))
	try := func(x float64) {
		if value := f.At(x).Hi; !math.IsInf(x, 0) && value < least.Hi {
			least.Hi = value
		}
	}
	try(whole.Lo)
	try(whole.Hi)
	var floor float64
	keep := func(Interval) { least.Lo = min(least.Lo, floor) }
	Cover(whole, questionBudget, func(cell Interval) bool {
		floor = f.Enclose(cell).Lo
		try(cell.splitPoint())
		settled := floor >= least.Hi-extremeTolerance*math.Abs(least.Hi)
		if settled {
			keep(cell)
		}
		return settled
	}, keep)
	return least
}

// Greatest brackets the greatest value of f on a range, as Least does the least.
func (f Function) Greatest(whole Interval) Interval { return f.Neg().Least(whole).Neg() }

// NotNegative answers whether f is 0 or more on a range, but for rounding.
func (f Function) NotNegative(whole Interval) Answer {
	answer := Yes
	Cover(whole, questionBudget, func(cell Interval) bool {
		if answer == No || f.Enclose(cell).Lo >= 0 {
			return true
		}
		if f.At(cell.splitPoint()).Hi < 0 {
			answer = No
		}
		return answer == No
	}, func(cell Interval) {
		switch {
		case cell.IsBounded() && min(f.At(cell.Lo).Hi, f.At(cell.Hi).Hi) < 0:
			answer = No
		case !cell.IsAtom() || !f.Enclose(cell).IsBounded():
			answer = Unknown
		}
	})
	return answer
}

// NeverRises answers whether f never rises on a range, as NeverFalls does.
func (f Function) NeverRises(whole Interval) Answer { return f.Neg().NeverFalls(whole) }

// NeverFalls answers whether f never falls on a range. A fall counts only if it
// is over 1e-11 of the value, and lasts longer than a few floats.
func (f Function) NeverFalls(whole Interval) Answer {
	answer := Yes
	highest := math.Inf(-1) // f has been at least this high
	visit := func(x float64) {
		value := f.At(x)
		if math.IsInf(x, 0) || !value.IsBounded() {
			return
		}
		if value.Hi < highest-noise*math.Abs(highest) {
			answer = No
		}
		highest = max(highest, value.Lo)
	}
	visit(whole.Lo)
	Cover(whole, questionBudget, func(cell Interval) bool {
		if answer == No {
			return true
		}
		rises, falls := f.direction(cell)
		if rises || falls {
			visit(cell.Hi)
		}
		return rises || falls
	}, func(cell Interval) {
		if !cell.IsAtom() || !cell.IsBounded() {
			answer = answer.And(Unknown)
		}
		if cell.Lo != whole.Lo || f.At(cell.Lo).IsBounded() {
			visit(cell.Hi)
		}
	})
	return answer
}

// direction reports whether f is shown never to fall, or never to rise, on a
// cell, but for noise. Its values at the ends then tell the whole story.
func (f Function) direction(cell Interval) (rises, falls bool) {
	whole := f.Over(cell, questionOrder)
	slope := whole.Coef[1]
	if whole.Value().IsEmpty() {
		return false, false
	}
	if !cell.IsBounded() {
		return slope.Lo >= 0, false
	}
	if slope.Lo < 0 && slope.Hi > 0 && whole.Coef[questionOrder].IsBounded() {
		form := f(Variable(Point(cell.Mid()), cell.Radius(), questionOrder-1))
		form.Coef[questionOrder], form.Order = whole.Coef[questionOrder], questionOrder
		slope = slope.Intersect(form.derivative().Range())
	}
	allowed := noise / 4 * whole.Value().Abs().Lo
	flat := whole.Value().Width() <= allowed
	return flat || slope.Lo >= -allowed, slope.Hi <= allowed && whole.Value().IsBounded()
}
