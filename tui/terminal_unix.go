//go:build unix

package tui

import (
	"context"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
)

const (
	takeScreen    = ansi.SetModeAltScreenSaveCursor + ansi.HideCursor + ansi.SetModeBracketedPaste
	releaseScreen = ansi.ResetStyle + ansi.ResetModeBracketedPaste + ansi.ShowCursor + ansi.ResetModeAltScreenSaveCursor
)

// display draws frames as they come. Bubble Tea's own renderer wakes 60 times
// a second even when idle, and holds each frame until its next tick.
type display struct {
	*app
	frames  chan string // holds the newest frame that is not yet drawn
	signals chan os.Signal
	modes   *term.State
	drawn   []string
}

// show runs the workbench with Bubble Tea reading the keys, and a terminal drawing the frames.
func show(ctx context.Context, a *app) (err error) {
	t := &display{app: a, frames: make(chan string, 1), signals: make(chan os.Signal, 3)}
	if t.modes, err = term.MakeRaw(os.Stdin.Fd()); err != nil {
		return err
	}
	program := tea.NewProgram(t, tea.WithoutRenderer(), tea.WithContext(ctx), tea.WithoutSignalHandler())
	over, finished := make(chan struct{}), make(chan struct{})
	go func() { t.serve(program, over); close(finished) }()
	_, err = program.Run()
	close(over)
	select {
	case <-finished:
	case <-time.After(time.Second): // the link has stalled
	}
	_ = term.Restore(os.Stdin.Fd(), t.modes)
	return err
}

func (t *display) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if key, isKey := msg.(tea.KeyMsg); isKey && key.Type == tea.KeyCtrlZ {
		select {
		case t.signals <- syscall.SIGTSTP:
		default:
		}
	}
	_, command := t.app.Update(msg)
	return t, command
}

// View hands the frame over. One that a slow link has not yet taken is dropped.
func (t *display) View() string {
	frame := t.app.View()
	select {
	case <-t.frames:
	default:
	}
	t.frames <- frame
	return ""
}

// serve is the only writer to the terminal.
func (t *display) serve(program *tea.Program, over <-chan struct{}) {
	signal.Notify(t.signals, syscall.SIGWINCH)
	defer signal.Stop(t.signals)
	write := func(s string) { _, _ = os.Stdout.WriteString(s) }
	write(takeScreen)
	defer write(releaseScreen)
	for {
		select {
		case <-over:
			return
		case frame := <-t.frames:
			if changes := t.changes(frame); changes != "" {
				write(changes)
			}
		case received := <-t.signals:
			if received == syscall.SIGTSTP {
				write(releaseScreen)
				_ = term.Restore(os.Stdin.Fd(), t.modes)
				// This stops the job until the shell resumes it. With no shell to do that, it does nothing.
				_ = syscall.Kill(0, syscall.SIGTSTP)
				time.Sleep(100 * time.Millisecond)
				_, _ = term.MakeRaw(os.Stdin.Fd())
				write(takeScreen)
			}
			width, height, _ := term.GetSize(os.Stdout.Fd())
			program.Send(tea.WindowSizeMsg{Width: width, Height: height})
			program.Send(tickMsg{}) // once this is taken, no frame of the old size is left
			t.drawn = nil
		}
	}
}

// changes returns what turns the frame on the screen into the next: only the lines that differ.
func (t *display) changes(frame string) string {
	var out strings.Builder
	lines := strings.Split(frame, "\n")
	if len(lines) != len(t.drawn) {
		t.drawn = make([]string, len(lines))
		out.WriteString(ansi.EraseEntireScreen)
	}
	for row, line := range lines {
		if line != t.drawn[row] {
			padding := max(ansi.StringWidth(t.drawn[row])-ansi.StringWidth(line), 0) // erasing first would flicker
			out.WriteString(ansi.CursorPosition(1, row+1) + line + strings.Repeat(" ", padding))
		}
	}
	t.drawn = lines
	return out.String()
}
