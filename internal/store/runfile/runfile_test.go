package runfile_test

import (
	"context"
	"math"
	"os"
	"strings"
	"testing"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/store/runfile"
	"mdptui/problems"
)

// toy is a model whose states are described by its field "states". It names a file too.
type toy struct {
	description engine.Description
	v           engine.Value
}

var (
	statesField = model.Field{Key: "states", Type: model.Label}
	tableField  = model.Field{Key: "table", Type: model.File}
	kinds       = model.Catalogue{{Name: "toy", Fields: []model.Field{statesField, tableField}, Build: buildToy}}
)

func buildToy(v *model.Values) (model.Model, error) {
	_, err := v.File(tableField)
	if v.Label(statesField) == "many" {
		return planned{toy{description: engine.Description{Meshless: true, Tolerance: 0.1}}}, err
	}
	return toy{description: engine.Description{Box: []engine.Range{{To: 1}, {From: -2, To: 2}}, Modes: 2, Alpha: 0.5}}, err
}

func (t toy) Describe() engine.Description { return t.description }

func (t toy) Bellman(v engine.Value, _ float64) engine.Operator { return toy{t.description, v} }

func (t toy) Apply(x []float64) engine.Choice {
	return engine.Choice{Value: math.Exp(x[0]*x[1]) + x[2] + 0.5*t.v.Shape.At([]float64{x[0] / 2, 1, 1 - x[2]})}
}

func (toy) Policy(context.Context, *engine.Snapshot) model.Policy { return model.Policy{} }

type planned struct{ toy }

func (planned) Plan(_ context.Context, last *engine.Plan, _ float64) (engine.Plan, error) {
	margin := 4.0
	if last != nil {
		margin = last.Rule[0] / 2
	}
	bounds := engine.Interval{Lower: 10 - margin, Upper: 10 + margin}
	return engine.Plan{Rule: []float64{margin, math.Inf(1)}, Cost: 10, Bounds: bounds, Confidence: 0.99, Way: "guessing"}, nil
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func encodeAfter(t *testing.T, spec model.Spec, run *engine.Run, steps string) string {
	t.Helper()
	if err := run.Do(t.Context(), steps); err != nil {
		t.Fatal(err)
	}
	return string(must(runfile.Encode(spec, run.Snapshot())))
}

func TestABoxAndAPlanCarryOnExactlyWithTheirFileAndComments(t *testing.T) {
	for states, steps := range map[string][]string{
		"box":  {"order 4; iterate 3; adapt 7; iterate; refine", "bound", "iterate; bound", "solve 1e-4"},
		"many": {"solve", "solve 0.01"},
	} {
		spec := must(kinds.ParseText("problem = 'toy' # ours \u202e\ntable = 'moves.csv'\nstates = '" + states + "'"))
		spec = spec.WithFiles(func(string) ([]byte, error) { return []byte("a,b\n1,2"), nil }, nil)
		run := engine.NewRun(must(spec.Build()))
		data := encodeAfter(t, spec, run, steps[0])
		saved := must(runfile.Decode([]byte(data), kinds))
		if strings.Contains(data, "\u202e") || string(saved.Files["moves.csv"]) != "a,b\n1,2" || saved.Spec.File() != spec.File() {
			t.Errorf("%s: it holds the files %q and the model %q", states, saved.Files, saved.Spec.File())
		}
		again := saved.Spec.WithFiles(nil, saved.Files)
		resumed := must(engine.ResumeRun(must(again.Build()), *saved.Snapshot))
		for _, more := range append([]string{""}, steps[1:]...) {
			if encodeAfter(t, again, resumed, more) != encodeAfter(t, spec, run, more) {
				t.Errorf("%s: the runs differ after %q", states, more)
			}
		}
	}
}

func TestVersion1IsGuaranteedOnlyWhereThatWasProved(t *testing.T) {
	for name, want := range map[string]bool{"v1-discrete": true, "v1-monotone": false} {
		saved := must(runfile.Decode(must(os.ReadFile("../../../testdata/saved/"+name+".json")), problems.Catalogue()))
		if check := saved.Snapshot.Check; check.Guaranteed != want || !(check.Cost.Margin() > 0) {
			t.Errorf("%s: %+v", name, check)
		}
	}
}
