package group_test

import (
	"os"
	"testing"

	"mdptui/internal/model"
	"mdptui/problems/internal/group"
	"mdptui/problems/internal/modeltest"
	"mdptui/problems/internal/repair"
)

var kinds = modeltest.Kinds{group.Kind, repair.Kind}

func TestMain(m *testing.M) {
	modeltest.SeedProperties()
	os.Exit(m.Run())
}

// sample reads a model in testdata/groups, and applies settings as --set takes them.
func sample(t testing.TB, name string, settings ...string) model.Spec {
	t.Helper()
	source, err := os.ReadFile("../../../testdata/groups/group-" + name + ".toml")
	if err != nil {
		t.Fatal(err)
	}
	return kinds.Text(t, string(source), settings...)
}

func mustBuild(t testing.TB, spec model.Spec) model.Model {
	t.Helper()
	built, err := spec.Build()
	if err != nil {
		t.Fatal(err)
	}
	return built
}

// stateOf reads a state as --at takes it.
func stateOf(t testing.TB, result modeltest.Result, typed string) []float64 {
	t.Helper()
	state, err := model.ParseState(result.Model, typed)
	if err != nil {
		t.Fatal(err)
	}
	return state
}
