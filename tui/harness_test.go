package tui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"mdptui/internal/render/terminal"
	"mdptui/internal/store/autosave"
	"mdptui/tui/internal/keyline"
	"mdptui/tui/internal/scene"
	"mdptui/tui/internal/wait"
)

// patience is how long a test waits for the workbench, on however slow a machine.
const patience = 3 * time.Minute

// project is the root of the project, found before any test leaves its folder.
var project, _ = filepath.Abs("..")

// user drives a workbench as Bubble Tea would, and checks the size of every frame.
type user struct {
	testing.TB
	*app
	messages chan tea.Msg
}

// sandbox gives a test its own folders and a known terminal.
func sandbox(t testing.TB) {
	t.Chdir(t.TempDir())
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	t.Setenv("LC_ALL", "C.UTF-8")
	t.Setenv("TERM", "xterm-256color")
	t.Setenv("NO_COLOR", "")
}

// begin starts a story: a user at a new workbench of 80×24, in a sandbox.
func begin(t testing.TB) *user {
	sandbox(t)
	return newUser(t, false)
}

func newUser(t testing.TB, ascii bool) *user {
	a, err := newApp(terminal.ForTerminal("", ascii), autosave.Open())
	if err != nil {
		t.Fatal(err)
	}
	a.redrawGap = time.Millisecond
	u := &user{t, a, make(chan tea.Msg, 64)}
	t.Cleanup(func() { _ = a.close() }) // after which no late save touches the sandbox
	u.launch(a.Init())
	return u
}

// returns quits, and starts again with --resume.
func (u *user) returns() *user {
	if err := u.close(); err != nil {
		u.Fatal(err)
	}
	return resumed(u.TB)
}

func resumed(t testing.TB) *user {
	u := newUser(t, false)
	u.resume()
	u.send(nil)
	return u
}

func (u *user) launch(command tea.Cmd) {
	if command == nil {
		return
	}
	go func() {
		select {
		case u.messages <- command():
		case <-u.ctx.Done():
		}
	}()
}

func (u *user) send(msg tea.Msg) {
	if batch, isBatch := msg.(tea.BatchMsg); isBatch {
		for _, command := range batch {
			u.launch(command)
		}
		return
	}
	_, command := u.Update(msg)
	u.launch(command)
}

// press presses keys by their names, such as "enter", and types anything else.
func (u *user) press(keys ...string) {
	u.Helper()
	for _, name := range keys {
		u.send(keyline.Press(name))
		u.screen()
	}
}

func (u *user) command(line string) { u.press(":", line, "enter") }

func (u *user) resize(width, height int) { u.send(tea.WindowSizeMsg{Width: width, Height: height}) }

// find settles, and returns the cell at which a text first stands.
func (u *user) find(text string) (x, y int) {
	u.Helper()
	screen := u.settle()
	for y, line := range strings.Split(screen, "\n") {
		if before, _, found := strings.Cut(line, text); found {
			return ansi.StringWidth(before), y
		}
	}
	u.Fatalf("no %q to point at:\n%s", text, screen)
	return 0, 0
}

func (u *user) mouse(button tea.MouseButton, x, y int) {
	action := tea.MouseActionPress
	if button == tea.MouseButtonNone {
		action = tea.MouseActionMotion
	}
	u.send(tea.MouseMsg{X: x, Y: y, Button: button, Action: action})
	u.screen()
}

func (u *user) click(text string) {
	u.Helper()
	x, y := u.find(text)
	u.mouse(tea.MouseButtonLeft, x, y)
}

// screen returns the frame without its styles.
func (u *user) screen() string {
	u.Helper()
	frame := ansi.Strip(u.View())
	lines := strings.Split(frame, "\n")
	for _, line := range lines {
		isASCII := len(line) == len([]rune(line))
		if len(lines) != u.height || ansi.StringWidth(line) > u.width || u.look.ASCII && !isASCII {
			u.Fatalf("the frame does not suit %d×%d, at %q:\n%s", u.width, u.height, line, frame)
		}
	}
	return frame
}

func (u *user) until(what string, holds func() bool) {
	u.Helper()
	for deadline := time.After(patience); !holds(); {
		select {
		case msg := <-u.messages:
			u.send(msg)
		case <-deadline:
			u.Fatalf("gave up waiting for %s:\n%s", what, u.screen())
		}
	}
}

// settle waits until the tab has done its jobs, and the screen shows the result.
func (u *user) settle() string {
	u.Helper()
	u.send(nil)
	u.until("the workbench to rest", func() bool {
		t := u.tab()
		drawn := t.Scene().Subject == t.Subject(scene.RoomOf(u.width, u.height))
		_, waiting := u.dialog.(*wait.Model)
		return drawn && !waiting && !t.Status.Working() && t.Status.Version == t.Version()
	})
	return u.screen()
}

func holds(screen, text string) bool {
	return strings.Contains(strings.Join(strings.Fields(screen), " "), text)
}

// sees settles, and fails unless the screen has each text, however it is wrapped.
func (u *user) sees(texts ...string) {
	u.Helper()
	screen := u.settle()
	for _, want := range texts {
		if !holds(screen, want) {
			u.Fatalf("no %q on the screen:\n%s", want, screen)
		}
	}
}

// misses settles, and fails if the screen has any of the texts.
func (u *user) misses(texts ...string) {
	u.Helper()
	screen := u.settle()
	for _, unwanted := range texts {
		if holds(screen, unwanted) {
			u.Fatalf("%q is on the screen:\n%s", unwanted, screen)
		}
	}
}

// awaits waits for a text that comes of work beside the tab's own.
func (u *user) awaits(text string) {
	u.Helper()
	u.until(text, func() bool { return holds(u.screen(), text) })
}

func (u *user) writeFile(path, content string) {
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		u.Fatal(err)
	}
}

func (u *user) readFile(path string) string {
	content, err := os.ReadFile(path)
	if err != nil {
		u.Fatal(err)
	}
	return string(content)
}

// copyBearings puts the example's failure records in the user's folder.
func (u *user) copyBearings() {
	u.writeFile("bearings.csv", u.readFile(filepath.Join(project, "examples", "bearings.csv")))
}
