//go:build unix

package display

import (
	"os"
	"testing"
)

func TestAReadNeverEndsWithinAMouseReport(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = reader.Close() }()
	k := &keyboard{File: reader}
	for _, c := range []struct{ arrives, want string }{
		{"a\x1b[<35;1", "a"},
		{"2;7", ""},
		{"Mb", "\x1b[<35;12;7Mb"},
		{"\x1b", "\x1b"},
		{"0123456789abcde\x1b", "0123456789abcde"}, // which fills the buffer, so that more may follow
		{"[A", "\x1b[A"},
	} {
		_, _ = writer.WriteString(c.arrives)
		buffer := make([]byte, 16)
		if n, err := k.Read(buffer); err != nil || string(buffer[:n]) != c.want {
			t.Errorf("after %q, it read %q and %v", c.arrives, buffer[:n], err)
		}
	}
	_ = writer.Close()
	if _, err := k.Read(make([]byte, 16)); err == nil {
		t.Error("the end of the input is no error")
	}
}
