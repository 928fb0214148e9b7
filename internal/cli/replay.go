package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"mdptui/internal/analysis/replay"
	"mdptui/internal/render/terminal"
	"mdptui/internal/store/loader"
	"mdptui/internal/text"
)

func (s *session) replayCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "replay " + strings.Join(replay.Names(), "|"),
		Short:     "Redo a run of the thesis, printed figure beside computed",
		Args:      one(text.List(replay.Names(), "or")),
		ValidArgs: replay.Names(),
		RunE:      func(cmd *cobra.Command, args []string) error { return s.replay(cmd.Context(), args[0]) },
	}
}

func (s *session) replay(ctx context.Context, name string) error {
	const headingWidth = 79
	script, err := replay.Load(name)
	if err != nil {
		return err
	}
	doc, err := loader.StartPreset(name)
	if err != nil {
		return err
	}
	page := s.page()
	page.Line("The run of " + script.Source)
	for _, stage := range script.Stages {
		outcome, err := stage.Play(ctx, doc.Run)
		if err != nil {
			return err
		}
		page.Gap()
		page.Line(terminal.Look{}.Cut("# "+outcome.Title+": "+stage.Steps, headingWidth))
		page.Table(outcome.Table)
		for _, note := range outcome.Notes {
			page.Say(note)
		}
	}
	return s.print(page.String())
}
