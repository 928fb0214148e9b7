package runchart

import (
	"slices"
	"testing"

	"mdptui/internal/analysis/simulate"
)

func TestOnlyAClearSavingHasABar(t *testing.T) {
	results := []simulate.Result{
		{Name: "optimal", Cost: 60},
		{Name: "close", Cost: 61, Saving: 1, SavingStderr: 0.6},
		{Name: "poor", Cost: 80, Saving: 20, SavingStderr: 0.6},
	}
	c, exists := Savings(results)
	named := slices.Equal(c.XNames, []string{"close", "poor"})
	if !exists || !named || !slices.Equal(c.Series[0].Y, []float64{0, 25}) {
		t.Errorf("the bars of %q are %v", c.XNames, c.Series[0].Y)
	}
	if _, exists := Savings([]simulate.Result{results[0], results[1], results[1]}); exists {
		t.Error("noise alone has a picture")
	}
	if _, exists := Savings([]simulate.Result{results[0], results[2]}); exists {
		t.Error("a single rule has a picture")
	}
}
