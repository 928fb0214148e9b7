// Package wait is the dialog for slow work that the user's next keys depend on, such
// as reading a file. It keeps those keys until the work is done, and esc cancels it.
package wait

import (
	"context"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/render/terminal"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/keyline"
	"mdptui/tui/internal/pane"
	"mdptui/tui/internal/worker"
)

// Work is what is waited for. It is done on a goroutine of its own.
type Work func(context.Context) (tea.Msg, error)

// Done brings the result of the work. It is to be dropped if its dialog is no longer open.
type Done struct {
	Dialog *Model
	Msg    tea.Msg
	Err    error
}

// Model is the line that says what is being waited for.
type Model struct {
	look   terminal.Look
	words  string
	cancel context.CancelFunc
	since  time.Time
	typed  []tea.KeyMsg
}

// Start returns the dialog, and the command that does its work.
func Start(ctx context.Context, look terminal.Look, words string, work Work) (*Model, tea.Cmd) {
	ctx, cancel := context.WithCancel(ctx)
	m := &Model{look: look, words: words, cancel: cancel, since: time.Now()}
	return m, func() tea.Msg {
		defer cancel()
		msg, err := work(ctx)
		return Done{m, msg, err}
	}
}

// Typed returns the keys that were pressed meanwhile.
func (m *Model) Typed() []tea.KeyMsg { return m.typed }

// Place returns the last line of some room.
func (m *Model) Place(room pane.Rect) pane.Rect { return room.Foot(1) }

// Update takes a key, and ignores the mouse.
func (m *Model) Update(msg tea.Msg) tea.Msg {
	pressed, isKey := msg.(tea.KeyMsg)
	// An esc that comes at once, behind other keys, was typed ahead like them.
	typedAhead := len(m.typed) > 0 && time.Since(m.since) < worker.Noticeable
	if isKey && pressed.Type == tea.KeyEsc && !typedAhead {
		m.cancel()
		return event.Closed{Then: event.Say("Stopped. Nothing has changed.")}
	}
	if isKey {
		m.typed = append(m.typed, pressed)
	}
	return nil
}

// View draws the line.
func (m *Model) View() string { return " " + m.look.Paint(terminal.Accent, m.words+"…") }

// ShortHelp lists the one key that is not kept for later.
func (m *Model) ShortHelp() []key.Binding { return []key.Binding{keyline.Hint("esc", "stop")} }
