// Package display runs a Bubble Tea model on a terminal, and always gives the terminal back.
package display

import (
	"context"
	"os"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/tui/internal/crash"
)

// Terminal is where a model is shown.
type Terminal struct {
	In, Out *os.File
	// Mouse has the terminal report the mouse.
	Mouse bool
}

// Run shows a model until it quits or the context ends. A panic in the model,
// or in one of its commands, ends it too, and is returned as a *crash.Error.
// So is one that a command sends as its message.
func (t Terminal) Run(ctx context.Context, model tea.Model) error {
	guard := &guarded{model: model}
	err := t.show(ctx, guard)
	if guard.crashed != nil {
		return guard.crashed
	}
	return err
}

// guarded is a model that quits at the first panic.
type guarded struct {
	model   tea.Model
	frame   string
	crashed *crash.Error
}

func (g *guarded) Init() tea.Cmd { return g.step(g.model.Init) }

func (g *guarded) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if caught, isCrash := msg.(*crash.Error); isCrash && g.crashed == nil {
		g.crashed = caught
	}
	return g, g.step(func() (command tea.Cmd) {
		g.model, command = g.model.Update(msg)
		return command
	})
}

// step changes the model and draws it. Drawing here, and not in View, lets a panic in it quit.
func (g *guarded) step(change func() tea.Cmd) tea.Cmd {
	var command tea.Cmd
	if g.crashed == nil {
		g.crashed = crash.Catch(func() {
			command = change()
			g.frame = g.model.View()
		})
	}
	if g.crashed != nil {
		return tea.Quit
	}
	return crash.Guard(command)
}

func (g *guarded) View() string { return g.frame }
