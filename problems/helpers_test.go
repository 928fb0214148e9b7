package problems_test

import (
	"context"
	"math"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/store/loader"
)

// tester is what *testing.T, *testing.B and *rapid.T share.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
	Errorf(format string, args ...any)
}

// open starts a run of a preset, with assignments as --set takes them.
func open(t tester, preset string, assignments ...string) loader.Document {
	t.Helper()
	spec, err := loader.Preset(preset)
	for i := 0; err == nil && i < len(assignments); i++ {
		spec, err = spec.Set(assignments[i])
	}
	if err != nil {
		t.Fatalf("%v", err)
	}
	return start(t, spec)
}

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

func figure(figures []model.Figure, key string) model.Figure {
	for _, f := range figures {
		if f.Key == key {
			return f
		}
	}
	return model.Figure{Number: math.NaN()}
}

func policyFigure(doc loader.Document, key string) model.Figure {
	return figure(doc.Model.Policy(context.Background(), doc.Run.Snapshot()).Figures, key)
}

// wantInside fails unless the bounds hold a true cost that is known to a relative slack.
func wantInside(t tester, s *engine.Snapshot, truth, slack float64) {
	t.Helper()
	if b, room := s.Bounds(), slack*math.Abs(truth); !(b.Lower <= truth+room && truth-room <= b.Upper) {
		t.Errorf("the bounds %v miss the true cost %v", b, truth)
	}
}

func wantNear(t tester, name string, got, want, tol float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tol) {
		t.Errorf("%s is %v, want %v within %v", name, got, want, tol)
	}
}
