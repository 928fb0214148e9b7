package records

import (
	"errors"
	"slices"

	"github.com/spf13/pflag"
)

// With returns the options that follow from a choice.
func (o Options) With(choice Choice) Options {
	where := o.Where
	o.Where = nil
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	o.Declare(set)
	for _, flag := range choice.Flags {
		_ = set.Set(flag.Name, flag.Value) // a choice names flags that exist, and they take any text
	}
	o.Where = slices.Concat(where, o.Where)
	return o
}

// rivals are the sets of roles that do one job in different ways.
var rivals = [...][][]Role{{{Time}, {From, To}, {Lower, Upper}}, {{Event}, {Censored}}}

// WithRole returns the options under which a column has another role.
func (o Options) WithRole(c Column, role Role) Options {
	if c.Role != Unused {
		o.Columns[c.Role] = None
	}
	if role == Event || role == Censored || c.Role == Event || c.Role == Censored {
		o.FailureValues = nil
	}
	if role == Unused {
		return o
	}
	for _, ways := range rivals {
		chosen := slices.IndexFunc(ways, func(way []Role) bool { return slices.Contains(way, role) })
		for i, way := range ways {
			if chosen >= 0 && i != chosen {
				for _, rival := range way {
					o.Columns[rival] = ""
				}
			}
		}
	}
	o.Columns[role] = c.Reference
	return o
}

// WithOtherMeaning returns the options under which a value of a reading's event column is a failure
// if it was not, and the reverse. The only failure of two values changes places with the other.
func (o Options) WithOtherMeaning(reading Reading, value Value) (Options, error) {
	if slices.ContainsFunc(reading.Values, func(v Value) bool { return v.Others }) {
		return o, errors.New("there are too many values to list; name the failures with --failure-value")
	}
	// Unknown values are failures in a file that was read, and are undecided in one that was not.
	isFailure := func(outcome Outcome) bool {
		return outcome.IsFailure() || outcome == Unknown && reading.Sentence != ""
	}
	isThis := func(text string) bool { return codeOf(text) == codeOf(value.Text) }
	failures := slices.DeleteFunc(textsOf(reading.Values, isFailure), isThis)
	others := slices.DeleteFunc(textsOf(reading.Values, func(Outcome) bool { return true }), isThis)
	switch {
	case !isFailure(value.Outcome):
		failures = append(failures, value.Text)
	case len(failures) == 0 && len(others) == 1:
		failures = others
	case len(failures) == 0:
		return o, errors.New("some value must be a failure; make another one first")
	}
	o.FailureValues = failures
	for _, c := range reading.Columns {
		if c.Role == Event || c.Role == Censored {
			o.Columns[c.Role] = c.Reference
		}
	}
	return o, nil
}
