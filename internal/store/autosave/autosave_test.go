package autosave

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"mdptui/internal/store/userfile"
)

func save(t *testing.T, s *Store, name string) {
	t.Helper()
	if err := s.Save(name, []byte("{}")); err != nil {
		t.Fatal(err)
	}
}

func TestARelativeStateHomeIsIgnored(t *testing.T) {
	home := t.TempDir()
	t.Chdir(t.TempDir())
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	t.Setenv("XDG_STATE_HOME", "here")
	save(t, Open(), "repair")
	if parts := Open().Parts(); len(parts) != 1 || !strings.HasPrefix(parts[0].Path, home) || userfile.Exists("here") {
		t.Errorf("it saved %v", parts)
	}
}

func TestCopiesSaveApart(t *testing.T) {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	one, other := Open(), Open()
	for _, s := range []*Store{one, other, one} {
		save(t, s, "repair")
	}
	if parts := one.Parts(); len(parts) != 2 {
		t.Errorf("there are the parts %v, want one from each copy", parts)
	}
}

func TestOnlyOldFoldersThatNobodyNeedsArePruned(t *testing.T) {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	s := Open()
	old := func(folder, name string, days int) string {
		path, then := filepath.Join(s.root, folder, name+".json"), time.Now().AddDate(0, 0, -days)
		if os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, nil, 0o600) != nil || os.Chtimes(path, then, then) != nil {
			t.Fatal("cannot set up", path)
		}
		return path
	}
	kept := map[string]bool{old("1-1-100", "wear", 400): true, old("mine", "repair", 400): true}
	for i := range keepCount + 2 {
		kept[old(fmt.Sprintf("1-1-%d", i), "repair", 40+i)] = i < keepCount
	}
	save(t, s, "group")
	for path, want := range kept {
		if userfile.Exists(path) != want {
			t.Errorf("%s: kept %v, want %v", path, !want, want)
		}
	}
}
