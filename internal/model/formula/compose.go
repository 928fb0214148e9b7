package formula

// Size returns the number of operations, variables and numbers that an evaluation may visit.
func (f Formula) Size() int { return f.root.size }

// Substitute returns the formula with others in place of some variables, all at once.
// The result has no Switches: a caller that needs them substitutes in each one's Level.
func (f Formula) Substitute(by map[int]Formula) Formula {
	return Formula{root: f.root.substitute(by)}
}

// Variable returns the formula that is just the variable of an index.
func Variable(index int) Formula { return Formula{root: variable(index)} }

func (n *node) substitute(by map[int]Formula) *node {
	if other, replaced := by[n.index]; replaced && n.op == opVariable {
		return other.root
	}
	if len(n.operands) == 0 {
		return n
	}
	operands := make([]*node, len(n.operands))
	for i, operand := range n.operands {
		operands[i] = operand.substitute(by)
	}
	return apply(n.op, operands...)
}
