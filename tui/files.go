package tui

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"mdptui/internal/render/export"
	"mdptui/internal/render/image"
	"mdptui/internal/store/atomicfile"
	"mdptui/internal/store/loader"
	"mdptui/internal/store/runfile"
	"mdptui/internal/store/userfile"
	"mdptui/internal/text"
)

// pathOf reads a file's name from the prompt. It refuses a pipe or a device, which could block the screen.
func pathOf(typed string) (string, error) {
	path := userfile.Expand(strings.Trim(strings.TrimSpace(typed), `"'`))
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return "", fmt.Errorf("%s is not an ordinary file", text.Safe(path))
	}
	return path, nil
}

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

func (t *tab) suggestPath() string {
	if hasExtension(t.path, ".toml") || hasExtension(t.path, ".json") {
		return t.path
	}
	if _, err := loader.Preset(t.path); err == nil {
		return t.path + ".toml"
	}
	return t.spec.Kind.Name + ".toml"
}

// open shows a preset or a file. A model with a fault opens too, to be mended in the form.
func (a *app) open(typed string) error {
	path, err := pathOf(typed)
	if err != nil {
		return err
	}
	source, err := loader.Read(path)
	if err != nil {
		return err
	}
	doc, err := source.Start()
	switch {
	case err == nil:
		a.adopt(doc, path)
	case source.Saved != nil:
		return err
	default:
		a.active = a.tabOf(source.Spec)
		a.tab().revise(source.Spec)
		a.tab().path = path
	}
	a.say(cmp.Or(source.Warning, "Opened "+text.Safe(path)+". U brings back what was here."))
	return nil
}

// writeFile calls write now if the file is new, and otherwise once the user agrees.
func (a *app) writeFile(path string, write func()) error {
	if err := atomicfile.CheckWritable(path); err != nil {
		return err
	}
	if userfile.Exists(path) {
		a.mode = &question{text.Safe(path) + " exists. Overwrite it? (y/n)", write}
	} else {
		write()
	}
	return nil
}

// writing returns a job that writes a file and says so.
func writing(path string, write func(context.Context, *worker) error) job {
	return job{label: "writing", do: func(ctx context.Context, w *worker) error {
		err := write(ctx, w)
		if err == nil {
			w.post(func(a *app) { a.say("Wrote " + text.Safe(path) + ".") })
		}
		return err
	}}
}

func (a *app) saveAs(typed string) error {
	path, err := pathOf(typed)
	if err != nil {
		return err
	}
	if filepath.Ext(path) == "" {
		path += ".toml"
	}
	t := a.tab()
	return a.writeFile(path, func() {
		var err error
		switch {
		case !hasExtension(path, ".json"):
			err = atomicfile.Write(path, []byte(t.spec.TOML(true)))
		case t.fault() != nil:
			err = errMendModel
		case !t.current() || t.status.queued > 0:
			spec := t.spec
			t.worker.submit(writing(path, func(_ context.Context, w *worker) error { return runfile.Save(path, spec, w.run.Snapshot()) }))
			return
		default:
			err = runfile.Save(path, t.spec, t.status.snapshot)
		}
		if a.warn(err); err == nil {
			t.path = path
			a.say("Wrote " + text.Safe(path) + ".")
		}
	})
}

// export writes what the view shows.
func (a *app) export(typed string) error {
	path, err := pathOf(typed)
	if err == nil {
		err = export.Check(path)
	}
	if err != nil {
		return err
	}
	t, subject := a.tab(), a.subject()
	spec, shown, zoom := t.spec, t.reports[t.view], t.zoom
	return a.writeFile(path, func() {
		t.worker.steer(writing(path, func(ctx context.Context, w *worker) error {
			if shown != nil && export.IsTable(path) {
				return export.Rows(path, shown.rows)
			} else if shown != nil {
				return image.Charts(path, spec.Name(), shown.charts)
			}
			if err := ensureSolved(ctx, w); err != nil {
				return err
			}
			if subject.snapshot, subject.exact = w.run.Snapshot(), true; export.IsTable(path) {
				return export.Run(ctx, path, spec, subject.snapshot)
			}
			charts := subject.draw(ctx)
			if zoom > 0 && zoom <= len(charts) {
				charts = charts[zoom-1 : zoom]
			}
			return image.Charts(path, export.Caption(spec, subject.snapshot), charts)
		}))
	})
}
