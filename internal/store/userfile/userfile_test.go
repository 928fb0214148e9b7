package userfile

import (
	"os"
	"strings"
	"testing"
)

func TestReadKeepsToItsLimitAndSaysWhatIsWrong(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("two", make([]byte, 2*megabyte), 0o644); err != nil {
		t.Fatal(err)
	}
	if data, err := Read("two", 2); err != nil || len(data) != 2*megabyte {
		t.Errorf("read %d bytes: %v", len(data), err)
	}
	for path, want := range map[string]string{"two": "limit of 1 MB", "none\x1b": "cannot read none\ufffd: ", ".": "cannot read ."} {
		if _, err := Read(path, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want a mention of %q", path, err, want)
		}
	}
}
