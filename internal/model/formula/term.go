package formula

import "math"

// term is a compiled piece of a formula.
type term struct {
	eval  eval
	fixed bool // it uses no variable
}

func constant(c float64) term {
	return term{func(_, _ float64) float64 { return c }, true}
}

// folded evaluates a term once if all its operands are constants.
func folded(e eval, operands ...term) term {
	for _, operand := range operands {
		if !operand.fixed {
			return term{eval: e}
		}
	}
	return constant(e(0, 0))
}

var functions = map[string]func(float64) float64{
	"exp": math.Exp, "ln": math.Log, "log": math.Log, "sqrt": math.Sqrt, "abs": math.Abs,
}

var comparisons = map[string]func(a, b float64) bool{
	"<":  func(a, b float64) bool { return a < b },
	"<=": func(a, b float64) bool { return a <= b },
	">":  func(a, b float64) bool { return a > b },
	">=": func(a, b float64) bool { return a >= b },
	"==": func(a, b float64) bool { return a == b },
	"!=": func(a, b float64) bool { return a != b },
}

func apply(f func(float64) float64, argument term) term {
	a := argument.eval
	return folded(func(x, y float64) float64 { return f(a(x, y)) }, argument)
}

func combine(operator string, left, right term) term {
	a, b := left.eval, right.eval
	var e eval
	switch operator {
	case "+":
		e = func(x, y float64) float64 { return a(x, y) + b(x, y) }
	case "-":
		e = func(x, y float64) float64 { return a(x, y) - b(x, y) }
	case "*":
		// Zero wins, so that (t > 5)*sqrt(t - 5) is 0 before 5.
		e = func(x, y float64) float64 {
			p, q := a(x, y), b(x, y)
			if p == 0 && !left.fixed && math.IsNaN(q) || q == 0 && !right.fixed && math.IsNaN(p) {
				return 0
			}
			return p * q
		}
	case "/":
		e = func(x, y float64) float64 { return a(x, y) / b(x, y) }
	case "^":
		e = func(x, y float64) float64 { return math.Pow(a(x, y), b(x, y)) }
		if right.fixed && b(0, 0) == 2 {
			e = func(x, y float64) float64 { v := a(x, y); return v * v }
		}
	case "min":
		e = func(x, y float64) float64 { return min(a(x, y), b(x, y)) }
	case "max":
		e = func(x, y float64) float64 { return max(a(x, y), b(x, y)) }
	default:
		holds := comparisons[operator]
		e = func(x, y float64) float64 {
			if holds(a(x, y), b(x, y)) {
				return 1
			}
			return 0
		}
	}
	return folded(e, left, right)
}
