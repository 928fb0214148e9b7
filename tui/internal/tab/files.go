package tab

import (
	"context"
	"path/filepath"
	"strings"

	"mdptui/internal/render/chart"
	"mdptui/internal/render/export"
	"mdptui/internal/render/image"
	"mdptui/internal/store/atomicfile"
	"mdptui/internal/store/loader"
	"mdptui/internal/store/runfile"
	"mdptui/internal/text"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/worker"
)

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

// ProposePath returns a name under which to save the model.
func (t *Tab) ProposePath() string {
	if hasExtension(t.Path, ".toml") || hasExtension(t.Path, ".json") {
		return t.Path
	}
	if _, err := loader.Preset(t.Path); err == nil {
		return t.Path + ".toml"
	}
	return t.Name() + ".toml"
}

// ProposeExport returns a name for a picture of the view.
func (t *Tab) ProposeExport() string {
	name := filepath.Base(t.ProposePath())
	return strings.TrimSuffix(name, filepath.Ext(name)) + "-" + t.view + ".svg"
}

// Save writes the run if the path ends in .json, and otherwise the model.
// It returns what to tell the user.
func (t *Tab) Save(path string) event.Notice {
	var err error
	switch {
	case !hasExtension(path, ".json"):
		err = atomicfile.Write(path, []byte(t.spec.File()))
	case t.Fault() != nil:
		err = worker.ErrMendModel
	case !t.Current() || t.Status.Queued > 0: // the run that is meant is still to come
		spec := t.spec
		t.Worker.Submit(writing(path, func(_ context.Context, w *worker.Worker) ([]string, error) {
			return nil, runfile.Save(path, spec, w.Snapshot())
		}))
		return event.Notice{}
	default:
		err = runfile.Save(path, t.spec, t.Status.Snapshot)
	}
	if err != nil {
		return event.Failure(err)
	}
	t.Path = path
	return wrote(path)
}

func wrote(path string, warnings ...string) event.Notice {
	words := "Wrote " + path + "."
	for _, warning := range warnings {
		words += " Warning: " + warning
	}
	return event.Say(text.Safe(words))
}

// writer writes a file. Its warnings name what the format cannot show.
type writer func(context.Context, *worker.Worker) (warnings []string, err error)

// writing returns a job that writes a file, and says so.
func writing(path string, write writer) worker.Job {
	return worker.Job{Label: "writing", Do: func(ctx context.Context, w *worker.Worker) error {
		warnings, err := write(ctx, w)
		if err == nil {
			w.Post(wrote(path, warnings...))
		}
		return err
	}}
}

// Shown is what the screen shows of the tab's view.
type Shown struct {
	// Charts have the user's zoom. They are nil if the view itself is not on the screen.
	Charts []chart.Chart
	// Alone is the number of the chart that fills the screen, from 1, or else 0.
	Alone int
}

func (s Shown) pick(charts []chart.Chart) []chart.Chart {
	if s.Alone > 0 && s.Alone <= len(charts) {
		return charts[s.Alone-1 : s.Alone]
	}
	return charts
}

// Export writes the view as a picture, or as a table if the path asks for one. It ends in a notice.
func (t *Tab) Export(path string, shown Shown) {
	if t.Report() != nil {
		t.exportReport(path, shown)
		return
	}
	spec, drawn, subject := t.spec, t.Scene().Subject, t.Subject(t.Scene().Room)
	t.Worker.Steer(writing(path, func(ctx context.Context, w *worker.Worker) ([]string, error) {
		if err := w.EnsureAnswer(ctx); err != nil {
			return nil, err
		}
		subject.Snapshot = w.Snapshot()
		if export.IsTable(path) {
			return export.Write(ctx, path, spec, subject.Snapshot)
		}
		if subject != drawn || shown.Charts == nil {
			subject.Trail = worker.Trail{} // which led up to another snapshot
			shown.Charts = subject.Draw(ctx).Charts
		}
		return image.Write(path, export.Caption(spec, subject.Snapshot), shown.pick(shown.Charts))
	}))
}

func (t *Tab) exportReport(path string, shown Shown) {
	report, caption := *t.Report(), t.spec.Name()
	if shown.Charts == nil {
		shown.Charts = report.Charts
	}
	t.Worker.Steer(writing(path, func(context.Context, *worker.Worker) ([]string, error) {
		if export.IsTable(path) {
			return nil, export.Rows(path, report.Rows)
		}
		return image.Write(path, caption, shown.pick(shown.Charts))
	}))
}
