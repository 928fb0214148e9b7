package formula

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"mdptui/internal/text"
)

// Compile reads a formula in the named variables, two at most. Its errors
// point at the place and suggest a cure.
func Compile(source string, variables ...string) (Formula, error) {
	if len(source) > MaxLength {
		return Formula{}, fmt.Errorf("the formula is longer than the limit of %d characters", MaxLength)
	}
	p := &parser{source: strings.TrimSpace(text.PlainSymbols(source)), variables: variables}
	p.advance()
	root := p.comparison()
	switch {
	case p.token == "":
	case p.token == ",":
		p.fail("unexpected comma; write decimals with a point")
	case p.token == ")":
		p.fail(`this ")" closes nothing; remove it`)
	case p.token == "%":
		p.fail("write 5% as 0.05")
	case p.token == "(" || startsWord(p.token) || startsNumber(p.token):
		p.fail("an operator is missing before " + text.Quote(p.token) + `; write a product with "*"`)
	default:
		p.fail(text.Quote(p.token) + " is not an operator; use + - * / ^ or a comparison")
	}
	if p.err != nil {
		return Formula{}, p.err
	}
	return Formula{root, p.switches}, nil
}

// parser descends recursively. After its first error it reads no more tokens.
type parser struct {
	source     string
	variables  []string
	token      string
	start, end int // the token's place in source
	depth      int
	switches   []eval
	err        error
}

func startsWord(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return unicode.IsLetter(r) || r == '_'
}

func startsNumber(s string) bool { return s != "" && (s[0] == '.' || s[0] >= '0' && s[0] <= '9') }

func (p *parser) fail(message string) term {
	if p.err == nil {
		column := utf8.RuneCountInString(p.source[:p.start]) + 1
		p.err = fmt.Errorf("%s, column %d: %s", text.Quote(p.source), column, message)
	}
	p.token, p.start, p.end = "", len(p.source), len(p.source)
	return constant(0)
}

func (p *parser) advance() {
	rest := strings.TrimLeftFunc(p.source[p.end:], unicode.IsSpace)
	const digits = "0123456789"
	var after string
	switch {
	case startsWord(rest):
		after = strings.TrimLeftFunc(rest, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' })
	case startsNumber(rest):
		after = strings.TrimLeft(rest, digits+"._")
		if len(after) > 1 && (after[0] == 'e' || after[0] == 'E') {
			if exponent := strings.TrimLeft(after[1:], "+-"); startsNumber(exponent) {
				after = strings.TrimLeft(exponent, digits)
			}
		}
	case len(rest) > 1 && (comparisons[rest[:2]] != nil || rest[:2] == "**"):
		after = rest[2:]
	default:
		_, size := utf8.DecodeRuneInString(rest)
		after = rest[size:]
	}
	p.start, p.end = len(p.source)-len(rest), len(p.source)-len(after)
	p.token = strings.ToLower(p.source[p.start:p.end])
}

// branch combines two terms by an operator that is not smooth where they are equal.
func (p *parser) branch(operator string, left, right term) term {
	result := combine(operator, left, right)
	side := result
	if comparisons[operator] == nil {
		side = combine("-", left, right)
	}
	if !side.fixed {
		p.switches = append(p.switches, side.eval)
	}
	return result
}

func (p *parser) comparison() term {
	left := p.chain("+", "-", p.product)
	if operator := p.token; comparisons[operator] != nil {
		p.advance()
		left = p.branch(operator, left, p.chain("+", "-", p.product))
		if comparisons[p.token] != nil {
			return p.fail("comparisons do not chain; write (a < t)*(t < b)")
		}
	}
	return left
}

func (p *parser) product() term { return p.chain("*", "/", p.signed) }

func (p *parser) chain(one, other string, operand func() term) term {
	left := operand()
	for p.token == one || p.token == other {
		operator := p.token
		p.advance()
		left = combine(operator, left, operand())
	}
	return left
}

func (p *parser) signed() term {
	if p.depth++; p.depth > MaxDepth {
		return p.fail(fmt.Sprintf("it nests deeper than the limit of %d levels", MaxDepth))
	}
	defer func() { p.depth-- }()
	if sign := p.token; sign == "-" || sign == "+" {
		p.advance()
		return combine(sign, constant(0), p.signed())
	}
	base := p.atom()
	if p.token == "^" || p.token == "**" {
		p.advance()
		return combine("^", base, p.signed())
	}
	return base
}

func (p *parser) atom() term {
	switch token := p.token; {
	case token == "(":
		p.advance()
		inner := p.comparison()
		p.closeBracket()
		return inner
	case startsNumber(token):
		value, err := strconv.ParseFloat(token, 64)
		if err != nil {
			return p.fail(text.Quote(token) + " is not a number; write one such as 2.5 or 1e-4")
		}
		p.advance()
		return constant(value)
	case startsWord(token):
		return p.word()
	case token == "":
		return p.fail("it ends too soon; add a number or a name")
	}
	return p.fail("expected a number or a name, not " + text.Quote(p.token))
}

func (p *parser) closeBracket() {
	if p.token == "," {
		p.fail("unexpected comma; write decimals with a point")
	} else if p.token != ")" {
		p.fail(`expected an operator or a closing ")"`)
	}
	p.advance()
}

func (p *parser) word() term {
	name := p.token
	var value term
	switch index := slices.Index(p.variables, name); {
	case index == 0:
		value = term{eval: func(x, _ float64) float64 { return x }}
	case index == 1:
		value = term{eval: func(_, y float64) float64 { return y }}
	case name == "pi":
		value = constant(math.Pi)
	case functions[name] != nil || name == "min" || name == "max":
		return p.call(name)
	case name == "e":
		return p.fail(`unknown name "e"; write e^x as exp(x)`)
	case len(p.variables) == 0 && len(name) <= 2:
		return p.fail(text.Quote(name) + " cannot be used here; give a constant")
	default:
		known := slices.Concat(p.variables, []string{"exp", "ln", "log", "sqrt", "abs", "min", "max", "pi"})
		return p.fail("unknown name " + text.Quote(name) + "; " + text.Suggest(name, known))
	}
	p.advance()
	return value
}

func (p *parser) call(name string) term {
	if p.advance(); p.token != "(" {
		return p.fail(name + " needs brackets, as in " + name + "(...)")
	}
	p.advance()
	value := p.comparison()
	if f := functions[name]; f != nil {
		if name == "abs" && !value.fixed {
			p.switches = append(p.switches, value.eval)
		}
		p.closeBracket()
		return apply(f, value)
	}
	if p.token != "," {
		return p.fail(name + " needs two values or more, as in " + name + "(a, b)")
	}
	for p.token == "," {
		p.advance()
		value = p.branch(name, value, p.comparison())
	}
	p.closeBracket()
	return value
}
