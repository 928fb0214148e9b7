package loader

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/problems"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func after(t *testing.T, doc Document, steps string) *engine.Snapshot {
	t.Helper()
	if err := doc.Run.Do(context.Background(), steps); err != nil {
		t.Fatal(err)
	}
	return doc.Run.Snapshot()
}

func read(t *testing.T, name, content string) (Source, error) {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return Read(path)
}

func TestEveryPresetReadsBackAsWritten(t *testing.T) {
	for _, name := range Presets() {
		spec := must(must(Preset(name)).With("title", "a \"quoted\" \\ \x1b[31m é"))
		if again := must(problems.Catalogue().Parse([]byte(spec.TOML(true)))); !again.Equal(spec) {
			t.Errorf("%s reads back as %v", name, again.Texts)
		}
	}
}

func TestModelFilesReadTheSameHoweverTheyWereSaved(t *testing.T) {
	clean := strings.Replace(must(Preset("repair")).TOML(true), "t + exp(-t)", "1*t + exp(-t)", 1)
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	want := after(t, must(must(read(t, "m.toml", clean)).Start()), "solve").Cost()
	for name, content := range map[string]string{
		"byte-order mark": "\ufeff" + clean, "UTF-16": string(wide), "CRLF": strings.ReplaceAll(clean, "\n", "\r\n"),
		"upper case":   strings.NewReplacer("weibull(shape", "Weibull(SHAPE", "discount_rate", "Discount_Rate", `"repair"`, `"Repair"`).Replace(clean),
		"pasted signs": strings.Replace(clean, "1*t + exp(-t)", "1×t + exp(−t)", 1),
		"curly quotes": strings.Replace(clean, `"repair"`, "“repair”", 1),
		"code page":    "# \xe9t\xe9\n" + strings.NewReplacer("ρ", "", "κ", "").Replace(clean),
	} {
		source, err := read(t, "m.toml", content)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		got, warned := after(t, must(source.Start()), "solve").Cost(), source.Warning != ""
		if got != want || warned != (name == "code page") {
			t.Errorf("%s: cost %v, want %v; warning %q", name, got, want, source.Warning)
		}
	}
}

func TestModelFileErrorsPointAtTheLine(t *testing.T) {
	for content, want := range map[string]string{
		"problem = 'repair'\nfailure_cots = 5":               `line 2: a repair model has no key "failure_cots"; did you mean "failure_cost"?`,
		"problem = 'repair'\nlifetime = weibull(2)":          "double quotes",
		"problem = 'repair'\ndiscount_rate = 0,1":            "decimal point",
		"problem = 'repair'\nlifetime = true":                "give a number, or a text",
		"problem = 'repiar'":                                 `did you mean "repair"`,
		"problme = 'repair'":                                 `did you mean "problem"`,
		"problem = 'discrete'\n[[action]]\nnxt = {}":         `did you mean "next"`,
		"a = " + strings.Repeat("[", 5_000_000):              "line 1",
		strings.Repeat("#", (model.MaxFileMB<<20)+1):         "limit of 64 MB",
		"problem = 'repair'\ntitle = 'a'\ntitle = 'b'\n# ok": "already",
	} {
		if _, err := read(t, "m.toml", content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want a mention of %q", content, err, want)
		}
	}
}

func FuzzModel(f *testing.F) {
	for _, name := range Presets() {
		f.Add([]byte(must(Preset(name)).TOML(false)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		spec, err := problems.Catalogue().Parse(data)
		if err != nil {
			return
		}
		_, buildErr := spec.Build()
		again, err := problems.Catalogue().Parse([]byte(spec.TOML(true)))
		if err != nil {
			t.Fatalf("it does not read back: %v", err)
		}
		if _, againErr := again.Build(); (buildErr == nil) != (againErr == nil) {
			t.Errorf("it builds with %v, and once written with %v", buildErr, againErr)
		}
	})
}
