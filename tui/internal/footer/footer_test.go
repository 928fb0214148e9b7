package footer

import (
	"slices"
	"testing"

	"mdptui/internal/render/terminal"
)

func TestShortenedWordsNeverEndInPartOfANumber(t *testing.T) {
	m := New(terminal.Look{})
	m.width = 30
	got := m.whole(terminal.Plain, "Replace at age 123456 hours or at a failure.", 1)
	if want := []string{"Replace at age … (w reads on)"}; !slices.Equal(got, want) {
		t.Errorf("the lines are %q", got)
	}
}
