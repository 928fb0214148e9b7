package problems_test

import (
	"encoding/csv"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"mdptui/internal/analysis/replay"
)

// recomputed returns the cost after each iteration of one of
// the thesis's runs, as computed with accurate quadrature.
func recomputed(t *testing.T, name string) []float64 {
	data, err := os.ReadFile("../testdata/reference/" + name + "-run.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	column := slices.Index(rows[0], "value")
	costs := make([]float64, len(rows)-1)
	for i, row := range rows[1:] {
		costs[i], err = strconv.ParseFloat(row[column], 64)
		if err != nil {
			t.Fatal(err)
		}
	}
	if name == "horizon" { // the table has the side branch last, and the replay in its place
		return slices.Concat(costs[:25], costs[35:], costs[25:35])
	}
	return costs
}

func TestThesisRunsGiveTheRecomputedValues(t *testing.T) {
	unexplained := func(note string) bool { return strings.HasSuffix(note, ": ") }
	for name, tol := range map[string]float64{"horizon": 1e-7, "repair": 1e-7, "group": 1e-5} {
		script, err := replay.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		run, want := start(t, kinds.Preset(t, name)).Run, recomputed(t, name)
		for _, stage := range script.Stages {
			outcome, err := stage.Play(t.Context(), run)
			if err != nil {
				t.Fatal(err)
			}
			rows := run.Snapshot().Iterations
			for _, row := range rows[len(rows)-len(stage.Costs):] {
				wantNear(t, name+", "+stage.Title, row.Value, want[0], tol)
				want = want[1:]
			}
			if slices.ContainsFunc(outcome.Notes, unexplained) {
				t.Errorf("%s, %s: a difference is unexplained in %q", name, stage.Title, outcome.Notes)
			}
		}
		if len(want) > 0 {
			t.Errorf("%s: %d rows were not replayed", name, len(want))
		}
	}
}

func TestTheoremConstantsAreThoseOfTheThesis(t *testing.T) {
	for name, n0 := range map[string]float64{"horizon": 25, "repair": 9, "group": 14} {
		check := kinds.Solve(t, name).Snapshot.Check
		if check.N0 != n0 || check.Alpha1 != 0.5 {
			t.Errorf("%s: n₀ %v and α₁ %v, want %v and 0.5", name, check.N0, check.Alpha1, n0)
		}
	}
}
