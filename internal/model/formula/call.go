package formula

import (
	"fmt"
	"slices"
	"strings"
)

// call reads the brackets after a function's name.
func (p *parser) call(name string, op operation) *node {
	p.advance()
	if p.token != "(" {
		return p.fail(name + " needs brackets, as in " + name + "(...)")
	}
	p.advance()
	var result *node
	switch op {
	case opMin, opMax:
		result = p.extreme(name, op)
	case opIf:
		result = p.choice()
	case opAbs, opFloor, opCeil:
		result = p.branch(op, p.comparison())
	default:
		result = apply(op, p.comparison())
	}
	p.closeBracket()
	return result
}

// arguments reads values with commas between them.
func (p *parser) arguments(name string) []*node {
	values := []*node{p.comparison()}
	warned := ""
	for p.token == "," {
		grouped := p.groupedNumber()
		if grouped != "" && !strings.HasSuffix(warned, grouped) {
			p.warnOfThousands(name, grouped)
			warned = grouped
		}
		p.advance()
		values = append(values, p.comparison())
	}
	if p.token == ";" {
		p.failOnLeftover()
	}
	return values
}

func (p *parser) warnOfThousands(name, grouped string) {
	warning := fmt.Sprintf("%s is read as separate arguments of %s; write %s for one number, or %s",
		grouped, name, strings.ReplaceAll(grouped, ",", ""), strings.ReplaceAll(grouped, ",", ", "))
	if !slices.Contains(p.warnings, warning) {
		p.warnings = append(p.warnings, warning)
	}
}

// extreme reads the arguments of min or max.
func (p *parser) extreme(name string, op operation) *node {
	values := p.arguments(name)
	if len(values) < 2 {
		return p.fail(name + " needs two values or more, as in " + name + "(a, b)")
	}
	result := values[0]
	for _, value := range values[1:] {
		result = p.branch(op, result, value)
	}
	return result
}

// choice reads the arguments of if.
func (p *parser) choice() *node {
	values := p.arguments("if")
	if len(values) != 3 {
		return p.fail("if needs three values, as in if(t < 5, 1, 2)")
	}
	return p.branch(opIf, values...)
}
