package tui

import (
	"slices"
	"strings"
	"testing"
)

func TestTheFirstScreenOffersTheWaysIn(t *testing.T) {
	u := begin(t)
	u.sees("s Solve this model", "Step through", "Open a preset or a file", "Fit my failure records",
		"Write my own model", "Replay the thesis")
}

func TestTheMenuIsSearchedAndRunsItsLine(t *testing.T) {
	u := begin(t)
	u.press("?", "refine")
	u.sees("+ refine the mesh")
	u.misses("edit the field")
	u.press("enter")
	u.sees("mesh 41")
}

func TestTheMenuSaysWhyALineIsOff(t *testing.T) {
	u := begin(t)
	u.press("5", "?", "+", "enter")
	u.sees("What can I do?", "so it has no mesh")
}

func TestAKeyThatIsOffSaysWhy(t *testing.T) {
	u := begin(t)
	u.press("4", "F")
	u.sees("This problem has no lifetime to fit")
}

func TestTheMenuOpensThePromptAtACommand(t *testing.T) {
	u := begin(t)
	u.press("?", "mesh", "enter", "7", "enter")
	u.sees("mesh 7, order 2")
}

func TestTheMenuExplainsSymbols(t *testing.T) {
	u := begin(t)
	u.press("?", "guaranteed")
	u.sees("the bounds are proved")
}

func TestEveryReleasedKeyHasOneAction(t *testing.T) {
	u := begin(t)
	released := append(strings.Fields(`1 2 3 4 5 tab shift+tab up down k j e enter s a l U n D v V f
		left right shift+left shift+right [ ] pgup pgdown p r + - = o m A b B E u R : esc
		F c W O S ctrl+s x ? q`), " ")
	var bound []string
	for _, act := range u.actions {
		for _, name := range act.Keys() {
			if slices.Contains(bound, name) {
				t.Errorf("%q has two actions", name)
			}
			bound = append(bound, name)
		}
	}
	for _, name := range released {
		if !slices.Contains(bound, name) {
			t.Errorf("%q has no action", name)
		}
	}
}

func TestEveryReleasedCommandIsKnown(t *testing.T) {
	u := begin(t)
	const released = `solve iterate mesh refine coarsen adapt order method bound eliminate undo reset
		at set open save export fit compare sweep replay view resume help quit q`
	for name := range strings.FieldsSeq(released) {
		if _, err := u.commandNamed(name); err != nil {
			t.Error(err)
		}
	}
}

func TestThePromptCompletesACommandAndItsArgument(t *testing.T) {
	u := begin(t)
	u.press(":", "met", "tab", "ch", "tab", "enter")
	u.sees("mesh 21, chebyshev")
}

func TestThePromptKeepsAMistakeToBeMended(t *testing.T) {
	u := begin(t)
	u.command("order 4; iterat 2")
	u.sees(": order 4; iterat 2", `did you mean "iterate"`)
	u.press("backspace", "backspace", "e 2", "enter")
	u.sees("order 4", "iteration 2")
}

func TestThePromptRecallsEarlierLines(t *testing.T) {
	u := begin(t)
	u.command("iterate 2")
	u.press(":", "up", "enter")
	u.sees("iteration 4")
}
