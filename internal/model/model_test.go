package model_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mdptui/internal/model"
)

// The kind of these tests has a field of every type, and builds nothing.
var (
	parts = model.Field{Key: "part", Type: model.Table, Columns: []model.Field{
		{Key: "name", Type: model.Label},
		{Key: "cost", Type: model.Number, OrEntries: true, Default: "0"},
		{Key: "lifetime", Type: model.Lifetime, Optional: true},
		{Key: "let", Type: model.Definitions, OnLines: true, Optional: true},
		{Key: "spare", Type: model.Flag, Default: "false"},
	}}
	tableFile = model.Field{Key: "table", Type: model.File, Optional: true}
	kind      = &model.Kind{Name: "toy", Fields: []model.Field{
		model.DiscountRate, model.FailureCost, model.Title, tableFile,
		{Key: "final", Type: model.Names, Optional: true},
		{Key: "parameters", Type: model.Parameters, Optional: true},
		parts,
	}, Build: func(v *model.Values) (model.Model, error) {
		for i := range v.Rows(parts) {
			if _, err := v.ReadRow(parts, i); err != nil {
				return nil, err
			}
		}
		if v.Given(tableFile) {
			_, err := v.File(tableFile)
			return nil, err
		}
		return nil, nil
	}}
)

const commented = `# Our own notes.
problem = "toy"
Discount_Rate = 0.10   # agreed in March
final = ["done", "a, b"]

[parameters]
limit = 1_000 # microns

# The cheap one.
[[part]]
name = 'seal'
cost = { up = 1, down = 2 }

# The dear one.
[[part]]
name = "bearing"  # on the shaft
lifetime = "weibull(shape=2, scale=10)"
let.a = "min(1, 2)" # first
let.b = 3
spare = true
`

func parse(t rapid.TB, source string) model.Spec {
	t.Helper()
	spec, err := model.Catalogue{kind}.ParseText(source)
	if err != nil {
		t.Fatalf("%v in\n%s", err, source)
	}
	return spec
}

func set(t rapid.TB, spec model.Spec, assignments ...string) model.Spec {
	t.Helper()
	for _, assignment := range assignments {
		var err error
		if spec, err = spec.Set(assignment); err != nil {
			t.Fatal(err)
		}
	}
	return spec
}

func TestEveryKindOfKeyIsRead(t *testing.T) {
	spec := parse(t, commented)
	for key, want := range map[string]string{
		"discount_rate": "0.1", "final": `done, "a, b"`, "limit": "1000", "part.seal.cost": "up = 1, down = 2",
		"part.Bearing.lifetime.scale": "10", "part.bearing.let": "a = min(1, 2), b = 3", "part.bearing.spare": "true",
	} {
		if got := spec.Text(key); got != want {
			t.Errorf("%s is %q, want %q", key, got, want)
		}
	}
	if !parse(t, spec.TOML(true)).Equal(spec) {
		t.Errorf("it reads back differently from\n%s", spec.TOML(true))
	}
}

func TestSavingChangesOnlyWhatChanged(t *testing.T) {
	spec := parse(t, commented)
	for assignment, change := range map[string][2]string{
		"discount_rate=0.1":               {"", ""},
		"discount_rate=0.2":               {"0.10 ", "0.2 "},
		"discount_rate=":                  {"Discount_Rate = 0.10   ", ""},
		"title=Pumps":                     {"\n\n[parameters]", "\ntitle = \"Pumps\"\n\n[parameters]"},
		"final=done":                      {`["done", "a, b"]`, `["done"]`},
		"limit=2*3":                       {"1_000", `"2*3"`},
		"parameters=limit, more = 4":      {"microns\n", "microns\nmore = 4\n"},
		"part.seal.cost=up = 1, down = 5": {"down = 2", "down = 5"},
		"part.seal.cost=7":                {"{ up = 1, down = 2 }", "7"},
		"part.bearing.lifetime.shape=3":   {"shape=2", "shape=3"},
		"part.bearing.let=a = 1, b = 3":   {`"min(1, 2)"`, "1"},
		"part.bearing.spare=":             {"spare = true\n", ""},
	} {
		want := strings.Replace(commented, change[0], change[1], 1)
		if got := set(t, spec, assignment).File(); got != want {
			t.Errorf("after %s the file is\n%s", assignment, got)
		}
	}
}

