package page

import (
	"mdptui/internal/analysis/fit"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/task"
)

// TakeFit shows a fit, and makes its best law the lifetime of the selected row, or else
// of the model. If the model's costs are still its example's, it asks for the user's first.
func (m *Model) TakeFit(result *fit.Result) event.Notice {
	if spec, inRow := m.Form.WithRowLifetime(result.Fits[0].Text()); inRow {
		m.Tab.Revise(spec)
		m.Tab.AddReport(task.Fit(result))
		return event.Say("The row's lifetime is now the best fit.")
	}
	spec, ask, err := m.Tab.TakeFit(result)
	switch {
	case err != nil:
		return event.Failure(err)
	case len(ask) > 0:
		m.Form.Ask(spec, ask, "The example's costs do not go with your records. Give your own")
		return event.Notice{}
	}
	return event.Say("The lifetime is now the best fit. f shows each graph of it in turn.")
}
