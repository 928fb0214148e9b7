package problems_test

import (
	"os"
	"testing"

	"mdptui/internal/model"
	"mdptui/internal/store/loader"
	"mdptui/problems"
	"mdptui/problems/internal/modeltest"
)

// The tests here span several problems. Those of one problem are in its own package.

func TestMain(m *testing.M) {
	modeltest.SeedProperties()
	os.Exit(m.Run())
}

type tester = modeltest.T

var (
	kinds    = modeltest.Kinds(problems.Catalogue())
	set      = modeltest.Set
	wantNear = modeltest.WantNear
)

func start(t tester, spec model.Spec) loader.Document {
	t.Helper()
	doc, err := loader.Source{Spec: spec}.Start()
	if err != nil {
		t.Fatalf("%v\n%s", err, spec.TOML(false))
	}
	return doc
}