func TestAnyEditsKeepTheCommentsAndReadBack(t *testing.T) {
	values := []string{"", "1", "2.50", "a \"quoted\", \x1b text", "x = 1, y = f(2, 3)", "true"}
	for seed := range 300 {
		edit := rapid.Custom(func(t *rapid.T) model.Spec {
			spec := parse(t, commented)
			for range rapid.IntRange(1, 6).Draw(t, "edits") {
				rows := len(spec.Tables[parts.Key])
				row, value := rapid.IntRange(-1, rows-1).Draw(t, "row"), rapid.SampledFrom(values).Draw(t, "value")
				switch choice := rapid.IntRange(-3, len(parts.Columns)-1).Draw(t, "choice"); {
				case choice == -3:
					spec = spec.WithNewRow(parts, row)
				case choice == -2 || row < 0:
					spec = set(t, spec, rapid.SampledFrom([]string{"title", "failure_cost", "limit"}).Draw(t, "key")+"="+value)
				case choice == -1:
					spec = spec.WithoutRow(parts, row)
				default:
					if cell, err := parts.Columns[choice].ParseCell(value); err == nil {
						spec = spec.WithCell(parts, row, choice, cell)
					}
				}
			}
			return spec
		})
		spec := edit.Example(seed)
		file := spec.File()
		if parse(t, file).TOML(false) != spec.TOML(false) || !strings.Contains(file, "# agreed in March") {
			t.Fatalf("the file is\n%s\nfor\n%s", file, spec.TOML(false))
		}
	}
}

func TestFaultsNameTheirPlace(t *testing.T) {
	for source, want := range map[string]string{
		"failure_cots = 5":                         `line 2: a toy model has no key "failure_cots"; did you mean "failure_cost"?`,
		"title = 'a'\nTitle = 'b'":                 "given twice",
		"[part]\nname = 'a'":                       "double brackets",
		"[[parts]]\nname = 'a'":                    "start each part with [[part]]",
		"[[part]]\ncots = 1\nname = 'a'":           `part 1, "a": it has no key "cots"`,
		"[[part]]\nname = 'a'\nlet = 3":            "names with their values",
		"[[part]]\nname = 'a'\nspare = 'maybe'":    `part 1, "a": spare: "maybe" is not allowed`,
		"[[part]]\nname = 'a'\ncost = { x = 'y' }": "not a number",
		"[parameters]\ntitle = 'a'":                "put it above [parameters]",
		"[parameters]\n'a b' = 1":                  "cannot be used in a formula",
		"[parameters]\n[parameters]":               "already given",
		"table = 'moves.csv'":                      "table: this model was not read from a file",
	} {
		spec, err := model.Catalogue{kind}.ParseText("problem = 'toy'\n" + source)
		if err == nil {
			_, err = set(t, spec, "discount_rate=0").Build()
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want a mention of %q", source, err, want)
		}
	}
}

func TestAFaultInARowSaysWhich(t *testing.T) {
	_, err := set(t, parse(t, commented), "part.bearing.cost=-1").Build()
	var fault *model.FieldError
	if !errors.As(err, &fault) || !fault.InRow || fault.Key != parts.Key || fault.Row != 1 {
		t.Errorf("got %#v", err)
	}
}

func TestAFileIsReadOnceAndKept(t *testing.T) {
	reads := 0
	open := func(name string) ([]byte, error) {
		reads++
		return []byte("content of " + name), nil
	}
	spec := set(t, parse(t, commented).WithFiles(open, nil), "table=moves.csv")
	for _, each := range []model.Spec{spec, set(t, spec, "limit=1")} {
		if _, err := each.Build(); err != nil || reads != 1 || string(each.Files()["moves.csv"]) != "content of moves.csv" {
			t.Errorf("%v after %d reads, with %q", err, reads, each.Files())
		}
	}
}

func manyKeys(count int, separator string) string {
	keys := make([]string, count)
	for i := range keys {
		keys[i] = fmt.Sprintf("k%d = 1", i)
	}
	return strings.Join(keys, separator)
}

func BenchmarkManyKeys(b *testing.B) {
	for name, source := range map[string]string{
		"200000 at the top": manyKeys(200_000, "\n"),
		"200000 in a cell":  "[[part]]\ncost = { " + manyKeys(200_000, ", ") + " }",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, _ = model.Catalogue{kind}.ParseText("problem = 'toy'\n" + source)
			}
		})
	}
}
