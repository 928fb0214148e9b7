package cli

import (
	"github.com/spf13/cobra"

	"mdptui/internal/analysis/replay"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/terminal"
	"mdptui/internal/store/loader"
)

func (s *session) presetsCommand() *cobra.Command {
	return &cobra.Command{
		Use: "presets [NAME]", Short: "List the example models, or print one as a commented model file",
		Example: "  mdptui presets truck > my.toml", Args: cobra.MaximumNArgs(1), ValidArgs: loader.Presets(),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 1 {
				spec, err := loader.Preset(args[0])
				if err != nil {
					return err
				}
				return s.print(terminal.SpellSymbols(spec.TOML(true)))
			}
			table := chart.Table{Header: []string{"preset", "problem", "title"}}
			for _, name := range loader.Presets() {
				spec, err := loader.Preset(name)
				if err != nil {
					return err
				}
				table.Rows = append(table.Rows, []string{name, spec.Kind.Name, spec.Name()})
			}
			page := s.page()
			page.Table(table)
			return s.print(page.String())
		},
	}
}

func (s *session) replayCommand() *cobra.Command {
	return &cobra.Command{
		Use: "replay horizon|repair|group", Short: "Redo a run of the thesis, printed figure beside computed",
		Args: one("horizon, repair or group"), ValidArgs: replay.Names(),
		RunE: func(cmd *cobra.Command, args []string) error {
			script, err := replay.Load(args[0])
			if err != nil {
				return err
			}
			doc, err := loader.StartPreset(args[0])
			if err != nil {
				return err
			}
			page := s.page()
			page.Line("The run of " + script.Source)
			for _, stage := range script.Stages {
				outcome, err := stage.Play(cmd.Context(), doc.Run)
				if err != nil {
					return err
				}
				page.Gap()
				page.Line(terminal.Look{}.Cut("# "+outcome.Title+": "+stage.Steps, 79))
				page.Table(outcome.Table)
				for _, note := range outcome.Notes {
					page.Say(note)
				}
			}
			return s.print(page.String())
		},
	}
}
