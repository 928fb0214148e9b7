//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"
)

func check(t *testing.T, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

func wantFile(t *testing.T, path, content string, mode fs.FileMode) {
	t.Helper()
	data, readErr := os.ReadFile(path)
	info, statErr := os.Lstat(path)
	check(t, readErr, statErr)
	if string(data) != content || info.Mode() != mode {
		t.Errorf("%s holds %q with the mode %v, want %q and %v", path, data, info.Mode(), content, mode)
	}
}

func inScratchFolder(t *testing.T, umask int) {
	t.Chdir(t.TempDir())
	was := syscall.Umask(umask)
	t.Cleanup(func() { syscall.Umask(was) })
}

func TestANewFileFollowsTheUmaskAndAnOldOneKeepsItsMode(t *testing.T) {
	inScratchFolder(t, 0o077)
	check(t, Write("new", []byte("a")), Write("old", nil), os.Chmod("old", 0o664), Write("old", []byte("b")))
	wantFile(t, "new", "a", 0o600)
	wantFile(t, "old", "b", 0o664)
	if entries, _ := os.ReadDir("."); len(entries) != 2 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestALinkIsFollowedEvenIfItDangles(t *testing.T) {
	inScratchFolder(t, 0o022)
	check(t, os.Mkdir("runs", 0o755), os.Symlink("latest", "runs/link"), os.Symlink("runs/link", "outer"))
	for _, content := range []string{"first", "second"} {
		check(t, Write("outer", []byte(content)))
		wantFile(t, "runs/latest", content, 0o644)
	}
}

func TestWhatCannotBeWrittenIsLeftAlone(t *testing.T) {
	inScratchFolder(t, 0o022)
	check(t, os.WriteFile("kept", []byte("old"), 0o444), os.Symlink("circle", "circle"), os.Symlink("gone/file", "astray"))
	for path, want := range map[string]string{"kept": "read-only", ".": "a folder", "circle": "circle", "astray": "no folder gone"} {
		if err := Write(path, []byte("new")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a mention of %q", path, err, want)
		}
	}
	wantFile(t, "kept", "old", 0o444)
}

func TestTheProgramsOwnOutputIsAddedTo(t *testing.T) {
	inScratchFolder(t, 0o022)
	file, err := os.Create("output")
	check(t, err)
	was := os.Stdout
	os.Stdout = file
	writeErr := Write("output", []byte("the run, "))
	os.Stdout = was
	_, err = file.WriteString("then the report")
	check(t, writeErr, err, file.Close())
	wantFile(t, "output", "the run, then the report", 0o644)
}
