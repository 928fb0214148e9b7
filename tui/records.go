package tui

import (
	"cmp"
	"context"
	"io"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/spf13/pflag"

	"mdptui/internal/analysis/fit"
	"mdptui/internal/text"
	"mdptui/tui/internal/event"
)

// fitNamed fits the records that the lifetime's field names. With no name, it asks for one.
func (a *app) fitNamed(argument string) {
	if argument == "" {
		a.openPrompt("fit", "")
	} else {
		a.fail(a.fit(argument))
	}
}

// fit starts to read a file of records. Its name may be followed by the flags of mdptui fit.
func (a *app) fit(argument string) error {
	name, _, _ := strings.Cut(argument, " --")
	var request fit.Request
	flags := pflag.NewFlagSet("fit", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	request.Register(flags)
	path, err := pathOf(name)
	if err := cmp.Or(a.tab().CannotFit(), err, flags.Parse(strings.Fields(argument[len(name):]))); err != nil {
		return err
	}
	a.await("Reading "+text.Safe(path), func(ctx context.Context) (tea.Msg, error) {
		return request.File(ctx, path)
	})
	return nil
}

// takeFit makes the best law of a fit the lifetime, once the model's costs are the user's own.
func (a *app) takeFit(result *fit.Result) {
	p := a.page()
	spec, ask, err := p.Tab.TakeFit(result)
	p.Sync()
	switch {
	case err != nil:
		a.fail(err)
	case len(ask) > 0:
		a.notice = event.Notice{}
		p.Form.Ask(spec, ask, "The example's costs do not go with your records. Give your own")
	default:
		a.notice = event.Say("The lifetime is now the best fit. " + result.Reading())
	}
}
