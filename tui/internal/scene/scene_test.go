package scene

import (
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
