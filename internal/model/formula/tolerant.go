package formula

import "math"

// tieShare is the gap within which a tolerant formula takes two numbers as equal: as
// a share of the one that is a constant, or else outright. It is far more than sums of
// decimals lose to rounding, and far less than anyone would mean.
const tieShare = 1e-12

// Tolerant returns the formula with its comparisons, floor and ceil blind to rounding,
// so that 0.1 + 0.1 + 0.1 is not above 0.3. It suits variables of about unit size.
func (f Formula) Tolerant() Formula {
	var b builder
	root := b.tolerant(f.root)
	return Formula{root, b.switches, f.warnings}
}

func (b *builder) tolerant(n *node) *node {
	if len(n.operands) == 0 {
		return n
	}
	operands := make([]*node, len(n.operands))
	slack := tieShare
	for i, operand := range n.operands {
		operands[i] = b.tolerant(operand)
		if operand.op == opNumber && operand.value != 0 {
			slack = tieShare * math.Abs(operand.value)
		}
	}
	switch n.op {
	case opLess, opFloor:
		operands[0] = apply(opAdd, operands[0], number(slack))
	case opAtMost, opCeil:
		operands[0] = apply(opSub, operands[0], number(slack))
	case opEqual:
		return b.branch(opAtMost, b.branch(opAbs, apply(opSub, operands...)), number(slack))
	case opUnequal:
		return b.branch(opLess, number(slack), b.branch(opAbs, apply(opSub, operands...)))
	case opMin, opMax, opAbs, opIf:
	default:
		return apply(n.op, operands...)
	}
	return b.branch(n.op, operands...)
}
