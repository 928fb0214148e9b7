package tab

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/store/loader"
	"mdptui/tui/internal/worker"
)

// testTab is a tab, with a way to wait for its worker.
type testTab struct {
	*Tab
	news chan struct{}
}

func open(t *testing.T, spec model.Spec) testTab {
	doc, err := loader.Source{Spec: spec}.Start()
	if err != nil {
		t.Fatal(err)
	}
	news := make(chan struct{}, 1)
	return testTab{New(t.Context(), doc, func() {
		select {
		case news <- struct{}{}:
		default:
		}
	}), news}
}

func (t testTab) rest() {
	for t.Sync(); t.Status.Working(); t.Sync() {
		<-t.news
	}
}

func (t testTab) set(assignment string) {
	spec, _ := t.Spec().Set(assignment)
	t.Revise(spec)
}

func repair(t *testing.T) model.Spec {
	spec, err := loader.Preset("repair")
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

// fakeProver is a model with the proof that a test chooses.
type fakeProver struct {
	model.Model
	engine.Prover
	proof engine.Interval
	err   error
}

func (p fakeProver) Prove(context.Context, engine.Value, float64) (engine.Proof, error) {
	return engine.Proof{Cost: p.proof}, p.err
}

// solvedWith returns a solved tab, whose cost is 56.33873, and the command that proves it.
func solvedWith(t *testing.T, proof engine.Interval, failure error) (testTab, tea.Cmd) {
	spec := repair(t)
	kind, build := *spec.Kind, spec.Kind.Build
	kind.Build = func(values *model.Values) (model.Model, error) {
		built, err := build(values)
		return fakeProver{Model: built, proof: proof, err: failure}, err
	}
	spec.Kind = &kind
	tab := open(t, spec)
	tab.Worker.Submit(worker.Step("solve 1e-3"))
	tab.rest()
	prove := tab.startAsides(t.Context())
	if !slices.Contains(tab.Asides(), "proving") {
		t.Fatalf("no proof was started, after the steps %v", tab.Status.Snapshot.Steps)
	}
	return tab, prove
}

func TestAProofThatFailsOrIsTooWideKeepsTheEstimateQuietly(t *testing.T) {
	for _, failure := range []error{errors.New("it cannot be enclosed"), nil} {
		tab, prove := solvedWith(t, engine.Interval{Lower: 50, Upper: 60}, failure)
		tab.Update(prove())
		tab.rest()
		s := tab.Status.Snapshot
		if s.Check.Guaranteed || !s.Converged() || len(tab.Warnings())+len(tab.Asides()) > 0 {
			t.Errorf("the bounds are %v, with the warnings %q", s.Bounds(), tab.Warnings())
		}
		if tab.startAsides(t.Context()) != nil {
			t.Error("the proof is tried again")
		}
	}
}

func TestAProofThatContradictsTheEstimateWinsAndIsTold(t *testing.T) {
	proof := engine.Interval{Lower: 60, Upper: 61}
	tab, prove := solvedWith(t, proof, nil)
	tab.Update(prove())
	tab.rest()
	got := tab.Status.Snapshot.Bounds()
	if got != proof || !strings.Contains(strings.Join(tab.Warnings(), " "), "contradicts") {
		t.Errorf("the bounds are %v, with the warnings %q", got, tab.Warnings())
	}
}

func TestAProofOfAnEarlierModelIsDropped(t *testing.T) {
	tab, prove := solvedWith(t, engine.Interval{Lower: 60, Upper: 61}, nil)
	late := prove()
	tab.set("replacement_cost=25")
	tab.Update(late)
	tab.rest()
	if tab.Status.Snapshot.Check.Guaranteed {
		t.Error("the old model's proof is shown")
	}
}

func TestUndoGoesBackThroughEditsThatWereNeverBuilt(t *testing.T) {
	tab := open(t, repair(t))
	for _, cost := range []string{"21", "-1", "23"} {
		tab.set("replacement_cost=" + cost)
	}
	for _, want := range []string{"-1", "21", "20"} {
		err := tab.Undo()
		tab.rest()
		got := tab.Spec().Texts["replacement_cost"]
		if err != nil || got != want || tab.Current() != (want != "-1") {
			t.Errorf("the cost is %s, want %s; the errors are %v and %v", got, want, err, tab.Fault())
		}
	}
}
