package tui

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/model"
	"mdptui/internal/render/terminal"
	"mdptui/internal/store/autosave"
	"mdptui/internal/store/loader"
	"mdptui/internal/text"
	"mdptui/problems"
)

// mode is what takes the keys and the foot of the screen, in place of the usual bindings.
type mode interface {
	key(a *app, msg tea.KeyMsg)
	// foot returns the lines above the keys, and keys the list of those.
	foot(a *app) []string
	keys() []hint
}

// app is the Bubble Tea model. Only Bubble Tea's goroutine touches it.
type app struct {
	look          terminal.Look
	width, height int
	tabs          []*tab
	active        int
	mode          mode
	notice        notice
	history       []string // of the prompt

	ctx     context.Context
	stop    context.CancelFunc
	workers sync.WaitGroup
	changed chan struct{} // a worker has news
	// redrawGap is the least time between two frames that the solver causes.
	redrawGap time.Duration
	ticking   bool
	painter   painter
	saver     saver
	command   tea.Cmd // for Update to return
}

// notice is the message line.
type notice struct {
	words string
	bad   bool
}

type (
	newsMsg struct{}
	tickMsg struct{}
)

func newApp(l terminal.Look, store *autosave.Store) (*app, error) {
	a := &app{look: l, width: 80, height: 24, changed: make(chan struct{}, 1), redrawGap: 33 * time.Millisecond, saver: saver{store: store}}
	a.ctx, a.stop = context.WithCancel(context.Background())
	for _, kind := range problems.Catalogue() {
		doc, err := loader.StartPreset(kind.Name)
		if err != nil {
			return nil, err
		}
		t := &tab{spec: doc.Spec, view: costView, cursor: terminal.NoCursor, reports: map[viewName]*report{}}
		t.worker = startWorker(a.ctx, &a.workers, doc, func() {
			select {
			case a.changed <- struct{}{}:
			default:
			}
		})
		a.tabs = append(a.tabs, t)
	}
	a.collect()
	a.saver.saved = a.marks()
	return a, nil
}

func (a *app) tab() *tab { return a.tabs[a.active] }

func (a *app) say(words string) { a.notice = notice{words, false} }

// warn shows an error, if there is one.
func (a *app) warn(err error) {
	if err != nil {
		a.notice = notice{text.SafeLines(err.Error()), true}
	}
}

// tabOf returns the index of the tab for a model.
func (a *app) tabOf(spec model.Spec) int {
	return slices.IndexFunc(a.tabs, func(t *tab) bool { return t.spec.Kind == spec.Kind })
}

// adopt shows a document in its problem's tab.
func (a *app) adopt(doc loader.Document, path string) {
	a.active = a.tabOf(doc.Spec)
	t := a.tab()
	t.remember()
	t.replace(doc)
	t.path, t.row = path, 0
}

// startWith shows the document that the command line names.
func (a *app) startWith(doc loader.Document, path string) {
	t := a.tabs[a.tabOf(doc.Spec)]
	untouched := t.version == 0
	if untouched && len(doc.Run.Snapshot().Steps) == 0 && doc.Spec.TOML(false) == t.spec.TOML(false) {
		// The tab has this model already. Saving it would hide earlier work from --resume.
		a.active, t.path = a.tabOf(doc.Spec), path
		return
	}
	if a.adopt(doc, path); untouched {
		t.earlier = nil
	}
}

func (a *app) newInput(value string) textinput.Model {
	input := textinput.New()
	input.Prompt, input.CharLimit, input.Cursor.Style = "", 0, a.look.Cursor
	input.Cursor.SetMode(cursor.CursorStatic) // a blinking one would redraw for ever
	input.Focus()
	input.SetValue(value)
	return input
}

// inputLine draws a text input after a label, scrolled to its cursor.
func (a *app) inputLine(label string, input textinput.Model) string {
	input.Width = max(a.width-a.look.Width(label)-3, 1)
	position := input.Position()
	input.CursorStart()
	input.SetCursor(position)
	return a.look.Paint(terminal.Accent, label) + input.View()
}

func (a *app) Init() tea.Cmd { return tea.Batch(a.listen(0), a.followUp()) }

// listen waits for a worker's news, but no sooner than after a pause.
func (a *app) listen(pause time.Duration) tea.Cmd {
	return func() tea.Msg {
		time.Sleep(pause)
		select {
		case <-a.changed:
			return newsMsg{}
		case <-a.ctx.Done():
			return nil
		}
	}
}

// collect reads every worker's status and events.
func (a *app) collect() {
	for _, t := range a.tabs {
		var events []func(*app)
		t.status, events = t.worker.read()
		for _, event := range events {
			event(a)
		}
	}
}

func (a *app) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	a.command = nil
	a.collect()
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 {
			a.width, a.height = msg.Width, msg.Height
		}
	case tea.KeyMsg:
		for _, key := range separate(msg, a.mode == nil) {
			a.press(key)
			a.collect()
		}
	case newsMsg:
		a.command = a.listen(a.redrawGap)
	case tickMsg:
		a.ticking = false
	case sceneMsg:
		a.painter.receive(msg)
	case saveDueMsg:
		a.command = a.save()
	case savedMsg:
		a.finishSave(msg)
	}
	return a, tea.Batch(a.command, a.followUp())
}

// separate splits keys that arrived together, as they do over a slow link. Pasted text is never taken for commands.
func separate(msg tea.KeyMsg, commanding bool) (keys []tea.KeyMsg) {
	if msg.Paste && commanding {
		return nil
	}
	if msg.Alt && !msg.Paste { // an escape, closely followed by another key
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

func (a *app) press(key tea.KeyMsg) {
	switch {
	case key.Type == tea.KeyCtrlC:
		a.command = tea.Quit
	case a.mode != nil:
		a.mode.key(a, key)
	default:
		a.pressBinding(key)
	}
}

// followUp starts what the new state calls for. With nothing to do, it starts nothing.
func (a *app) followUp() tea.Cmd {
	commands := []tea.Cmd{a.painter.paint(a), a.scheduleSave()}
	if a.tab().status.busy != "" && !a.ticking {
		a.ticking = true
		commands = append(commands, tea.Tick(400*time.Millisecond, func(time.Time) tea.Msg { return tickMsg{} }))
	}
	return tea.Batch(commands...)
}

// close stops the workers, and saves what they had reached.
func (a *app) close() error {
	a.stop()
	stopped := make(chan struct{})
	go func() { a.workers.Wait(); close(stopped) }()
	select {
	case <-stopped:
	case <-time.After(500 * time.Millisecond):
	}
	a.collect()
	return a.saver.write(a.unsaved())
}
