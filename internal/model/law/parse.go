package law

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"mdptui/internal/model/formula"
	"mdptui/internal/num/numeric"
	"mdptui/internal/text"
)

// Varying is a law whose arguments are formulas. A bare formula is a Fixed law.
type Varying struct {
	family    Family
	arguments []formula.Formula
}

// Parse reads a law with named arguments, or a bare formula, in the given variables.
func Parse(source string, variables ...string) (Varying, error) {
	name, inside, isCall := splitCall(source)
	family, known := Named(name)
	if !known {
		f, err := formula.Compile(source, variables...)
		if _, near := text.Nearest(name, Names()); err != nil && isCall && (near && len(name) > 4 || hasNamedArgument(inside)) {
			err = fmt.Errorf("unknown law %s; %s", text.Quote(name), text.Suggest(name, Names()))
		}
		return Varying{Fixed, []formula.Formula{f}}, err
	}
	if !isCall || !strings.HasSuffix(inside, ")") {
		return Varying{}, fmt.Errorf("%s is not complete; write %s", text.Quote(source), family.usage())
	}
	sources, err := family.splitArguments(strings.TrimSuffix(inside, ")"))
	if err != nil {
		return Varying{}, err
	}
	v := Varying{family, make([]formula.Formula, len(sources))}
	for i, argument := range sources {
		if v.arguments[i], err = formula.Compile(argument, variables...); err != nil {
			return Varying{}, fmt.Errorf("%s: %w", family.Arguments()[i], err)
		}
	}
	return v, nil
}

// Names lists the families that a model can name.
func Names() []string {
	var names []string
	for _, family := range families[1:] {
		names = append(names, family.name)
	}
	return names
}

// Named returns the family of that name, in any letter case and with any hyphen.
func Named(name string) (Family, bool) {
	i := slices.Index(Names(), strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(name)))
	return Family(i + 1), i >= 0
}

func (f Family) usage() string {
	return f.String() + "(" + strings.Join(f.Arguments(), "=..., ") + "=...)"
}

// splitCall cuts "name(rest" after its name and bracket.
func splitCall(source string) (name, rest string, isCall bool) {
	name, rest, isCall = strings.Cut(strings.TrimSpace(text.PlainSymbols(source)), "(")
	name = strings.ToLower(strings.TrimSpace(name))
	return name, rest, isCall && name != "" && unicode.IsLetter(rune(name[0]))
}

func hasNamedArgument(s string) bool {
	before, after, found := strings.Cut(s, "=")
	return found && !strings.ContainsAny(before, "<>!(") && !strings.HasPrefix(after, "=")
}

// splitArguments returns the text of each argument, in the family's order.
func (f Family) splitArguments(list string) ([]string, error) {
	names := f.Arguments()
	values := make([]string, len(names))
	depth := 0
	for _, part := range strings.FieldsFunc(list, func(r rune) bool {
		switch r {
		case '(':
			depth++
		case ')':
			depth--
		}
		return r == ',' && depth == 0
	}) {
		if !hasNamedArgument(part) {
			return nil, fmt.Errorf("%s has no name; write %s, with points for decimals", text.Quote(strings.TrimSpace(part)), f.usage())
		}
		name, value, _ := strings.Cut(part, "=")
		name = strings.ToLower(strings.TrimSpace(name))
		switch i := slices.Index(names, name); {
		case i < 0:
			return nil, f.unknownArgument(name)
		case values[i] != "":
			return nil, fmt.Errorf("%s is given twice; write %s", name, f.usage())
		default:
			values[i] = strings.TrimSpace(value)
		}
	}
	if i := slices.Index(values, ""); i >= 0 {
		return nil, fmt.Errorf("%s is missing; write %s", names[i], f.usage())
	}
	return values, nil
}

func (f Family) unknownArgument(name string) error {
	if last := f.Arguments()[len(f.Arguments())-1]; (name == "rate" || name == "lambda") && (f == Exponential || f == Gamma) {
		return fmt.Errorf("%s has no argument %s; give %s, which is 1/%[2]s", f, name, last)
	}
	return fmt.Errorf("%s has no argument %s; %s", f, text.Quote(name), text.Suggest(name, f.Arguments()))
}

