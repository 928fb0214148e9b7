package wait

import (
	"context"
	"errors"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/keyline"
)

func endless(ctx context.Context) (tea.Msg, error) {
	<-ctx.Done()
	return nil, ctx.Err()
}

func TestEscapeCancelsTheWork(t *testing.T) {
	m, command := Start(t.Context(), terminal.Look{}, "Reading", endless)
	if _, closed := m.Update(keyline.Press("esc")).(event.Closed); !closed {
		t.Error("the dialog stays open")
	}
	if done := command().(Done); !errors.Is(done.Err, context.Canceled) {
		t.Errorf("the work ended with %v", done.Err)
	}
}

func TestOtherKeysAreKeptInOrder(t *testing.T) {
	m, _ := Start(t.Context(), terminal.Look{}, "Reading", endless)
	m.Update(keyline.Press("s"))
	m.Update(keyline.Press("v"))
	if typed := m.Typed(); len(typed) != 2 || typed[1].String() != "v" {
		t.Errorf("the keys are %v", typed)
	}
}
