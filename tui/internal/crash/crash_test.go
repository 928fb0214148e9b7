package crash

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
)

func faulty() tea.Msg { panic("planted") }

func TestAPanicDeepInABatchBecomesAMessageWithItsTrace(t *testing.T) {
	sound := func() tea.Msg { return "sound" }
	outer := Guard(tea.Batch(sound, tea.Batch(sound, faulty)))().(tea.BatchMsg)
	inner := outer[1]().(tea.BatchMsg)
	if msg := inner[0](); msg != "sound" {
		t.Errorf("the sound command sent %v", msg)
	}
	caught, _ := inner[1]().(*Error)
	if caught == nil || !strings.Contains(caught.Error(), "planted") ||
		!strings.Contains(caught.Error(), "crash.faulty") {
		t.Errorf("the faulty one sent %v", caught)
	}
}
