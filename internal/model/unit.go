package model

import "mdptui/internal/text"

// decisionDigits is how many digits an age or a limit gets in words. The cost
// is flat around the best one, so that more would change nothing.
const decisionDigits = 4

// Unit is the user's name for the unit of time. It may be empty.
type Unit string

// Time writes a time or an age with its unit.
func (u Unit) Time(t float64) string {
	if u == "" {
		return text.Grouped(t, decisionDigits)
	}
	return text.Grouped(t, decisionDigits) + " " + string(u)
}

// Axis labels an axis of time.
func (u Unit) Axis(name string) string {
	if u == "" {
		return name
	}
	return name + " (" + string(u) + ")"
}

// Per names the unit of a rate, as in "per hour".
func (u Unit) Per() string {
	const longestAbbreviation = 3 // "hrs" and "ms" are not plurals to undo
	name := string(u)
	switch {
	case name == "":
		return "per unit time"
	case len(name) > longestAbbreviation && name[len(name)-1] == 's':
		return "per " + name[:len(name)-1]
	}
	return "per " + name
}
