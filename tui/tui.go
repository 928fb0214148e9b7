// Package tui is the workbench: a tab for each problem, with a form, live graphs and a prompt.
//
// This package holds what can be done (actions.go and commands.go), and routes
// messages (app.go). Each widget and each job has a package under internal:
//
//   - tab holds a problem's work, worker runs it, and scene computes its charts;
//   - page shows a tab, with a form, a gallery of graphs, and the ways in;
//   - tabbar, footer and keyline are the lines around the page;
//   - prompt, menu, question, pager, live and wait are dialogs, which take the keys for a while;
//   - task lists the comparisons, sweeps and proofs, and saves keeps the work on disk;
//   - display owns the terminal.
package tui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/charmbracelet/x/term"

	"mdptui/internal/render/terminal"
	"mdptui/internal/store/autosave"
	"mdptui/internal/store/loader"
	"mdptui/internal/text"
	"mdptui/tui/internal/crash"
	"mdptui/tui/internal/display"
)

// The least times between two frames that the solver causes.
const (
	localRedrawGap  = 33 * time.Millisecond
	remoteRedrawGap = 125 * time.Millisecond
)

// Options say how the workbench starts.
type Options struct {
	// Open is a preset, a model file or a saved run.
	Open string
	// Resume brings back every tab as it was last left.
	Resume bool
	// ASCII keeps to ASCII characters, as a locale without UTF-8 does.
	ASCII bool
	// Theme is "dark", "light", or empty for colours that suit both.
	Theme string
	// NoMouse leaves the mouse to the terminal, for selecting text.
	NoMouse bool
}

// Run shows the workbench until the user quits or the context ends, and saves its tabs.
// It does that after a panic too, and then returns an error that holds the trace.
func Run(ctx context.Context, options Options) error {
	opened, err := startDocument(ctx, options.Open)
	if err != nil {
		return err
	}
	if !term.IsTerminal(os.Stdin.Fd()) || !term.IsTerminal(os.Stdout.Fd()) ||
		os.Getenv("TERM") == "dumb" {
		return errors.New(
			"the workbench needs a terminal (over SSH, use ssh -t); without one, use: mdptui solve MODEL")
	}
	// A spare thread answers keys at once while the solver has every core.
	cores := runtime.GOMAXPROCS(0)
	if cores == runtime.NumCPU() {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores + 1))
	}
	a, err := newApp(terminal.ForTerminal(options.Theme, options.ASCII), autosave.Open())
	if err != nil {
		return err
	}
	if os.Getenv("SSH_CONNECTION") != "" {
		a.redrawGap = remoteRedrawGap
	}
	if options.Resume {
		a.resume()
	}
	if opened != nil {
		a.turnTo(opened.Spec).Tab.Begin(*opened, options.Open)
	}
	return a.run(ctx, display.Terminal{In: os.Stdin, Out: os.Stdout, Mouse: !options.NoMouse})
}

// startDocument builds what the command line names, or returns nil for no name.
// It gives up when the context ends, since a pipe may never be written to.
func startDocument(ctx context.Context, name string) (*loader.Document, error) {
	if name == "" {
		return nil, nil
	}
	var doc loader.Document
	done := make(chan error, 1)
	go func() {
		source, err := loader.Read(name)
		if err == nil {
			doc, err = source.Start()
		}
		done <- err
	}()
	select {
	case err := <-done:
		return &doc, err
	case <-ctx.Done():
		return nil, fmt.Errorf("%s was not opened: %s", text.Safe(name), text.WhyStopped(ctx.Err()))
	}
}

// run shows the workbench on a terminal, and saves its tabs however that ends.
func (a *app) run(ctx context.Context, screen display.Terminal) error {
	if width, height, err := term.GetSize(screen.Out.Fd()); err == nil {
		a.resize(width, height)
	}
	err := screen.Run(ctx, a)
	var saveErr error
	if caught := crash.Catch(func() { saveErr = a.close() }); caught != nil {
		saveErr = caught
	}
	if saveErr != nil {
		_, _ = fmt.Fprintln(os.Stderr, "mdptui: warning: the tabs are not saved:", saveErr)
	}
	crashed := errors.As(err, new(*crash.Error))
	switch {
	case crashed && saveErr == nil:
		return fmt.Errorf("%w\nYour work is saved: mdptui --resume brings it back", err)
	case !crashed && ctx.Err() != nil:
		return nil
	}
	return err
}
