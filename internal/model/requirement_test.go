package model_test

import (
	"math"
	"strings"
	"testing"

	"mdptui/internal/model"
	"mdptui/internal/model/formula"
)

func TestTheFirstFaultIsFoundBetweenThePointsOfTheGrid(t *testing.T) {
	require := func(f model.Field, source string) model.Requirement {
		value, err := formula.Compile(source, "t")
		if err != nil {
			t.Fatal(err)
		}
		return model.NotNegative(f, value)
	}
	grid, late := []float64{0, 10}, require(model.FailureCost, "8 - t")
	for source, words := range map[string]string{
		"1":                         "failure_cost: it turns negative at age 8;",
		"1 - 2*(abs(t - 3) < 1e-9)": "operating_cost: it turns negative at age 3;",
		"1/(t - 1/3)^2":             "operating_cost: it is not a finite number at age 0.3333;",
		"sqrt(t - 1)":               "operating_cost: it is not a finite number at age 0;",
	} {
		_, err := model.FirstFault(grid, "age", late, require(model.OperatingCost, source))
		if err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %v, want a mention of %q", source, err, words)
		}
	}
	at, err := model.FirstFault([]float64{0, 8}, "age", late)
	if err != nil || !math.IsInf(at, 1) {
		t.Errorf("a valid formula fails at %v: %v", at, err)
	}
}
