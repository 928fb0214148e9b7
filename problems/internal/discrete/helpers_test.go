package discrete_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"mdptui/internal/model"
	"mdptui/problems/internal/discrete"
	"mdptui/problems/internal/modeltest"
)

func TestMain(m *testing.M) {
	modeltest.SeedProperties()
	os.Exit(m.Run())
}

var kinds = modeltest.Kinds{discrete.Kind}

// actions returns a model with some keys, and rows of "state name cost duration next".
func actions(t modeltest.T, keys string, rows ...string) model.Spec {
	t.Helper()
	var file strings.Builder
	file.WriteString("problem = 'discrete'\n" + keys + "\n")
	for _, row := range rows {
		cells := strings.SplitN(row, " ", 5)
		fmt.Fprintf(&file,
			"[[action]]\nstate = %q\nname = %q\ncost = %s\nduration = %q\nnext = { %s }\n",
			cells[0], cells[1], cells[2], cells[3], cells[4])
	}
	return kinds.Text(t, file.String())
}

// withTable returns a model with some keys, whose actions are in a file of the given content.
func withTable(t modeltest.T, keys string, content []byte) model.Spec {
	t.Helper()
	spec := kinds.Text(t, "problem = 'discrete'\ntable = 'moves.csv'\n"+keys)
	return spec.WithFiles(func(string) ([]byte, error) { return content, nil }, nil)
}

const testdata = "../../../testdata/tables/"

// sample returns a model of the test data.
func sample(t modeltest.T, name string, settings ...string) model.Spec {
	t.Helper()
	open := func(name string) ([]byte, error) { return os.ReadFile(testdata + name) }
	source, err := open(name + ".toml")
	if err != nil {
		t.Fatalf("%v", err)
	}
	return kinds.Text(t, string(source), settings...).WithFiles(open, nil)
}

func solve(t modeltest.T, spec model.Spec) modeltest.Result {
	t.Helper()
	return modeltest.Start(t, spec).Do("solve")
}

// at returns the advice in a state, as a user types it.
func at(t modeltest.T, r modeltest.Result, typed string) model.Advice {
	t.Helper()
	state, err := model.ParseState(r.Model, typed)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return r.At(state...)
}

// wantActions fails unless a figure of the policy is as given, in the form "state=action; ...".
func wantActions(t modeltest.T, r modeltest.Result, key, want string) {
	t.Helper()
	if got := r.Figure(key).Text(nil); got != want {
		t.Errorf("%s are %q, want %q", key, got, want)
	}
}

func wantWords(t modeltest.T, got string, want ...string) {
	t.Helper()
	for _, words := range want {
		if !strings.Contains(got, words) {
			t.Errorf("%q lacks %q", got, words)
		}
	}
}
