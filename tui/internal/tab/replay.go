package tab

import (
	"mdptui/internal/analysis/replay"
	"mdptui/internal/store/loader"
	"mdptui/tui/internal/task"
)

// Replaying reports whether the thesis's run has been begun, and has stages left.
func (t *Tab) Replaying() bool { return len(t.stages) > 0 }

// Replay plays the next stage of the thesis's run. The first puts the thesis's model in the tab.
func (t *Tab) Replay() error {
	words := ""
	if !t.Replaying() {
		script, err := replay.Load(t.Name())
		if err != nil {
			return err
		}
		doc, err := loader.StartPreset(t.Name())
		if err != nil {
			return err
		}
		if !doc.Spec.Equal(t.spec) {
			words = "The thesis's model has replaced yours; U brings yours back. "
		}
		t.Adopt(doc, "")
		t.stages = script.Stages
	}
	stage := t.stages[0]
	t.stages = t.stages[1:]
	if t.Replaying() {
		words += "Press R for the next stage: " + t.stages[0].Title + "."
	} else {
		words += "That was the last stage. U brings back the model from before."
	}
	t.Worker.Submit(task.Replay(stage, t.version, words))
	return nil
}
