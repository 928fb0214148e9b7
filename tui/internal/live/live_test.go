package live

import (
	"strings"
	"testing"

	"mdptui/internal/render/terminal"
	"mdptui/internal/store/loader"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/keyline"
)

func atZero(t *testing.T) *Model {
	spec, err := loader.Preset("bearing")
	if err != nil {
		t.Fatal(err)
	}
	return New(terminal.Look{}, spec, "discount_rate")
}

func TestANudgePastALimitSaysWhyAndChangesNothing(t *testing.T) {
	m := atZero(t)
	if msg := m.Update(keyline.Press("left")); msg != nil ||
		!strings.Contains(m.View(), "← 0 → -0.01 is not allowed") {
		t.Errorf("it sent %v, and shows %q", msg, m.View())
	}
}

func TestKeysThatOnlyLookLeaveLiveModeOn(t *testing.T) {
	m := atZero(t)
	if _, passed := m.Update(keyline.Press("v")).(Passed); !passed {
		t.Error("v was not passed on")
	}
	if closed, _ := m.Update(keyline.Press("S")).(event.Closed); closed.Then == nil {
		t.Error("S did not end live mode and go on")
	}
}
