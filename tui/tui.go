// Package tui is the workbench: a tab for each problem, with a form, live graphs and a prompt.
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
}

// Run shows the workbench until the user quits or the context ends, and saves its tabs.
func Run(ctx context.Context, options Options) error {
	var opened *loader.Document
	var warning string
	if options.Open != "" {
		source, err := loader.Read(options.Open)
		if err != nil {
			return err
		}
		doc, err := source.Start()
		if err != nil {
			return err
		}
		opened, warning = &doc, source.Warning
	}
	if !term.IsTerminal(os.Stdin.Fd()) || !term.IsTerminal(os.Stdout.Fd()) || os.Getenv("TERM") == "dumb" {
		return errors.New("the workbench needs a terminal (over SSH, use ssh -t); without one, use: mdptui solve MODEL")
	}
	// A spare thread answers keys at once while the solver has every core.
	if cores := runtime.GOMAXPROCS(0); cores == runtime.NumCPU() {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores + 1))
	}
	a, err := newApp(terminal.ForTerminal(options.Theme, options.ASCII), autosave.Open())
	if err != nil {
		return err
	}
	if os.Getenv("SSH_CONNECTION") != "" {
		a.redrawGap = 125 * time.Millisecond
	}
	if width, height, err := term.GetSize(os.Stdout.Fd()); err == nil && width > 0 {
		a.width, a.height = width, height
	}
	if options.Resume {
		a.resume()
	}
	if opened != nil {
		a.startWith(*opened, options.Open)
		a.say(warning)
	}
	err = show(ctx, a)
	if saveErr := a.close(); saveErr != nil {
		_, _ = fmt.Fprintln(os.Stderr, "mdptui: warning: the tabs are not saved:", saveErr)
	}
	if ctx.Err() != nil {
		return nil
	}
	return err
}
