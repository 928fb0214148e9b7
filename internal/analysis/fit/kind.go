package fit

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"mdptui/internal/model/law"
	"mdptui/internal/text"
)

// location is the argument that shifts a Weibull law: no unit fails before that age.
const location = "location"

// kind is a sort of law that can be fitted.
type kind struct {
	name    string
	family  law.Family
	located bool // it has a location, and is fitted only when asked for
}

var kinds = [...]kind{
	{"weibull", law.Weibull, false},
	{"gamma", law.Gamma, false},
	{"lognormal", law.Lognormal, false},
	{"loglogistic", law.LogLogistic, false},
	{"gompertz", law.Gompertz, false},
	{"exponential", law.Exponential, false},
	{"weibull3", law.Weibull, true},
}

const weibull, weibull3 = 0, len(kinds) - 1 // their places in kinds

func (k kind) arguments() []string {
	if k.located {
		return append(slices.Clone(k.family.Arguments()), location)
	}
	return k.family.Arguments()
}

// Names lists the laws that can be fitted.
func Names() []string {
	names := make([]string, len(kinds))
	for i, k := range kinds {
		names[i] = k.name
	}
	return names
}

// Held gives the values of the arguments that are not to be estimated, by their names.
type Held map[string]float64

// ParseHeld reads assignments such as "shape=3".
func ParseHeld(assignments []string) (Held, error) {
	held := Held{}
	for _, assignment := range assignments {
		name, typed, found := strings.Cut(assignment, "=")
		name = strings.ToLower(strings.TrimSpace(name))
		if !found {
			return nil, fmt.Errorf("%s has no value; write one such as shape=3", text.Quote(assignment))
		}
		if _, isTwice := held[name]; isTwice {
			return nil, fmt.Errorf("%s is given twice; keep one", text.Quote(name))
		}
		value, err := text.ParseNumber(typed)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", text.Safe(name), err)
		}
		held[name] = value
	}
	return held, nil
}

// kindsFor returns the named kind. Without a name it returns all that have no location or, if
// arguments are held, the first kind that has them.
func kindsFor(name string, held Held) ([]kind, error) {
	if name == "" && len(held) == 0 {
		return kinds[:weibull3], nil
	}
	hasHeld := func(k kind) bool {
		isMissing := func(argument string) bool { return !slices.Contains(k.arguments(), argument) }
		return !slices.ContainsFunc(slices.Collect(maps.Keys(held)), isMissing)
	}
	index := max(slices.IndexFunc(kinds[:], hasHeld), weibull)
	if name != "" {
		index = slices.Index(Names(), strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(name)))
	}
	if index < 0 {
		return nil, fmt.Errorf("cannot fit the law %s; %s", text.Quote(name), text.Suggest(name, Names()))
	}
	if _, hasLocation := held[location]; hasLocation && index == weibull {
		index = weibull3
	}
	return kinds[index : index+1], kinds[index].check(held)
}

// check says what is wrong with holding these arguments, if anything.
func (k kind) check(held Held) error {
	for _, name := range slices.Sorted(maps.Keys(held)) {
		switch value := held[name]; {
		case !slices.Contains(k.arguments(), name):
			return fmt.Errorf("cannot hold %s, as the %s law has no such argument; %s",
				text.Quote(name), k.name, text.Suggest(name, k.arguments()))
		case name == location && value < 0:
			return fmt.Errorf("cannot hold location at %s; give 0 or more", text.Number(value, 6))
		case !isLinear(name) && value <= 0:
			return fmt.Errorf("cannot hold %s at %s; give a positive number", name, text.Number(value, 6))
		}
	}
	return nil
}
