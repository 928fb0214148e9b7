package replay

import (
	"strings"
	"testing"

	"mdptui/internal/store/loader"
)

func TestEveryDifferenceFromThePrintIsExplained(t *testing.T) {
	for _, name := range Names() {
		script, scriptErr := Load(name)
		doc, err := loader.StartPreset(name)
		if scriptErr != nil || err != nil || len(script.Stages) == 0 {
			t.Fatal(name, scriptErr, err)
		}
		for _, stage := range script.Stages {
			outcome, err := stage.Play(t.Context(), doc.Run)
			if err != nil {
				t.Fatal(err)
			}
			for _, note := range outcome.Notes {
				if strings.HasSuffix(note, ": ") {
					t.Errorf("%s, %s: %sdiffers without a reason", name, stage.Title, note)
				}
			}
		}
	}
}
