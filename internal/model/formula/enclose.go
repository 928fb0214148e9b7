package formula

import (
	"math"

	"mdptui/internal/num/interval"
)

// series encloses a node and its derivatives, given those of the variables.
func (n *node) series(variables []interval.Series) interval.Series {
	switch n.op {
	case opNumber:
		return interval.Number(n.value)
	case opVariable:
		return variables[min(n.index, len(variables)-1)]
	case opIf:
		return n.chosen(variables)
	}
	a := n.operands[0].series(variables)
	if len(n.operands) == 1 {
		return unarySeries(n.op, a)
	}
	return binarySeries(n.op, a, n.operands[1].series(variables))
}

func unarySeries(op operation, a interval.Series) interval.Series {
	value := a.Value()
	switch op {
	case opExp:
		return a.Exp()
	case opLog:
		return a.Log()
	case opSqrt:
		return a.Sqrt()
	case opAbs:
		return a.Abs()
	case opFloor:
		return a.Steps(interval.Span(math.Floor(value.Lo), math.Floor(value.Hi)))
	default:
		return a.Steps(interval.Span(math.Ceil(value.Lo), math.Ceil(value.Hi)))
	}
}

func binarySeries(op operation, a, b interval.Series) interval.Series {
	switch op {
	case opAdd:
		return a.Add(b)
	case opSub:
		return a.Sub(b)
	case opMul:
		return product(a, b)
	case opDiv:
		return a.Div(b)
	case opPow:
		return a.Pow(b)
	case opMin:
		return a.Min(b)
	case opMax:
		return a.Max(b)
	default:
		return comparison(op, a, b)
	}
}

// product encloses a·b, where zero wins over a factor that is undefined.
func product(a, b interval.Series) interval.Series {
	if a.Value().IsEmpty() || b.Value() == (interval.Interval{}) && a.Partial {
		a, b = b, a
	}
	undefined := b.Value().IsEmpty()
	if !a.Value().Contains(0) || !undefined && !b.Partial {
		return a.Mul(b)
	}
	if a.Value().IsPoint() && a.IsConstant() {
		return a
	}
	result := a.Mul(b)
	if undefined {
		result = result.Steps(interval.Point(0))
	}
	result.Partial = true
	return result
}

// comparison encloses a test, which is false of an undefined operand, but for !=.
func comparison(op operation, a, b interval.Series) interval.Series {
	x, y := a.Value(), b.Value()
	both := a.Add(b)
	outcome := compare(op, x, y)
	if x.IsEmpty() || y.IsEmpty() {
		outcome = interval.Point(indicator(op == opUnequal))
	} else if both.Partial {
		outcome = outcome.Hull(interval.Point(indicator(op == opUnequal)))
	}
	both.Partial = false
	return both.Steps(outcome)
}

// compare returns the values, 0 or 1, that a test can have on two intervals.
func compare(op operation, x, y interval.Interval) interval.Interval {
	same, apart := x.IsPoint() && x == y, x.Hi < y.Lo || y.Hi < x.Lo
	var always, never bool
	switch op {
	case opLess:
		always, never = x.Hi < y.Lo, x.Lo >= y.Hi
	case opAtMost:
		always, never = x.Hi <= y.Lo, x.Lo > y.Hi
	case opEqual:
		always, never = same, apart
	default:
		always, never = apart, same
	}
	return interval.Span(indicator(always), indicator(!never))
}

// chosen encloses if(test, a, b), and looks only at the branches that can be taken.
func (n *node) chosen(variables []interval.Series) interval.Series {
	test := comparison(opUnequal, n.operands[0].series(variables), interval.Number(0))
	switch test.Value() {
	case interval.Point(1):
		return n.operands[1].series(variables)
	case interval.Point(0):
		return n.operands[2].series(variables)
	}
	a, b := n.operands[1].series(variables), n.operands[2].series(variables)
	either := test.Add(a).Add(b)
	either.Coef[0] = a.Value().Hull(b.Value())
	for _, branches := range [...][2]interval.Series{{a, b}, {b, a}} {
		if branches[0].Value().IsEmpty() {
			either = test
			either.Coef[0], either.Partial = branches[1].Value(), true
		}
	}
	return either
}
