package tui

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"mdptui/approx"
	"mdptui/engine"
	"mdptui/internal/model"
	"mdptui/internal/render/phrase"
	"mdptui/internal/store/loader"
	"mdptui/internal/text"
)

const runLabel = "running"

var errMendModel = errors.New("the model has an error; mend the field marked ! first, or press U to undo the edit")

// stepJobs returns a job for each step of a text.
func stepJobs(source string) ([]job, error) {
	steps, err := engine.ParseSteps(source)
	jobs := make([]job, len(steps))
	for i, step := range steps {
		verb, argument, _ := strings.Cut(step.String(), " ")
		jobs[i] = job{label: verb, do: func(ctx context.Context, w *worker) error {
			if verb == "solve" || verb == "undo" || verb == "reset" {
				w.setRunning(false)
			}
			err := w.run.Apply(ctx, step)
			if note := remark(verb, w.run.Snapshot()); err == nil && note != "" {
				w.post(func(a *app) { a.say(note) })
			}
			return err
		}}
		if verb == "iterate" {
			jobs[i].iterations, _ = strconv.Atoi(argument)
		}
	}
	return jobs, err
}

// stepJob returns the job of one step that the program itself wrote.
func stepJob(source string) job {
	jobs, _ := stepJobs(source)
	return jobs[0]
}

// remark says what a step did, where the screen alone would not show it.
func remark(verb string, s *engine.Snapshot) string {
	switch verb {
	case "mesh", "refine", "coarsen", "adapt", "order", "method":
		return "From the next iteration: " + describeScheme(s) + "."
	case "bound":
		return "Checked: the bounds are " + phrase.Kind(s) + "."
	case "eliminate":
		if s.Cut.MinDelay == 0 {
			return text.Count(len(s.Cut.Dropped), "action") + " eliminated."
		} else if s.Check.N0 != 1 {
			return "Delays under " + text.Number(s.Cut.MinDelay, 4) + " are eliminated. Without discounting, the model stays model I."
		}
		return fmt.Sprintf("Delays under %s are eliminated: model C, with α₁ %s.", text.Number(s.Cut.MinDelay, 4), text.Number(s.Check.Alpha1, 4))
	case "undo":
		return "Undone."
	}
	return ""
}

// runJob is one iteration of run mode. It rests once the function has stopped changing.
func runJob() job {
	return job{label: runLabel, do: func(ctx context.Context, w *worker) error {
		if err := w.run.Do(ctx, "iterate"); err != nil {
			return err
		}
		s := w.run.Snapshot()
		row := s.Iterations[len(s.Iterations)-1]
		if change := max(row.Rise, row.Fall); change <= max(1e-5*row.Delta, 1e-12*math.Abs(row.Value)) || s.Converged() && change <= row.Delta/10 {
			w.change(func() { w.status.settled = true })
			if !s.Converged() {
				w.post(func(a *app) {
					a.say("Settled on this mesh. Press + to refine it, o for another order, s to solve.")
				})
			}
		}
		return nil
	}}
}

// editJob builds a changed model, and starts its run from the current function.
func editJob(spec model.Spec, version int) job {
	return job{label: "reading the model", rebuilds: true, do: func(_ context.Context, w *worker) error {
		built, err := spec.Build()
		if err != nil {
			w.change(func() { w.status.version, w.status.fault, w.queue = version, err, keepRebuilds(w.queue) })
			return nil
		}
		w.install(loader.Document{Spec: spec, Model: built, Run: engine.WarmRun(built, w.run.Snapshot())}, version)
		return nil
	}}
}

// keepRebuilds drops the jobs that wait for a model which could not be built.
func keepRebuilds(queue []job) []job {
	for len(queue) > 0 && !queue[0].rebuilds {
		queue = queue[1:]
	}
	return queue
}

// installJob puts a model and its run in place.
func installJob(doc loader.Document, version int) job {
	return job{label: "opening", rebuilds: true, do: func(_ context.Context, w *worker) error {
		w.install(doc, version)
		return nil
	}}
}

// nextOrderJob reads the order when its turn comes, so that quick presses add up.
func nextOrderJob() job {
	return job{label: "order", do: func(ctx context.Context, w *worker) error {
		return stepJob("order "+strconv.Itoa(w.run.Snapshot().Scheme.Order%approx.MaxOrder+1)).do(ctx, w)
	}}
}
