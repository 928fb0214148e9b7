package tui

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/analysis/replay"
	"mdptui/internal/model"
	"mdptui/internal/render/phrase"
	"mdptui/internal/store/loader"
	"mdptui/internal/text"
)

// command is something that the prompt takes. Without run, it is one of the engine's steps.
type command struct {
	usage, help string
	run         func(a *app, argument string) error
	choices     func(a *app, typed string) []string
}

func (c command) name() string { return strings.Fields(c.usage)[0] }

func among(words ...string) func(*app, string) []string {
	return func(*app, string) []string { return words }
}

func commands() []command {
	return []command{
		{"solve [TOL] [epsilon LOSS] [limit N]", "choose steps until the bounds, or the policy's loss, are that close", nil, among("1e-3", "1e-8", "epsilon ", "limit ")},
		{"iterate [N]", "plain iterations, as in the thesis", nil, nil},
		{"mesh N [to X]", "even points; or list them, as in mesh 0,1,2.5,10", nil, nil},
		{"refine", "halve the spacing", nil, nil},
		{"coarsen", "double the spacing", nil, nil},
		{"adapt [N]", "move points to where the error is, and break the spline at kinks", nil, nil},
		{"order K", "spline order from 1 to 6: 2 is linear, 4 cubic", nil, among("1", "2", "3", "4", "5", "6")},
		{"method NAME", "spline, monotone, lsq PIECES or chebyshev", nil, among("spline", "monotone", "lsq ", "chebyshev")},
		{"bound [F|monotone]", "the sampled check, F times finer than the mesh; or the guaranteed one", nil, among("monotone")},
		{"eliminate", "drop actions that cannot be optimal", nil, nil},
		{"undo", "go back one step", nil, nil},
		{"reset", "start the run again", nil, nil},
		{"at STATE", "what to do in a state", (*app).advise, stateChoices},
		{"set KEY=VALUE", "change a field, or a law's argument such as lifetime.shape", (*app).set, keyChoices},
		{"open NAME", "a preset, a model file or a saved run; tab lists them", (*app).open, func(a *app, typed string) []string {
			return append(loader.Presets(), pathChoices(".toml", ".json")(a, typed)...)
		}},
		{"save FILE", "the model as .toml, or the whole run as .json", (*app).saveAs, pathChoices(".toml", ".json")},
		{"export FILE", "this view as .svg, .png or .pdf, or a table as .csv", (*app).export, pathChoices()},
		{"fit FILE [--law NAME]", "fit the lifetime to a CSV of failure records", (*app).fit, pathChoices(".csv", ".tsv", ".txt")},
		{"compare [SEED]", "simulate the policy beside the best simple rules", (*app).compare, nil},
		{"sweep KEY=FROM:TO:COUNT", "plot the cost and the policy against a key", (*app).sweep, keyChoices},
		{"replay [NAME]", "the next stage of the thesis's run", (*app).replay, among(replay.Names()...)},
		{"view NAME", "show a view", (*app).showView, func(a *app, _ string) []string { return viewNames(a.tab()) }},
		{"resume [N]", "list this tab's automatic saves, or bring one back", (*app).resumeTab, nil},
		{"help", "the keys and the symbols", func(a *app, _ string) error { a.mode = &pager{title: "Help", content: helpLines}; return nil }, nil},
		{"quit", "leave the workbench", func(a *app, _ string) error { a.command = tea.Quit; return nil }, nil},
	}
}

func commandNamed(name string) (command, bool) {
	all := commands()
	if i := slices.IndexFunc(all, func(c command) bool { return c.name() == strings.ToLower(name) || name == "q" && c.name() == "quit" }); i >= 0 {
		return all[i], true
	}
	return command{}, false
}

// execute carries out a line of the prompt: one command, or any number of steps.
func (a *app) execute(line string) error {
	name, argument, _ := strings.Cut(line, " ")
	name, _, _ = strings.Cut(name, ";")
	c, known := commandNamed(name)
	if a.notice = (notice{}); !known {
		var names []string
		for _, c := range commands() {
			names = append(names, c.name())
		}
		return fmt.Errorf("unknown step %s; %s", text.Quote(name), text.Suggest(name, names))
	}
	if c.run != nil {
		if argument = strings.TrimSpace(argument); argument == "" && strings.Contains(c.usage, " ") && strings.Fields(c.usage)[1][0] != '[' {
			return fmt.Errorf("write %s: %s", c.usage, c.help)
		}
		return c.run(a, argument)
	}
	jobs, err := stepJobs(line)
	if err == nil {
		a.tab().worker.submit(jobs...)
	}
	return err
}

func keyChoices(a *app, _ string) (keys []string) {
	for _, field := range a.tab().spec.Kind.Scalars() {
		keys = append(keys, field.Key+"=")
	}
	for _, k := range a.tab().knobs() {
		if strings.Contains(k.key, ".") {
			keys = append(keys, k.key+"=")
		}
	}
	return keys
}

func stateChoices(a *app, _ string) []string {
	if s := a.tab().status.snapshot; s.Description.States > 0 {
		line, _ := model.AnswerOf(s).Line(0)
		return line.Names
	}
	return nil
}

func viewNames(t *tab) (names []string) {
	for _, name := range t.views() {
		names = append(names, string(name))
	}
	return names
}

func (a *app) showView(name string) error {
	if !slices.Contains(viewNames(a.tab()), name) {
		return fmt.Errorf("there is no view %s; %s", text.Quote(name), text.Suggest(name, viewNames(a.tab())))
	}
	a.tab().show(viewName(name))
	return nil
}

func (a *app) set(assignment string) error {
	spec, err := a.tab().spec.Set(assignment)
	if err == nil {
		a.tab().revise(spec)
	}
	return err
}

// ensureSolved solves a run that has no iteration yet, for a task that needs a policy.
func ensureSolved(ctx context.Context, w *worker) error {
	if len(w.run.Snapshot().Iterations) > 0 {
		return nil
	}
	return w.run.Do(ctx, "solve")
}

// advise answers "what do I do now?".
func (a *app) advise(typed string) error {
	if a.tab().current() {
		if _, err := model.ParseState(model.AnswerOf(a.tab().status.snapshot).Model, typed); err != nil {
			return err
		}
	}
	a.tab().worker.steer(job{label: "advising", do: func(ctx context.Context, w *worker) error {
		solveErr := ensureSolved(ctx, w)
		s := w.run.Snapshot()
		state, err := model.ParseState(model.AnswerOf(s).Model, typed)
		if err != nil || solveErr != nil {
			return errors.Join(err, solveErr)
		}
		advice := model.AnswerOf(s).Adviser()(state)
		words := advice.Sentence + " " + phrase.StateCost(s, advice)
		if !s.Converged() {
			words = "Not converged yet. " + words
		}
		w.post(func(a *app) { a.say(words) })
		return nil
	}})
	return nil
}
