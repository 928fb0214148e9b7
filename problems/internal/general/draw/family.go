package draw

import (
	"slices"
	"strings"

	"mdptui/internal/model/law"
)

// family is a kind of law.
type family struct {
	name      string
	arguments []string
	discrete  bool
	// lifetime says that it takes an age. It is then the named law, unless it is given by a hazard.
	lifetime bool
	named    law.Family
	// set makes a distribution of the arguments that it has been given.
	set func(*Distribution) error
}

const hazardName = "hazard"

func lifetimeFamily(named law.Family, set func(*Distribution) error) family {
	return family{name: named.String(), arguments: named.Arguments(), lifetime: true, named: named, set: set}
}

var families = []family{
	lifetimeFamily(law.Weibull, (*Distribution).setLifetime),
	lifetimeFamily(law.Exponential, (*Distribution).setLifetime),
	lifetimeFamily(law.Gamma, (*Distribution).setLifetime),
	lifetimeFamily(law.Lognormal, (*Distribution).setLifetime),
	lifetimeFamily(law.LogLogistic, (*Distribution).setLifetime),
	lifetimeFamily(law.Gompertz, (*Distribution).setLifetime),
	lifetimeFamily(law.Uniform, (*Distribution).setUniform),
	lifetimeFamily(law.Normal, (*Distribution).setNormal),
	{name: hazardName, lifetime: true, set: (*Distribution).setHazard},
	{name: "beta", arguments: []string{"a", "b"}, set: (*Distribution).setBeta},
	{name: "bernoulli", arguments: []string{"p"}, discrete: true, set: (*Distribution).setBernoulli},
	{name: "binomial", arguments: []string{"n", "p"}, discrete: true, set: (*Distribution).setBinomial},
	{name: "poisson", arguments: []string{"mean"}, discrete: true, set: (*Distribution).setPoisson},
}

func familyNames() []string {
	names := make([]string, len(families))
	for i, f := range families {
		names[i] = f.name
	}
	return names
}

// familyNamed returns the family of a name in any letter case, or nil.
func familyNamed(name string) *family {
	name = strings.ReplaceAll(strings.ToLower(strings.TrimSpace(name)), "log-", "log")
	if i := slices.Index(familyNames(), name); i >= 0 {
		return &families[i]
	}
	return nil
}

// optional names the arguments that may be left out.
func (f *family) optional() []string {
	switch {
	case f.named == law.Weibull:
		return []string{locationArgument, ageArgument}
	case f.lifetime:
		return []string{ageArgument}
	}
	return nil
}

func (f *family) usage() string {
	if f.name == hazardName {
		return "hazard(0.1*t), or hazard(0.1*t, age=...)"
	}
	return f.name + "(" + strings.Join(f.arguments, "=..., ") + "=...)"
}
