//go:build unix

package tui

import (
	"context"
	"io"
	"reflect"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
	"github.com/creack/pty"

	"mdptui/internal/num/parallel"
	"mdptui/internal/render/terminal"
	"mdptui/internal/store/autosave"
	"mdptui/tui/internal/display"
	"mdptui/tui/internal/worker"
)

func plantedBug() { panic("a planted bug") }

func TestAPanicRestoresTheTerminalSavesTheWorkAndKeepsItsTrace(t *testing.T) {
	onWorker := func(a *app, do func(context.Context)) {
		a.tab().Worker.Submit(worker.Job{Label: "failing", Do: func(ctx context.Context, _ *worker.Worker) error {
			do(ctx)
			return nil
		}})
	}
	for place, plant := range map[string]func(*app){
		"Update": func(*app) { plantedBug() },
		"a command": func(a *app) {
			a.start(func() tea.Msg { return nil })
			a.start(func() tea.Msg { plantedBug(); return nil })
		},
		"a worker": func(a *app) { onWorker(a, func(context.Context) { plantedBug() }) },
		"a parallel job": func(a *app) {
			onWorker(a, func(ctx context.Context) {
				_ = parallel.Each(ctx, 8,
					func(int) { plantedBug() })
			})
		},
	} {
		t.Run(place, func(t *testing.T) {
			sandbox(t)
			a, err := newApp(terminal.Look{}, autosave.Open())
			if err != nil {
				t.Fatal(err)
			}
			a.actions = append(a.actions, bind("!", "fail", func() { plant(a) }))
			output, err := runOnTerminal(t, a, "2e0.123\r!")
			if err == nil || !strings.Contains(err.Error(), "a planted bug") ||
				!strings.Contains(err.Error(), "tui.plantedBug") {
				t.Errorf("the error lacks the panic or its trace: %v", err)
			}
			if !strings.HasSuffix(output, ansi.ShowCursor+ansi.ResetModeAltScreenSaveCursor) {
				t.Errorf("the screen was not given back: %q", output)
			}
			resumed(t).sees("discount rate 0.123")
		})
	}
}

// runOnTerminal runs a workbench on some keys, and returns all that it wrote.
// The terminal must be left in the modes that it had.
func runOnTerminal(t *testing.T, a *app, keys string) (output string, err error) {
	master, tty, err := pty.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = master.Close() }()
	before, _ := term.GetState(tty.Fd())
	written := make(chan []byte)
	go func() {
		first := make([]byte, 1) // which comes once the terminal is raw
		_, _ = master.Read(first)
		_, _ = master.WriteString(keys)
		rest, _ := io.ReadAll(master)
		written <- append(first, rest...)
	}()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	err = a.run(ctx, display.Terminal{In: tty, Out: tty, Mouse: true})
	if after, _ := term.GetState(tty.Fd()); !reflect.DeepEqual(after, before) {
		t.Error("the terminal's modes were not restored")
	}
	_ = tty.Close()
	return string(<-written), err
}
