package problems_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"mdptui/internal/model"
	"mdptui/problems/internal/modeltest"
)

// jsonFields are the members of a JSON object, not yet read.
type jsonFields = map[string]json.RawMessage

// referenceCase is a model with its answer from an independent solver.
type referenceCase struct {
	Name  string
	Model jsonFields
	// Tol is the default tolerance, and Slack the relative error of Cost.
	Tol, Cost, Slack float64
	// Policy holds figures, and each of At a "state" with the figures of the advice there.
	Policy jsonFields
	At     []jsonFields
}

func referenceCases(t tester) []referenceCase {
	data, err := os.ReadFile("../testdata/reference/cases.json")
	if err != nil {
		t.Fatalf("%v", err)
	}
	var cases []referenceCase
	if err := json.Unmarshal(data, &cases); err != nil {
		t.Fatalf("%v", err)
	}
	return cases
}

// spec turns the case's JSON into TOML, whose values differ only in the sign after a key.
func (c referenceCase) spec(t tester) model.Spec {
	var file strings.Builder
	for key, value := range c.Model {
		fmt.Fprintf(&file, "%s = %s\n", key, strings.ReplaceAll(string(value), `":`, `" =`))
	}
	return kinds.Text(t, file.String())
}

func TestReferenceCases(t *testing.T) {
	for _, c := range referenceCases(t) {
		t.Run(c.Name, func(t *testing.T) {
			solved := modeltest.Start(t, c.spec(t)).Do("solve")
			s := solved.Snapshot
			if !s.Converged() || s.Tolerance != c.Tol {
				t.Errorf("converged %v, at tolerance %v", s.Converged(), s.Tolerance)
			}
			solved.WantCost(c.Cost, c.Slack)
			wantNear(t, "cost", s.Cost(), c.Cost, c.Tol*math.Abs(c.Cost))
			for key, want := range c.Policy {
				wantFigure(t, solved.Figure(key), key, want)
			}
			for _, at := range c.At {
				wantAdvice(t, solved, at)
			}
		})
	}
}

func wantAdvice(t *testing.T, solved modeltest.Result, at jsonFields) {
	t.Helper()
	state, err := model.ParseState(solved.Model, strings.Trim(string(at["state"]), `"`))
	if err != nil {
		t.Fatal(err)
	}
	advice := solved.At(state...)
	figures := slices.Concat(advice.Figures, []model.Figure{{Key: "value", Number: advice.Value}})
	for key, want := range at {
		if key != "state" {
			wantFigure(t, modeltest.Figure(figures, key), key, want)
		}
	}
}

func wantFigure(t *testing.T, got model.Figure, key string, want json.RawMessage) {
	t.Helper()
	const tolerance = 3e-4 // the cases give about four digits
	var number float64
	var list []float64
	var pairs map[string]string
	switch {
	case string(want) == "null":
		wantNear(t, key, got.Number, math.Inf(1), 0)
	case json.Unmarshal(want, &number) == nil:
		wantNear(t, key, got.Number, number, tolerance*number)
	case json.Unmarshal(want, &list) == nil:
		near := func(a, b float64) bool { return math.Abs(a-b) < tolerance }
		if !slices.EqualFunc(got.List, list, near) {
			t.Errorf("%s are %v, want %v", key, got.List, list)
		}
	case json.Unmarshal(want, &pairs) == nil:
		chosen := map[string]string{}
		for _, pair := range got.Pairs {
			chosen[pair[0]] = pair[1]
		}
		if !maps.Equal(chosen, pairs) {
			t.Errorf("%s are %v, want %v", key, chosen, pairs)
		}
	default:
		t.Fatalf("cannot read %s", want)
	}
}
