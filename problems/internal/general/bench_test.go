package general_test

import (
	"testing"

	"mdptui/internal/model"
	"mdptui/problems/internal/modeltest"
)

func BenchmarkGeneral(b *testing.B) {
	for _, c := range []struct {
		name  string
		spec  model.Spec
		steps string
	}{
		{"inspection/1e-4", kinds.Preset(b, "general"), "solve 1e-4"},
		{"inspection/1e-6", kinds.Preset(b, "general"), "solve"},
		{"imperfect", kinds.Preset(b, "imperfect"), "solve"},
		{"learning", kinds.Preset(b, "learning"), "solve"},
		{"regulator", stored(b, "regulator"), "solve"},
		{"wear-and-age", stored(b, "wear-and-age"), "solve"},
		{"two-units", stored(b, "two-units"), "solve"},
		{"three-wears", stored(b, "three-wears"), "solve"},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				modeltest.Start(b, c.spec).Do(c.steps)
			}
		})
	}
}
