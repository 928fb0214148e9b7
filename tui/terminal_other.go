//go:build !unix

package tui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"
)

// show runs the workbench on Bubble Tea's own renderer.
func show(ctx context.Context, a *app) error {
	_, err := tea.NewProgram(a, tea.WithAltScreen(), tea.WithContext(ctx), tea.WithoutSignalHandler()).Run()
	return err
}
