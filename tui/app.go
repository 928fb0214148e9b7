package tui

import (
	"context"
	"slices"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/model"
	"mdptui/internal/render/terminal"
	"mdptui/internal/store/autosave"
	"mdptui/internal/store/loader"
	"mdptui/problems"
	"mdptui/tui/internal/event"
	"mdptui/tui/internal/footer"
	"mdptui/tui/internal/keyline"
	"mdptui/tui/internal/page"
	"mdptui/tui/internal/pane"
	"mdptui/tui/internal/prompt"
	"mdptui/tui/internal/saves"
	"mdptui/tui/internal/tab"
	"mdptui/tui/internal/tabbar"
)

const (
	// clockTick is how often the progress of a long job is redrawn.
	clockTick = 400 * time.Millisecond
	// stopLimit is how long the workers get to stop, before their work is saved as it stands.
	stopLimit = 500 * time.Millisecond
)

// dialog is a widget that is drawn over the page, and takes the keys and the mouse until
// it is closed.
type dialog interface {
	// Place returns where it goes in the room above the line of keys.
	Place(room pane.Rect) pane.Rect
	// Update takes a key, or the mouse at a place on the screen.
	// It returns event.Closed when it is done.
	Update(tea.Msg) tea.Msg
	View() string
	ShortHelp() []key.Binding
}

// app is the Bubble Tea model. Only Bubble Tea's goroutine touches it.
type app struct {
	look          terminal.Look
	style         terminal.Style // of the graphs' curves
	width, height int

	pages   []*page.Model
	front   int // the index of the page that is shown
	tabBar  tabbar.Model
	footer  footer.Model
	keyLine keyline.Model
	dialog  dialog // nil if there is none
	// entered is the prompt whose line is being carried out, to come back to if that fails.
	entered *prompt.Model

	actions []action
	notice  event.Notice
	history []string // of the prompt, oldest first
	saver   *saves.Saver
	// resumable names the problems that an earlier session has left a save of.
	resumable []string

	ctx  context.Context // ends when the workbench closes
	stop context.CancelFunc
	news chan struct{} // a worker has some
	// redrawGap is the least time between two frames that the solver causes.
	redrawGap time.Duration
	ticking   bool
	started   []tea.Cmd // for Update to return
}

type (
	newsMsg struct{}
	tickMsg struct{}
)

// newApp returns a workbench with a tab for each problem, on that problem's own preset.
func newApp(look terminal.Look, store *autosave.Store) (*app, error) {
	a := &app{
		look: look, width: 80, height: 24,
		tabBar: tabbar.New(look), footer: footer.New(look), keyLine: keyline.New(look),
		news: make(chan struct{}, 1), redrawGap: localRedrawGap,
	}
	a.ctx, a.stop = context.WithCancel(context.Background())
	for _, kind := range problems.Catalogue() {
		doc, err := loader.StartPreset(kind.Name)
		if err != nil {
			a.stop()
			return nil, err
		}
		a.pages = append(a.pages, page.New(look, tab.New(a.ctx, doc, a.notify)))
	}
	for _, part := range store.Parts() {
		a.resumable = append(a.resumable, part.Name)
	}
	a.actions = a.listActions()
	a.saver = saves.New(store, a.state())
	return a, nil
}

func (a *app) page() *page.Model { return a.pages[a.front] }

func (a *app) tab() *tab.Tab { return a.page().Tab }

// indexOf returns the index of the page of a problem, or −1.
func (a *app) indexOf(name string) int {
	return slices.IndexFunc(a.pages, func(p *page.Model) bool { return p.Tab.Name() == name })
}

// turnTo brings the page for a model to the front, ready for that model, and returns it.
func (a *app) turnTo(spec model.Spec) *page.Model {
	a.front = a.indexOf(spec.Kind.Name)
	a.page().Form.Home()
	return a.page()
}

func (a *app) resize(width, height int) {
	if width > 0 && height > 0 {
		a.width, a.height = width, height
	}
}

// start has Update return a command.
func (a *app) start(command tea.Cmd) { a.started = append(a.started, command) }

func (a *app) Init() tea.Cmd {
	a.start(a.listen(0))
	_, command := a.Update(nil)
	return command
}

func (a *app) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	a.sync()
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		a.resize(msg.Width, msg.Height)
	case tea.KeyMsg:
		a.readKeys(msg)
	case newsMsg:
		a.start(a.listen(a.redrawGap))
	case tickMsg:
		a.ticking = false
	default:
		a.route(msg)
	}
	a.sync()
	a.start(a.saver.Update(msg, a.state()))
	a.arrange()
	return a, a.followUp()
}

// notify is called by the workers, on their own goroutines.
func (a *app) notify() {
	select {
	case a.news <- struct{}{}:
	default:
	}
}

// listen waits for a worker's news, but no sooner than after a pause.
func (a *app) listen(pause time.Duration) tea.Cmd {
	return func() tea.Msg {
		time.Sleep(pause)
		select {
		case <-a.news:
			return newsMsg{}
		case <-a.ctx.Done():
			return nil
		}
	}
}

// sync reads every worker, and acts on its messages.
func (a *app) sync() {
	for i, p := range a.pages {
		for _, msg := range p.Sync() {
			if notice, isNotice := msg.(event.Notice); isNotice && i != a.front {
				notice.Words = p.Tab.Title() + " tab: " + notice.Words
				msg = notice
			}
			a.route(msg)
		}
	}
}

// followUp starts what the new state calls for.
// With nothing to do it starts nothing, and the program sleeps.
func (a *app) followUp() tea.Cmd {
	a.start(a.page().FollowUp(a.ctx))
	if a.tab().Status.Busy != "" && !a.ticking {
		a.ticking = true
		a.start(tea.Tick(clockTick, func(time.Time) tea.Msg { return tickMsg{} }))
	}
	started := a.started
	a.started = nil
	return tea.Batch(started...)
}

// close stops the workers, and saves what they had reached.
func (a *app) close() error {
	a.stop()
	limit, cancel := context.WithTimeout(context.Background(), stopLimit)
	defer cancel()
	for _, p := range a.pages {
		select {
		case <-p.Tab.Worker.Done():
		case <-limit.Done():
		}
		p.Sync()
	}
	return a.saver.Close(a.state())
}
