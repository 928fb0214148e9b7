package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// These tests guard what earlier releases gave to programs. The files under
// testdata/released were written by release 1.0.0, and are never written again.
const releasedFolder = "../../testdata/released"

func TestEveryReleasedFlagIsStillThere(t *testing.T) {
	for line := range strings.Lines(readFile(t, releasedFolder+"/flags.txt")) {
		command, flags, _ := strings.Cut(line, ":")
		_, help, _ := run(append(strings.Fields(command)[1:], "--help")...)
		for flag := range strings.FieldsSeq(flags) {
			if !slices.Contains(strings.Fields(help), flag) {
				t.Errorf("%s has lost %s", command, flag)
			}
		}
	}
}

// flatten adds each single value of some JSON under its path, such as ".at.0.value".
func flatten(values map[string]string, path string, encoded json.RawMessage) map[string]string {
	var object map[string]json.RawMessage
	var array []json.RawMessage
	switch {
	case encoded[0] == '{' && json.Unmarshal(encoded, &object) == nil:
		for key, each := range object {
			flatten(values, path+"."+key, each)
		}
	case encoded[0] == '[' && json.Unmarshal(encoded, &array) == nil:
		for i, each := range array {
			flatten(values, fmt.Sprintf("%s.%d", path, i), each)
		}
	default:
		values[path] = string(encoded)
	}
	return values
}

// isAnswer tells the fields whose values must stay from the workings and the
// words, which may improve as long as each field is still there.
func isAnswer(path string) bool {
	starts := func(prefix string) bool { return strings.HasPrefix(path, prefix) }
	answers := []string{
		".problem", ".title", ".criterion", ".converged", ".cost.value", ".cost.per_unit_time", ".policy.", ".at.", ".steps.",
		".records", ".failures", ".rows", ".fits.", ".fit.law", ".fit.parameters", ".policies.",
	}
	ends := func(suffix string) bool { return strings.HasSuffix(path, suffix) }
	return slices.ContainsFunc(answers, starts) && !slices.ContainsFunc([]string{".advice", ".lower", ".upper", ".lifetime"}, ends)
}

// agree reports whether two values are the same, or are numbers within the accuracy of a policy.
func agree(old, now string) bool {
	var a, b float64
	bothNumbers := json.Unmarshal([]byte(old), &a) == nil && json.Unmarshal([]byte(now), &b) == nil
	return old == now || bothNumbers && old != "null" && math.Abs(a-b) <= 1e-3*math.Abs(a)
}

func TestReleasedCommandsAndFilesGiveWhatTheyGave(t *testing.T) {
	t.Chdir(releasedFolder)
	var cases []struct {
		Args   []string
		Output json.RawMessage
	}
	if err := json.Unmarshal([]byte(readFile(t, "outputs.json")), &cases); err != nil || len(cases) == 0 {
		t.Fatal("no cases:", err)
	}
	for _, c := range cases {
		status, out, errOut := run(append(c.Args, "--json")...)
		if status != done {
			t.Errorf("%q: status %d, %s", c.Args, status, errOut)
			continue
		}
		now := flatten(map[string]string{}, "", json.RawMessage(out))
		for path, old := range flatten(map[string]string{}, "", c.Output) {
			value, exists := now[path]
			if !exists || isAnswer(path) && !agree(old, value) {
				t.Errorf("%q: %s was %s, and is %q", c.Args, path, old, value)
			}
		}
	}
}
