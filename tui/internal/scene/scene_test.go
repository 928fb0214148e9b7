package scene

import (
	"strings"
	"testing"

	"mdptui/internal/store/loader"
)

func TestEveryViewDrawsEveryPresetBeforeAnyStep(t *testing.T) {
	for _, name := range loader.Presets() {
		doc, err := loader.StartPreset(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, view := range Views() {
			for _, room := range []Room{Small, Medium, Large} {
				sheet := Subject{Snapshot: doc.Run.Snapshot(), View: view.Name, Room: room,
					State: 1}.Draw(t.Context())
				placed := 0
				for _, count := range sheet.Columns {
					placed += count
				}
				if len(sheet.Charts) < max(placed, 1) {
					t.Errorf("%s, %s: %d charts for %d places", name, view.Name, len(sheet.Charts),
						placed)
				}
			}
		}
	}
}

func TestAPainterDropsASceneThatIsNoLongerWanted(t *testing.T) {
	doc, err := loader.StartPreset(loader.Presets()[0])
	if err != nil {
		t.Fatal(err)
	}
	var p Painter
	cost := Subject{Snapshot: doc.Run.Snapshot(), View: Cost}
	policy := Subject{Snapshot: doc.Run.Snapshot(), View: Policy}
	first := p.Paint(t.Context(), cost)
	if p.Paint(t.Context(), policy) != nil {
		t.Error("two scenes are computed at once")
	}
	p.Update(first().(Painted))
	if p.Scene.View != "" {
		t.Error("the cancelled scene was kept")
	}
	p.Update(p.Paint(t.Context(), policy)().(Painted))
	if p.Scene.View != Policy || p.Paint(t.Context(), policy) != nil {
		t.Errorf("the scene is of %q, or is computed again", p.Scene.View)
	}
}

// subjectOf returns a view of a preset after some steps.
func subjectOf(t *testing.T, preset, steps, view string) Subject {
	t.Helper()
	doc, err := loader.StartPreset(preset)
	if err != nil {
		t.Fatal(err)
	}
	if err := doc.Run.Do(t.Context(), steps); err != nil {
		t.Fatal(err)
	}
	return Subject{Snapshot: doc.Run.Snapshot(), View: view}
}

func TestAPainterIsLateUntilASlowViewComes(t *testing.T) {
	var p Painter
	paint := p.Paint(t.Context(), subjectOf(t, "taxicab", "solve", Policy))
	missed := p.Await(Policy)().(Painted)
	p.Update(missed)
	if !p.Late || p.Await(Policy) != nil {
		t.Error("the painter is not late, or waits twice")
	}
	p.Update(paint().(Painted))
	p.Update(missed)
	if p.Late || p.Await(Policy) != nil {
		t.Error("the painter still waits for a scene that it has")
	}
}

func TestTheChoicesNameTheirState(t *testing.T) {
	for preset, want := range map[string]string{
		"spares":  "Cost H of each action at stock -20",
		"taxicab": "Cost H of each action at A",
		"resale":  "Cost H of each action", // which has no states
	} {
		c := subjectOf(t, preset, "solve", Choices).Draw(t.Context()).Charts[0]
		if got := strings.TrimSpace(c.Title + " " + c.Note); got != want {
			t.Errorf("%s: got %q, want %q", preset, got, want)
		}
	}
}

func TestOnlyATinyErrorIsCalledRounding(t *testing.T) {
	for preset, want := range map[string]bool{"taxicab": true, "spares": true, "resale": false} {
		c := subjectOf(t, preset, "solve", "error").Draw(t.Context()).Charts[0]
		if strings.Contains(c.Note, "rounding only") != want {
			t.Errorf("%s: the note is %q for errors of %v", preset, c.Note, c.Series[0].Y)
		}
	}
}
