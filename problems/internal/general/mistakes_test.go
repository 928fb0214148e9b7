package general_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"mdptui/engine"
	"mdptui/problems/internal/modeltest"
)

const oneState = "discount_factor = 0.9\nstate = [{ name = \"x\", from = 0, to = 1 }]\n"

// mistakeOf returns the error of building a model, or else that of solving it.
func mistakeOf(t *testing.T, source string) error {
	t.Helper()
	built, err := written(t, source).Build()
	if err != nil {
		return err
	}
	return engine.NewRun(built).Do(context.Background(), "solve")
}

func wantMistake(t *testing.T, source string, words ...string) {
	t.Helper()
	err := mistakeOf(t, source)
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("got %v, want a mention of %q for\n%s", err, word, source)
		}
	}
}

func TestAMistakeNamesItsActionItsKeyAndAState(t *testing.T) {
	for keys, words := range map[string][]string{
		`cost = "2*y"`:                                    {"cost", `"y"`},
		`let = { a = "b + 1", b = "a" }`:                  {"let", "circle", "let.a uses let.b"},
		`cost = 1, next.x = "x + 0.3"`:                    {"next.x", "at x ", "outside the range from 0 to 1"},
		`cost = 1, next.z = 0`:                            {"next", `no state "z"`},
		`cost = 1, duration = "0.5 - x"`:                  {"duration", "at x ", "negative"},
		`cost = "ln(x - 0.5)"`:                            {"cost", "at x "},
		`let.b = "bernoulli(p=2*x)", cost = "b"`:          {"let.b", "at x ", "p is"},
		`let.g = "gamma(shape=x - 1, scale=1)", cost="g"`: {"let.g", "at x ", "shape is"},
		`let.g = "gama(shape=1, scale=1)"`:                {"let.g", "gamma"},
		`cost = "1 + gamma(shape=1, scale=1)"`:            {"cost", "give it a name in let"},
		`control = { name = "u", from = 0 }`:              {"control", "two ends"},
		`cost = "loglogistic(shape=0.9, scale=1)"`:        {"cost", "tail"},
		// This one shows only at rare values of the draw.
		`let.e = "normal(mean=0.5, sd=0.08)", cost = 1, next.x = "e"`: {"next.x", "outside the range"},
	} {
		wantMistake(t, oneState+`action = [{ name = "go", `+keys+` }]`, append(words, `"go"`)...)
	}
}

func TestAStateWithoutAnActionIsNamed(t *testing.T) {
	for _, when := range []string{"x < 0.9", "abs(x - 0.4321) > 0.0001", "x != 0.7"} {
		wantMistake(t, oneState+`action = [{ name = "go", cost = 1, when = "`+when+`" }]`, "none is allowed at x ")
	}
}

func TestAFreeLoopThatTakesNoTimeIsRefused(t *testing.T) {
	wantMistake(t, oneState+`action = [
  { name = "wait", cost = 1 },
  { name = "flip", duration = 0, next.x = "1 - x" },
]`, `"flip"`, "loop")
}

func TestAGainThatNeverStopsHasNoBounds(t *testing.T) {
	spec := written(t, `action = [{ name = "earn", cost = -1 }, { name = "quit", cost = 1, stop = true }]`)
	r, err := modeltest.Start(t, spec).Try("solve")
	if err == nil || !math.IsInf(r.Snapshot.Bounds().Lower, -1) {
		t.Errorf("got %v, with bounds %v", err, r.Snapshot.Bounds())
	}
	r.WantSentence("o bound applies")
}

func TestWhatIsPastALimitIsRefused(t *testing.T) {
	many := func(count int, format string) (list string) {
		for i := range count {
			list += fmt.Sprintf(format, i)
		}
		return list
	}
	const anAction = "\naction = [{ name = \"go\", cost = 1 }]"
	for source, words := range map[string]string{
		"state = [" + many(4, `{ name = "x%d", from = 0, to = 1 },`) + "]" + anAction:                  "only 3 states may be continuous",
		"state = [" + many(4, `{ name = "n%d", from = 0, to = 99, integer = true },`) + "]" + anAction: "past the limit of 50000",
		"action = [" + many(51, `{ name = "a%d", cost = 1 },`) + "]":                                   "limit of 50",
		"[[action]]\nname = \"go\"\n" + many(4, "let.e%d = \"exponential(mean=1)\"\n"):                 "3 continuous",
	} {
		wantMistake(t, source, words)
	}
}
