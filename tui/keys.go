package tui

import (
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
)

// hint is a key and what it does, for the line of keys.
type hint struct{ key, does string }

// binding is some keys, their line in the help, and their action, which is told the index of the key.
type binding struct {
	key.Binding
	act func(a *app, index int)
}

type keyGroup struct {
	title    string
	bindings []binding
}

func bind(shown, help string, act func(*app, int), keys ...string) binding {
	if keys == nil {
		keys = []string{shown}
	}
	return binding{key.NewBinding(key.WithKeys(keys...), key.WithHelp(shown, help)), act}
}

// steps binds each key to a step.
func steps(sources ...string) func(*app, int) {
	return func(a *app, index int) { a.tab().worker.steer(stepJob(sources[index])) }
}

func ask(start string) func(*app, int) { return func(a *app, _ int) { a.openPrompt(start) } }

// direction is −1 for the first of a pair of keys, and 1 for the second.
func direction(index int) int { return 2*(index%2) - 1 }

func keyGroups() []keyGroup {
	return []keyGroup{
		{"Get an answer", []binding{
			bind("1-5", "choose a problem", func(a *app, i int) { a.active = min(i, len(a.tabs)-1) }, "1", "2", "3", "4", "5"),
			bind("tab", "next problem", func(a *app, i int) { a.active = (a.active + len(a.tabs) + direction(i)) % len(a.tabs) }, "shift+tab", "tab"),
			bind("↑ ↓", "choose a field, and read what it means", func(a *app, i int) { a.selectRow(direction(i)) }, "up", "down", "k", "j"),
			bind("e", "edit the field", func(a *app, _ int) { a.startEditing() }, "e", "enter"),
			bind("s", "solve, to the tolerance", func(a *app, _ int) { a.runStep("solve") }),
			bind("a", "ask what to do now, in a state that you type", ask("at ")),
			bind("l", "live: nudge a number with the arrows, and the policy follows", func(a *app, _ int) { a.startLive() }),
			bind("U", "undo the last edit, and get its run back", func(a *app, _ int) { a.warn(a.tab().undoEdit()) }),
			bind("n D", "add or delete an action of a discrete model", (*app).changeRows, "n", "D"),
		}},
		{"Look", []binding{
			bind("v V", "next or previous view", func(a *app, i int) { a.tab().turnView(direction(i)) }, "V", "v"),
			bind("f", "fill the screen with each graph in turn", func(a *app, _ int) { a.tab().zoom = (a.tab().zoom + 1) % (len(a.charts()) + 1) }),
			bind("← →", "move a cursor along the graph; in the choices view, the state", (*app).moveCursor, "left", "right", "shift+left", "shift+right"),
			bind("[ ]", "move the slice through a group's other ages", (*app).moveSlice, "[", "]"),
			bind("pgup pgdn", "scroll a table", func(a *app, i int) { a.scrollTable(direction(i) * max(a.height/2-4, 1)) }, "pgup", "pgdown"),
			bind("p", "pin this run, to overlay it on the next; again to unpin", func(a *app, _ int) { a.togglePin() }),
		}},
		{"Steer the method", []binding{
			bind("space", "one iteration", func(a *app, _ int) { a.runStep("iterate") }, " "),
			bind("r", "run or pause", func(a *app, _ int) { a.toggleRun() }),
			bind("+ -", "refine or coarsen the mesh", steps("refine", "coarsen", "refine"), "+", "-", "="),
			bind("o", "next spline order", func(a *app, _ int) { a.tab().worker.steer(nextOrderJob()) }),
			bind("m", "choose the method of approximation", ask("method ")),
			bind("A", "adapt the mesh to the error, and break it at kinks", steps("adapt")),
			bind("b B", "bound the error: sampled, or guaranteed", steps("bound", "bound monotone"), "b", "B"),
			bind("E", "eliminate actions that cannot be optimal", steps("eliminate")),
			bind("u", "undo a step", func(a *app, _ int) { a.runStep("undo") }),
			bind("R", "replay the thesis's run, one stage at a time", func(a *app, _ int) { a.warn(a.replay("")) }),
			bind(":", "type steps and commands", ask("")),
			bind("esc", "stop, or leave", func(a *app, _ int) { a.escape() }),
		}},
		{"Data and files", []binding{
			bind("F", "fit the lifetime to failure records", ask("fit ")),
			bind("c", "compare the policy with simple rules", func(a *app, _ int) { a.warn(a.compare("")) }),
			bind("W", "sweep a number over a range", func(a *app, _ int) { a.openPrompt("sweep " + a.tab().suggestRange()) }),
			bind("O", "open a preset, a model or a run", ask("open ")),
			bind("S", "save the model (.toml) or the run (.json)", func(a *app, _ int) { a.openPrompt("save " + a.tab().suggestPath()) }, "S", "ctrl+s"),
			bind("x", "export the view (.svg, .png, .pdf) or a table (.csv)", ask("export ")),
			bind("?", "this help", func(a *app, _ int) { a.mode = &pager{title: "Help", content: helpLines} }),
			bind("q", "quit; mdptui --resume brings everything back", func(a *app, _ int) { a.command = tea.Quit }),
		}},
	}
}

func (a *app) pressBinding(msg tea.KeyMsg) {
	for _, group := range keyGroups() {
		for _, b := range group.bindings {
			if key.Matches(msg, b.Binding) {
				a.notice = notice{}
				b.act(a, slices.Index(b.Keys(), msg.String()))
				return
			}
		}
	}
}

// mainHints lists the keys that matter now, the most useful first.
func (a *app) mainHints() []hint {
	t := a.tab()
	run := hint{"r", "run"}
	if t.status.running {
		run.does = "pause"
	}
	hints := []hint{{"s", "solve"}, {"e", "edit"}, {"v", "view"}, {"space", "step"}, run}
	switch {
	case t.zoom > 0:
		hints = []hint{{"esc", "back"}, {"← →", "cursor"}, {"f", "next graph"}, {"v", "view"}, {"x", "export"}}
	case t.status.busy != "" && !t.status.running:
		hints = slices.Insert(hints, 0, hint{"esc", "stop"})
	case t.onAction():
		hints = []hint{{"s", "solve"}, {"e", "edit"}, {"n", "new action"}, {"D", "delete"}, {"U", "undo edit"}}
	case t.view == choicesView:
		hints = slices.Insert(hints, 0, hint{"← →", "state"})
	case t.script != nil:
		hints = []hint{{"R", "next stage"}, {"pgup pgdn", "scroll"}, {"v", "view"}, {"f", "full"}}
	case t.status.snapshot.Converged() && !t.status.running:
		hints = []hint{{"e", "edit"}, {"v", "view"}, {"a", "what now?"}, {"l", "live"}, {"c", "compare"}, {"S", "save"}, {"x", "export"}, {"space", "step"}, run}
	}
	if t.status.snapshot.Description.Dimension > 1 && t.view != tableView && t.view != boundsView {
		hints = slices.Insert(hints, min(5, len(hints)), hint{"[ ]", "slice"})
	}
	if t.status.snapshot.Description.States == 0 {
		hints = append(hints, hint{"+/-", "mesh"}, hint{"o", "order"})
	}
	return append(hints, hint{":", "steps"}, hint{"b", "bound"}, hint{"u", "undo"}, hint{"f", "full"}, hint{"p", "pin"}, hint{"O", "open"})
}