// Arguments returns the names and the texts of a law's arguments, if source is one.
func Arguments(source string) (names, values []string) {
	name, inside, _ := splitCall(source)
	family, known := Named(name)
	values, err := family.splitArguments(strings.TrimSuffix(inside, ")"))
	if !known || err != nil {
		return nil, nil
	}
	return family.Arguments(), values
}

// WithArgument returns the text of a law with one argument changed.
func WithArgument(source, argument, value string) (string, error) {
	names, values := Arguments(source)
	if names == nil {
		return "", fmt.Errorf("%s is not a law with named arguments; set the whole value", text.Quote(source))
	}
	name, _, _ := splitCall(source)
	family, _ := Named(name)
	i := slices.Index(names, argument)
	if i < 0 {
		return "", family.unknownArgument(argument)
	}
	values[i] = value
	return family.write(values), nil
}

func (f Family) write(values []string) string {
	parts := make([]string, len(f.Arguments()))
	for i, name := range f.Arguments() {
		parts[i] = name + "=" + values[i]
	}
	return f.String() + "(" + strings.Join(parts, ", ") + ")"
}

// Text writes the law as a model file takes it.
func (l Law) Text(digits int) string {
	return l.Family.write([]string{text.Number(l.A, digits), text.Number(l.B, digits)})
}

func (v Varying) raw(x, y float64) Law {
	l := Law{Family: v.family, A: v.arguments[0].At2(x, y)}
	if len(v.arguments) > 1 {
		l.B = v.arguments[1].At2(x, y)
	}
	return l
}

// At returns the law at the given values of its variables. A law with no
// spread there, such as an exponential of mean 0, comes back Fixed.
func (v Varying) At(x, y float64) Law {
	l := v.raw(x, y)
	switch l.Family {
	case Exponential, Weibull, Gamma, LogLogistic:
		if !(l.A > 0) || l.Family != Exponential && !(l.B > 0) {
			return Law{}
		}
	case Uniform:
		if !(l.B > l.A) {
			return Law{Fixed, l.A, 0}
		}
	case Lognormal:
		if !(l.B > 0) || math.IsInf(l.A, -1) {
			return Law{Fixed, math.Exp(l.A), 0}
		}
	case Fixed, Gompertz:
	}
	return l
}

// Check says what is wrong with the law's arguments at these values, if anything.
func (v Varying) Check(x, y float64) error {
	l := v.raw(x, y)
	for i, name := range v.family.Arguments() {
		value := [...]float64{l.A, l.B}[i]
		if v.family == Fixed {
			name = "it"
		}
		switch {
		case name == "mu" && value <= 100:
		case !numeric.Finite(value):
			return fmt.Errorf("%s is not a finite number", name)
		case name == "mu" || name == "sigma" && value > 20:
			return fmt.Errorf("%s is %s, but describes the logarithm; use a smaller one", name, text.Number(value, 4))
		case value < 0:
			return fmt.Errorf("%s is negative (%s)", name, text.Number(value, 4))
		case value == 0 && (name == "rate" || name == "shape" && v.family != Gamma):
			return fmt.Errorf("%s is 0, but must be positive", name)
		case name == "shape" && v.family != Gompertz && (value > 1e4 || value < 0.05 && v.family != Gamma):
			return fmt.Errorf("shape is %s, outside the limits of 0.05 and 10000", text.Number(value, 4))
		}
	}
	if v.family == Uniform && l.B < l.A {
		return fmt.Errorf("max (%s) is below min (%s)", text.Number(l.B, 4), text.Number(l.A, 4))
	}
	return nil
}

// IsConstant reports whether the law is the same for all values of its variables.
func (v Varying) IsConstant() bool {
	return !slices.ContainsFunc(v.arguments, func(f formula.Formula) bool { return !f.IsConstant() })
}

// Breaks returns the points of the grid's range where an argument jumps or kinks.
func (v Varying) Breaks(grid []float64) []float64 {
	var breaks []float64
	for _, argument := range v.arguments {
		breaks = append(breaks, argument.Breaks(grid)...)
	}
	return breaks
}
