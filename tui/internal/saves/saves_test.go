package saves

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mdptui/internal/store/autosave"
	"mdptui/internal/store/loader"
	"mdptui/tui/internal/form"
	"mdptui/tui/internal/tab"
)

// saved returns the file of a tab in which a cell is being typed.
func saved(t *testing.T) string {
	doc, err := loader.StartPreset("discrete")
	if err != nil {
		t.Fatal(err)
	}
	data, err := Tab{
		Spec: doc.Spec, Run: tab.Work{Spec: doc.Spec, Snapshot: doc.Run.Snapshot()},
		Edit: &form.Progress{At: form.Place{Key: "action", Row: 2, Column: 4}, Typed: "good = "},
	}.encode()
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func read(t *testing.T, name, content string) (Restored, error) {
	path := filepath.Join(t.TempDir(), name+".json")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(autosave.Part{Name: name, Path: path})
}

func TestTextThatNoModelCouldHoldIsKept(t *testing.T) {
	r, err := read(t, "discrete", saved(t))
	if err != nil || r.Edit == nil || r.Edit.Typed != "good = " || r.Edit.At.Row != 2 ||
		!r.Spec.Equal(r.Doc.Spec) {
		t.Errorf("the edit is %v, and the error %v", r.Edit, err)
	}
}

func TestADamagedOrNewerSaveIsRefusedWithItsReason(t *testing.T) {
	whole := saved(t)
	for _, c := range []struct{ name, content, want string }{
		{"discrete", whole[:len(whole)/2], "damaged"},
		{"discrete", strings.Replace(whole, `"version":2`, `"version":3`, 1), "newer"},
		{"discrete", strings.Replace(whole, "problem", "nonsense", 1), "damaged"},
		{"repair", whole, "damaged"},
	} {
		if _, err := read(t, c.name, c.content); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("the error is %v, want %q", err, c.want)
		}
	}
}

func TestVersionOneKeepsADraftThatIsMoreThanOneEdit(t *testing.T) {
	r, err := read(t, "discrete", saved(t))
	if err != nil {
		t.Fatal(err)
	}
	draft := strings.ReplaceAll(r.Spec.TOML(false), "cost = 60", "cost = 61")
	r.Edit = nil
	if err := r.migrate(draft); err != nil || r.Edit != nil || r.Spec.TOML(false) != draft {
		t.Errorf("the edit is %v, and the error %v", r.Edit, err)
	}
}
