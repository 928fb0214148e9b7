// Package quietstart keeps Bubble Tea from querying the terminal as it
// initialises. That query stalls for seconds on a terminal that does not
// answer, and swallows what the user has typed ahead.
//
// Go initialises the packages that are ready in the order of their import
// paths. This one imports only os, so it is ready long before Bubble Tea, whose
// own dependencies sort after it. A terminal test guards that.
package quietstart

import "os"

var term, hadTerm = os.LookupEnv("TERM")

func init() { _ = os.Setenv("TERM", "dumb") }

// Restore puts TERM back. Call it first thing in main.
func Restore() {
	if hadTerm {
		_ = os.Setenv("TERM", term)
	} else {
		_ = os.Unsetenv("TERM")
	}
}
