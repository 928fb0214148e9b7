package problems_test

import (
	"context"
	"os"
	"testing"

	"mdptui/engine"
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

func do(t tester, doc loader.Document, steps string) *engine.Snapshot {
	t.Helper()
	if err := doc.Run.Do(context.Background(), steps); err != nil {
		s := doc.Run.Snapshot()
		t.Fatalf("%s: %v (%v in %v)\n%s", steps, err, s.Cost(), s.Bounds(), doc.Spec.TOML(false))
	}
	return doc.Run.Snapshot()
}

// wantInside fails unless the bounds hold a true cost that is known to a relative slack.
func wantInside(t tester, s *engine.Snapshot, truth, slack float64) {
	t.Helper()
	if !modeltest.Holds(s.Bounds(), truth, slack) {
		t.Errorf("the bounds %v miss the true cost %v", s.Bounds(), truth)
	}
}
