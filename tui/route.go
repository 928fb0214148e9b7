package tui

import (
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/analysis/fit"
	"mdptui/tui/internal/crash"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/footer"
	"mdptui/tui/internal/form"
	"mdptui/tui/internal/graph"
	"mdptui/tui/internal/keyline"
	"mdptui/tui/internal/live"
	"mdptui/tui/internal/menu"
	"mdptui/tui/internal/pane"
	"mdptui/tui/internal/prompt"
	"mdptui/tui/internal/recordsview"
	"mdptui/tui/internal/tabbar"
	"mdptui/tui/internal/wait"
)

// route acts on the message of a widget, a job or a command, or hands it to those that it is for.
func (a *app) route(msg tea.Msg) {
	switch msg := msg.(type) {
	case nil:
	case tea.KeyMsg:
		a.press(msg)
	case tea.MouseMsg:
		a.point(msg)
	case tea.Cmd:
		a.start(msg)
	case event.Notice:
		a.notice = msg
	case event.Closed:
		a.dialog, a.entered = nil, nil
		a.route(msg.Then)
	case *crash.Error:
		a.start(func() tea.Msg { return msg }) // to the display, which ends the program
	case tabbar.Chosen:
		a.front = msg.Index
	case footer.Clicked:
		a.act(keyline.Press("w"))
	case prompt.Entered:
		a.enter(msg.Line)
	case commandChosen:
		a.chooseCommand(msg)
	case wait.Done:
		a.finishWaiting(msg)
	case fileRead:
		a.show(msg)
	case fileConfirmed:
		a.write(msg)
	case saveChosen:
		a.fail(a.restore(a.page(), msg.part))
	case form.ListWanted:
		a.open(menu.New(a.look, msg.Title, msg.Items, msg.Search))
	case form.RecordsNamed:
		a.fitNamed(msg.Argument)
	case recordsview.Loaded:
		a.open(&recordsDialog{look: a.look, view: recordsview.New(a.look, msg)})
	case recordsview.ReadMsg:
		if reading, isOpen := a.dialog.(*recordsDialog); isOpen {
			a.route(reading.Update(msg))
		}
	case *fit.Result:
		a.notice = a.page().TakeFit(msg)
	case live.Passed:
		a.passLive(msg.Msg)
	case form.Picked, live.Nudged, live.Selected, graph.Action:
		a.route(a.page().Update(msg))
	default:
		for _, p := range a.pages {
			p.Update(msg) // each knows the results of its own commands
		}
	}
}

// open shows a dialog.
func (a *app) open(d dialog) {
	a.dialog = d
	d.Place(a.dialogRoom())
}

// await does slow work away from the screen, and then routes its message.
func (a *app) await(words string, work wait.Work) {
	waiting, command := wait.Start(a.ctx, a.look, words, work)
	a.open(waiting)
	a.start(command)
}

// finishWaiting routes the result of await, and then the keys that were typed meanwhile.
// After a failure those are dropped, and any prompt that asked for the work comes back.
func (a *app) finishWaiting(done wait.Done) {
	if a.dialog != done.Dialog {
		return
	}
	a.dialog = nil
	if done.Err != nil {
		a.refuse(done.Err)
		return
	}
	a.entered = nil
	a.route(done.Msg)
	for _, keys := range done.Dialog.Typed() {
		a.sync()
		a.readKeys(keys)
	}
}

// fail shows an error, if there is one.
func (a *app) fail(err error) {
	if err != nil {
		a.notice = event.Failure(err)
	}
}

// typing reports whether the keys go to a dialog or a field, and not to the actions.
func (a *app) typing() bool { return a.dialog != nil || a.page().Form.Editing() }

// readKeys takes keys one at a time, though they may arrive together over a slow link.
// Pasted text is never taken for commands.
func (a *app) readKeys(keys tea.KeyMsg) {
	_, nudging := a.dialog.(*live.Model)
	if keys.Paste && (!a.typing() || nudging) {
		return
	}
	for _, pressed := range separate(keys, a.typing()) {
		a.press(pressed)
		a.sync()
	}
}

func separate(msg tea.KeyMsg, typing bool) []tea.KeyMsg {
	var keys []tea.KeyMsg
	wordKeys := []string{"alt+left", "alt+right", "alt+backspace"}
	byWord := typing && slices.Contains(wordKeys, msg.String())
	if msg.Alt && !msg.Paste && !byWord { // an escape, closely followed by another key
		keys, msg.Alt = append(keys, tea.KeyMsg{Type: tea.KeyEsc}), false
	}
	if msg.Type == tea.KeyCtrlJ {
		msg.Type = tea.KeyEnter
	}
	if msg.Type != tea.KeyRunes || msg.Paste {
		return append(keys, msg)
	}
	for _, r := range msg.Runes {
		keys = append(keys, tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
	}
	return keys
}

// press gives a key to the dialog, or else to the field that is being edited, or else to its action.
func (a *app) press(pressed tea.KeyMsg) {
	if pressed.Type == tea.KeyCtrlC && a.typing() && !a.tooSmall() {
		pressed = tea.KeyMsg{Type: tea.KeyEsc}
	}
	a.notice = event.Notice{}
	switch {
	case pressed.Type == tea.KeyCtrlC || a.tooSmall() && pressed.String() == "q":
		a.start(tea.Quit)
	case a.dialog != nil:
		a.route(a.dialog.Update(pressed))
	case a.page().Form.Editing():
		a.route(a.page().Update(pressed))
	default:
		a.act(pressed)
	}
}

// act does the action of a key, or says why that is off.
func (a *app) act(pressed tea.KeyMsg) {
	i := slices.IndexFunc(a.actions, func(each action) bool {
		return key.Matches(pressed, each.Binding)
	})
	if i < 0 {
		return
	}
	why := a.actions[i].whyOff()
	if why != "" {
		a.notice = event.Say(why)
		return
	}
	a.actions[i].do()
}

// point gives the mouse to the line of keys, or else to the dialog, or else to what is under it.
func (a *app) point(mouse tea.MouseMsg) {
	switch {
	case a.tooSmall():
	case mouse.Y == a.height-1 && pane.IsClick(mouse):
		mouse.X-- // past the margin
		a.route(a.keyLine.Update(mouse))
	case a.dialog != nil:
		a.route(a.dialog.Update(mouse))
	default:
		a.pointAtPage(mouse)
	}
}

func (a *app) pointAtPage(mouse tea.MouseMsg) {
	if pane.IsClick(mouse) {
		a.notice = event.Notice{}
	}
	foot := a.dialogRoom().Foot(a.footer.Height())
	switch {
	case mouse.Y == 0 && pane.IsClick(mouse):
		a.route(a.tabBar.Update(mouse))
	case foot.Holds(mouse) && pane.IsClick(mouse):
		a.route(a.footer.Update(foot.Local(mouse)))
	default:
		a.route(a.page().Update(mouse))
	}
}

// passLive takes a key or the mouse that live mode has no use for.
func (a *app) passLive(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.KeyMsg:
		a.act(msg)
	case tea.MouseMsg:
		a.pointAtPage(msg)
	}
}
