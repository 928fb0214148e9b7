package general_test

import (
	"os"
	"path/filepath"
	"testing"

	"mdptui/internal/model"
	"mdptui/problems"
	"mdptui/problems/internal/modeltest"
)

var kinds = modeltest.Kinds(problems.Catalogue())

// written reads a general model from its text, which lacks the line that names the problem.
func written(t modeltest.T, source string) model.Spec {
	t.Helper()
	return kinds.Text(t, "problem = \"general\"\n"+source)
}

func solveWritten(t *testing.T, source string) modeltest.Result {
	t.Helper()
	return modeltest.Start(t, written(t, source)).Do("solve")
}

// stored reads a model in testdata.
func stored(t modeltest.T, name string) model.Spec {
	t.Helper()
	source, err := os.ReadFile(filepath.Join("testdata", name+".toml"))
	if err != nil {
		t.Fatalf("%v", err)
	}
	return kinds.Text(t, string(source))
}

// adviceAt returns the advice at a state, as a user would type it.
func adviceAt(t *testing.T, r modeltest.Result, typed string) model.Advice {
	t.Helper()
	return r.At(stateOf(t, r, typed)...)
}

func stateOf(t *testing.T, r modeltest.Result, typed string) []float64 {
	t.Helper()
	state, err := r.Snapshot.Problem.(model.Advising).ParseState(typed)
	if err != nil {
		t.Fatal(err)
	}
	return state
}

func wantAction(t *testing.T, r modeltest.Result, typed, action string) {
	t.Helper()
	if got := modeltest.Figure(adviceAt(t, r, typed).Figures, "action").Word; got != action {
		t.Errorf("at %s the action is %q, want %q", typed, got, action)
	}
}

// wantAgreement fails unless the bounds of two results overlap.
func wantAgreement(t *testing.T, a, b modeltest.Result) {
	t.Helper()
	one, other := a.Snapshot.Bounds(), b.Snapshot.Bounds()
	if one.Lower > other.Upper || other.Lower > one.Upper {
		t.Errorf("the bounds %v and %v have nothing in common", one, other)
	}
}
