package cli

import (
	"github.com/spf13/cobra"

	"mdptui/internal/render/chart"
	"mdptui/internal/render/terminal"
	"mdptui/internal/store/loader"
)

func (s *session) presetsCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "presets [NAME]",
		Short:     "List the example models, or print one as a commented model file",
		Example:   "  mdptui presets truck > my.toml",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: loader.Presets(),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return s.listPresets()
			}
			spec, err := loader.Preset(args[0])
			if err != nil {
				return err
			}
			return s.print(terminal.SpellSymbols(spec.File()))
		},
	}
}

func (s *session) listPresets() error {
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
}
