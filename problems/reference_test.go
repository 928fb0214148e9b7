package problems_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"mdptui/internal/model"
	"mdptui/problems"
)

type referenceCase struct {
	Name             string
	Model            map[string]json.RawMessage
	Tol, Cost, Slack float64
	Policy           map[string]json.RawMessage
	At               []map[string]json.RawMessage
}

func referenceCases(t tester) []referenceCase {
	var cases []referenceCase
	data, err := os.ReadFile("../testdata/reference/cases.json")
	if err != nil || json.Unmarshal(data, &cases) != nil {
		t.Fatalf("cannot read the cases: %v", err)
	}
	return cases
}

// spec turns the case's JSON into TOML, whose values differ only in the sign after a key.
func (c referenceCase) spec(t tester) model.Spec {
	var file strings.Builder
	for key, value := range c.Model {
		fmt.Fprintf(&file, "%s = %s\n", key, strings.ReplaceAll(string(value), `":`, `" =`))
	}
	spec, err := problems.Catalogue().Parse([]byte(file.String()))
	if err != nil {
		t.Fatalf("%v", err)
	}
	return spec
}

func wantFigure(t *testing.T, got model.Figure, key string, want json.RawMessage) {
	t.Helper()
	var list []float64
	var pairs map[string]string
	number, err := strconv.ParseFloat(string(want), 64)
	switch {
	case string(want) == "null":
		wantNear(t, key, got.Number, math.Inf(1), 0)
	case err == nil:
		wantNear(t, key, got.Number, number, 3e-4*number)
	case json.Unmarshal(want, &list) == nil:
		if !slices.EqualFunc(got.List, list, func(a, b float64) bool { return math.Abs(a-b) < 3e-4 }) {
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

func TestReferenceCases(t *testing.T) {
	for _, c := range referenceCases(t) {
		t.Run(c.Name, func(t *testing.T) {
			doc := start(t, c.spec(t))
			s := do(t, doc, "solve")
			if !s.Converged() || s.Tolerance != c.Tol {
				t.Errorf("converged %v, at tolerance %v", s.Converged(), s.Tolerance)
			}
			wantInside(t, s, c.Cost, c.Slack)
			wantNear(t, "cost", s.Cost(), c.Cost, c.Tol*math.Abs(c.Cost))
			for key, want := range c.Policy {
				wantFigure(t, policyFigure(doc, key), key, want)
			}
			for _, at := range c.At {
				state, err := model.ParseState(doc.Model, strings.Trim(string(at["state"]), `"`))
				if err != nil {
					t.Fatal(err)
				}
				advice := model.AnswerOf(s).Adviser()(state)
				for key, want := range at {
					if key != "state" {
						wantFigure(t, figure(append(advice.Figures, model.Figure{Key: "value", Number: advice.Value}), key), key, want)
					}
				}
			}
		})
	}
}

// recomputed returns a column of one of the thesis's runs, as computed with accurate quadrature.
func recomputed(t *testing.T, name, column string) []float64 {
	data, err := os.ReadFile("../testdata/reference/" + name + "-run.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var values []float64
	for _, row := range rows[1:] {
		value, _ := strconv.ParseFloat(row[slices.Index(rows[0], column)], 64)
		values = append(values, value)
	}
	return values
}
