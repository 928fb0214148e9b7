// Package cli holds the commands.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/charmbracelet/x/term"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"mdptui/internal/document"
	"mdptui/internal/look"
	"mdptui/internal/report"
	"mdptui/internal/text"
	"mdptui/tui"
)

const version = "1.0.0"

// The exit statuses.
const (
	done = iota
	fellShort
	badInput
)

// shortError ends a command that has printed its best result without reaching its goal.
type shortError struct{ error }

// session is one invocation.
type session struct {
	out, errOut io.Writer
	ascii       bool
}

// Main runs a command line, and returns its exit status.
func Main(args []string, out, errOut io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	s := &session{out: out, errOut: errOut}
	root := s.rootCommand()
	root.SetArgs(args)
	err := root.ExecuteContext(ctx)
	if err == nil {
		return done
	}
	message := text.SafeLines(err.Error())
	if s.plain() {
		message = look.SpellSymbols(message)
	}
	_, _ = fmt.Fprintln(errOut, "mdptui:", message)
	if errors.As(err, new(shortError)) || ctx.Err() != nil {
		return fellShort
	}
	return badInput
}

func (s *session) plain() bool { return s.ascii || !look.UnicodeLocale() }

func (s *session) page() *report.Page { return &report.Page{ASCII: s.plain()} }

func (s *session) print(content string) error {
	_, err := io.WriteString(s.out, content)
	return err
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(file.Fd())
}

func (s *session) rootCommand() *cobra.Command {
	var options tui.Options
	root := &cobra.Command{
		Use:   "mdptui [MODEL | RUN]",
		Short: "When to repair and when to replace equipment, and how sure that answer is",
		Long: "mdptui tells when to repair and when to replace equipment, and how sure that answer is.\n\n" +
			"Without a command it opens the workbench. MODEL is a model file or the name of a preset, and RUN a saved run.",
		Example: "  mdptui                      open the workbench\n  mdptui solve bearing        solve a preset\n" +
			"  mdptui presets repair > my.toml\n  mdptui my.toml              work on a model of your own",
		Version: version, SilenceErrors: true, SilenceUsage: true,
		Args: cobra.ArbitraryArgs, ValidArgsFunction: completeModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkOpening(cmd, args); err != nil {
				return err
			}
			if options.Theme != "" && options.Theme != "dark" && options.Theme != "light" {
				return fmt.Errorf("--theme: %s is not a theme; use dark or light", text.Quote(options.Theme))
			}
			if options.ASCII = s.ascii; len(args) == 1 {
				options.Open = args[0]
			}
			return tui.Run(cmd.Context(), options)
		},
	}
	root.SetOut(s.out)
	root.SetErr(s.errOut)
	root.SetFlagErrorFunc(explainFlag)
	root.PersistentFlags().BoolVar(&s.ascii, "ascii", false, "use ASCII characters only")
	root.Flags().BoolVar(&options.Resume, "resume", false, "bring back every tab as it was last left")
	root.Flags().StringVar(&options.Theme, "theme", "", "colours for a `dark|light` background")
	completeFlag(root, "theme", "dark", "light")
	root.AddCommand(s.solveCommand(), s.presetsCommand(), s.replayCommand(), s.fitCommand(), s.compareCommand(), s.sweepCommand())
	return root
}

// checkOpening tells a mistyped command from a model to open.
func checkOpening(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	var commands []string
	for _, cmd := range root.Commands() {
		commands = append(commands, cmd.Name())
	}
	_, statErr := os.Stat(args[0])
	unknown := statErr != nil && !slices.Contains(document.Presets(), args[0])
	if _, near := text.Nearest(args[0], commands); unknown && (near || len(args) > 1) {
		return fmt.Errorf("unknown command %s; %s", text.Quote(args[0]), text.Suggest(args[0], commands))
	}
	if len(args) > 1 {
		return errors.New("the workbench opens one model or run; open more from inside it")
	}
	return nil
}

func explainFlag(cmd *cobra.Command, err error) error {
	var unknown *pflag.NotExistError
	if errors.As(err, &unknown) {
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		if nearest, near := text.Nearest(unknown.GetSpecifiedName(), names); near {
			return fmt.Errorf("%w; did you mean --%s?", err, nearest)
		}
	}
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}

// one requires a single argument, and says what it should be.
func one(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%s takes one argument, %s; see %s --help", cmd.Name(), what, cmd.CommandPath())
		}
		return nil
	}
}

func completeModel(_ *cobra.Command, args []string, prefix string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return text.WithPrefix(document.Presets(), prefix), cobra.ShellCompDirectiveDefault
}

func completeFlag(cmd *cobra.Command, flag string, choices ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}
