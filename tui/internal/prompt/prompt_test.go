package prompt

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/keyline"
)

var commands = []Command{
	{Usage: "mesh N"},
	{Usage: "method NAME", Choices: func(string) []Choice { return Words("spline", "lsq ") }},
}

func TestKeysLeadToALine(t *testing.T) {
	for _, c := range []struct{ verb, proposal, keys, want string }{
		{"", "", "me tab tab s tab", "method spline"},
		{"", "", "up up down", "newer"},
		{"", "", "x up down", "x"},
		{"method", "", "down down up", "method spline"},
		{"method", "", "down down enter 4", "method lsq 4"},
		{"mesh", "20", "5", "mesh 5"},
		{"mesh", "20", "right 5", "mesh 205"},
		{"mesh", "20", "ctrl+u 5", "mesh 5"},
		{"mesh", "20", "ctrl+u ctrl+u x", "x"},
	} {
		m := New(terminal.Look{}, commands, []string{"older", "newer"}, c.verb, c.proposal)
		var last tea.Msg
		for name := range strings.FieldsSeq(c.keys + " enter") {
			last = m.Update(keyline.Press(name))
		}
		if last != (Entered{c.want}) {
			t.Errorf("%s after %q gives %v, want %q", c.keys, c.verb, last, c.want)
		}
	}
}

func TestPathsListsTheWantedFilesAndThenTheFolders(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"a/x.csv", "b.CSV", "c.toml", ".hidden.csv", "evil\x1b.csv"} {
		if os.MkdirAll(filepath.Dir(path), 0o755) != nil || os.WriteFile(path, nil, 0o644) != nil {
			t.Skip("cannot make", path)
		}
	}
	var got []string
	for _, choice := range append(Paths("", ".csv"), Paths("a/", ".csv")...) {
		got = append(got, choice.Text)
	}
	if want := []string{"b.CSV", "a/", "a/x.csv"}; !slices.Equal(got, want) {
		t.Errorf("the choices are %q, want %q", got, want)
	}
}
