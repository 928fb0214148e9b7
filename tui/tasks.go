package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"mdptui/internal/analysis/fit"
	"mdptui/internal/analysis/replay"
	"mdptui/internal/analysis/simulate"
	"mdptui/internal/analysis/sweep"
	"mdptui/internal/model"
	"mdptui/internal/render/chart"
	"mdptui/internal/render/runchart"
	"mdptui/internal/store/loader"
	"mdptui/internal/text"
)

// report is what a task found: the charts of its view, and its rows for a CSV file.
type report struct {
	charts []chart.Chart
	rows   [][]string
}

// tableReport has a report's CSV be the table of its chart.
func tableReport(c chart.Chart) *report {
	table, r := c.Table, &report{charts: []chart.Chart{c}}
	for _, row := range slices.Concat([][]string{table.Header}, table.Rows) {
		cells := make([]string, len(table.Header))
		for i := range cells {
			cells[i] = text.Cell(row[i])
		}
		r.rows = append(r.rows, cells)
	}
	return r
}

// reporter returns a function with which a job shows a report, unless the model has changed since.
func (t *tab) reporter(view viewName) func(*report) {
	version, first := t.version, true
	return func(r *report) {
		turn := first
		first = false
		t.worker.post(func(*app) {
			if t.version != version {
				return
			}
			if t.reports[view] = r; turn {
				t.leaveActions()
				t.show(view)
			}
		})
	}
}

// fit reads records, and makes the best law the lifetime.
func (a *app) fit(argument string) error {
	t := a.tab()
	if _, err := t.spec.Kind.Field(model.LifetimeLaw.Key); err != nil {
		return errors.New("this problem has no lifetime to fit; use the Horizon, Repair or Group tab")
	}
	name, _, _ := strings.Cut(argument, " --")
	var request fit.Request
	flags := pflag.NewFlagSet("fit", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	request.Register(flags)
	path, err := pathOf(name)
	if err = cmp.Or(err, flags.Parse(strings.Fields(argument[len(name):]))); err != nil {
		return err
	}
	t.worker.submit(job{label: "fitting", rebuilds: true, do: func(ctx context.Context, w *worker) error {
		result, err := request.File(ctx, path)
		if err != nil {
			return err
		}
		w.post(func(a *app) {
			t.fitted = result.Fits[0].Text()
			spec, _ := t.spec.With(model.LifetimeLaw.Key, t.fitted)
			t.remember()
			t.edit(spec, true)
			table := result.Table()
			reading := result.Reading()
			table.Note = strings.Join(slices.Concat([]string{result.Summary() + "."}, result.Warnings, []string{reading}), " ")
			t.reports[fitView] = &report{[]chart.Chart{result.Chart(), table}, result.Rows()}
			t.show(fitView)
			if a.say("The lifetime is now the best fit. " + reading); len(result.Warnings) > 0 {
				a.warn(errors.New(result.Warnings[0] + " " + reading))
			}
		})
		return nil
	}})
	return nil
}

func (a *app) compare(argument string) error {
	seed, err := strconv.ParseUint(cmp.Or(argument, "1"), 10, 64)
	if err != nil {
		return errors.New("the seed is a whole number, such as 1")
	}
	show := a.tab().reporter(compareView)
	a.tab().worker.submit(job{label: "simulating", do: func(ctx context.Context, w *worker) error {
		if !w.run.Snapshot().Converged() {
			if err := w.run.Do(ctx, "solve"); err != nil {
				return err
			}
		}
		contest, err := model.AnswerOf(w.run.Snapshot()).Contest()
		if err != nil {
			return err
		}
		results, err := simulate.Compare(ctx, contest, seed)
		if err == nil {
			r := tableReport(runchart.Comparison(results, contest.Counts))
			foldSettings(r.charts[0].Table)
			show(r)
		}
		return err
	}})
	return nil
}

// foldSettings gives each part of a rule's setting its own row, so that the table fits in 80 columns.
func foldSettings(table *chart.Table) {
	var rows [][]string
	for _, row := range table.Rows {
		last := len(row) - 1
		for part := range strings.SplitSeq(row[last], ", ") {
			row[last] = part
			rows, row = append(rows, row), make([]string, len(row))
		}
	}
	table.Rows = rows
}

// suggestRange proposes a sweep of the selected number.
func (t *tab) suggestRange() string {
	knobs := t.knobs()
	if knobs == nil {
		return ""
	}
	k := knobs[t.nearestKnob(knobs)]
	if field := t.spec.Kind.Scalars()[k.row]; field.Type == model.Whole {
		return fmt.Sprintf("%s=%v:%v:4", k.key, field.Min, field.Min+3)
	}
	x := cmp.Or(t.valueOf(k), 0.1)
	return fmt.Sprintf("%s=%s:%s:31", k.key, text.Number(x/2, 3), text.Number(2*x, 3))
}

func (a *app) sweep(argument string) error {
	grid, err := sweep.New(a.tab().spec, []string{argument})
	if err != nil {
		return err
	}
	if grid.To > 10_000 {
		return errors.New("the workbench plots up to 10000 points; for more, use mdptui sweep")
	}
	if grid.MixesCriteria() {
		a.say(sweep.MixedNote)
	}
	show := a.tab().reporter(sweepView)
	a.tab().worker.submit(job{label: "sweeping", do: func(ctx context.Context, _ *worker) error {
		header, err := grid.Header()
		if err != nil {
			return err
		}
		var points []sweep.Point
		rows, shown := [][]string{header}, time.Now()
		publish := func() { show(&report{grid.Charts(points), slices.Clip(rows)}) }
		err = grid.Run(ctx, func(p sweep.Point) {
			if points, rows = append(points, p), append(rows, p.Row(len(header))); time.Since(shown) > 300*time.Millisecond {
				publish()
				shown = time.Now()
			}
		})
		if len(points) > 0 {
			publish()
		}
		return err
	}})
	return nil
}

// replay plays the next stage of the thesis's run. The first puts the thesis's model in the tab.
func (a *app) replay(name string) error {
	if t := a.tab(); t.script == nil || name != "" && name != t.spec.Kind.Name {
		name = cmp.Or(name, t.spec.Kind.Name)
		script, err := replay.Load(name)
		if err != nil {
			return err
		}
		doc, err := loader.StartPreset(name)
		if err != nil {
			return err
		}
		a.adopt(doc, "")
		a.tab().script = &script
	}
	t := a.tab()
	stage, show := t.script.Stages[0], t.reporter(replayView)
	next := "That was the last stage. U brings back the model from before."
	if t.script.Stages = t.script.Stages[1:]; len(t.script.Stages) == 0 {
		t.script = nil
	} else {
		next = "Press R for the next stage: " + t.script.Stages[0].Title + "."
	}
	t.worker.submit(job{label: "replaying", do: func(ctx context.Context, w *worker) error {
		outcome, err := stage.Play(ctx, w.run)
		if err != nil {
			w.post(func(*app) { t.script = nil })
			return err
		}
		show(tableReport(chart.Chart{Title: outcome.Title, Table: &outcome.Table, Note: strings.Join(outcome.Notes, "\n")}))
		w.post(func(a *app) { a.say(next) })
		return nil
	}})
	return nil
}
