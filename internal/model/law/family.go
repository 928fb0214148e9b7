package law

import (
	"slices"
	"strings"
)

// Family is a kind of law.
type Family int

// The families. Fixed is a number that is not random. Normal is cut at 0: it is
// the normal law given that its value is positive.
const (
	Fixed Family = iota
	Weibull
	Exponential
	Gamma
	Lognormal
	LogLogistic
	Gompertz
	Uniform
	Normal
)

var families = [...]struct {
	name      string
	arguments []string
}{
	Fixed:       {"", []string{"value"}},
	Weibull:     {"weibull", []string{"shape", "scale"}},
	Exponential: {"exponential", []string{"mean"}},
	Gamma:       {"gamma", []string{"shape", "scale"}},
	Lognormal:   {"lognormal", []string{"mu", "sigma"}},
	LogLogistic: {"loglogistic", []string{"shape", "scale"}},
	Gompertz:    {"gompertz", []string{"shape", "rate"}},
	Uniform:     {"uniform", []string{"min", "max"}},
	Normal:      {"normal", []string{"mean", "sd"}},
}

// locationArgument is the optional third argument of a Weibull law.
const locationArgument = "location"

func (f Family) String() string { return families[f].name }

// Arguments names the parameters that the family needs, in the order of Law's A and B.
func (f Family) Arguments() []string { return families[f].arguments }

// accepted names the family's parameters, with those that may be left out.
func (f Family) accepted() []string {
	if f == Weibull {
		return append(slices.Clone(f.Arguments()), locationArgument)
	}
	return f.Arguments()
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
	plain := strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(name))
	i := slices.Index(Names(), plain)
	return Family(i + 1), i >= 0
}

func (f Family) usage() string {
	return f.String() + "(" + strings.Join(f.Arguments(), "=..., ") + "=...)"
}

// write returns the text of a law, given that of its first arguments.
func (f Family) write(values []string) string {
	parts := make([]string, len(values))
	for i, value := range values {
		parts[i] = f.accepted()[i] + "=" + value
	}
	return f.String() + "(" + strings.Join(parts, ", ") + ")"
}
