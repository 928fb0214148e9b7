//go:build !unix

package display

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"
)

// show runs a model on Bubble Tea's own renderer.
func (t Terminal) show(ctx context.Context, model tea.Model) error {
	options := []tea.ProgramOption{
		tea.WithInput(t.In), tea.WithOutput(t.Out), tea.WithAltScreen(),
		tea.WithContext(ctx), tea.WithoutSignalHandler(),
	}
	if t.Mouse {
		options = append(options, tea.WithMouseAllMotion())
	}
	_, err := tea.NewProgram(model, options...).Run()
	return err
}
