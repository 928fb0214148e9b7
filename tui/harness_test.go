package tui

import (
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"mdptui/internal/render/terminal"
	"mdptui/internal/store/autosave"
)

// user drives a workbench as Bubble Tea would, and checks the size of every frame.
type user struct {
	testing.TB
	*app
	messages chan tea.Msg
}

// sandbox gives a test its own folders and a known terminal.
func sandbox(t testing.TB) {
	t.Chdir(t.TempDir())
	for name, value := range map[string]string{"XDG_STATE_HOME": t.TempDir(), "LC_ALL": "C.UTF-8", "TERM": "xterm-256color", "NO_COLOR": ""} {
		t.Setenv(name, value)
	}
}

func newUser(t testing.TB, ascii bool) *user {
	a, err := newApp(terminal.ForTerminal("", ascii), autosave.Open())
	if err != nil {
		t.Fatal(err)
	}
	u := &user{t, a, make(chan tea.Msg, 64)}
	t.Cleanup(func() {
		a.stop()
		a.workers.Wait()
		a.saver.writing.Lock() // for good: no late save may touch the folder as it is removed
	})
	u.start(a.Init())
	return u
}

func (u *user) start(command tea.Cmd) {
	if command != nil {
		go func() {
			select {
			case u.messages <- command():
			case <-u.ctx.Done():
			}
		}()
	}
}

func (u *user) send(msg tea.Msg) {
	if batch, isBatch := msg.(tea.BatchMsg); isBatch {
		for _, command := range batch {
			u.start(command)
		}
		return
	}
	_, command := u.Update(msg)
	u.start(command)
}

var namedKeys = map[string]tea.KeyType{
	"enter": tea.KeyEnter, "esc": tea.KeyEsc, "tab": tea.KeyTab, "shift+tab": tea.KeyShiftTab, "up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft,
	"right": tea.KeyRight, "ctrl+u": tea.KeyCtrlU, "backspace": tea.KeyBackspace, "pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown, "home": tea.KeyHome,
}

// press sends named keys, and types anything else.
func (u *user) press(keys ...string) {
	for _, name := range keys {
		if named, known := namedKeys[name]; known {
			u.send(tea.KeyMsg{Type: named})
		} else {
			u.send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(name)})
		}
		u.screen()
	}
}

func (u *user) resize(width, height int) { u.send(tea.WindowSizeMsg{Width: width, Height: height}) }

// screen returns the frame without its styles.
func (u *user) screen() string {
	u.Helper()
	frame := ansi.Strip(u.View())
	lines := strings.Split(frame, "\n")
	for _, line := range lines {
		if len(lines) > u.height || ansi.StringWidth(line) > u.width || u.look.ASCII && len(line) != len([]rune(line)) {
			u.Fatalf("the frame does not suit %d×%d, at %q:\n%s", u.width, u.height, line, frame)
		}
	}
	return frame
}

func (u *user) until(what string, holds func() bool) {
	u.Helper()
	for deadline := time.After(3 * time.Minute); !holds(); {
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
	u.until("the workbench to rest", func() bool {
		t := u.tab()
		return t.status.busy == "" && t.status.queued == 0 && t.status.version == t.version && (!t.status.running || t.status.settled) && t.scene.subject == u.subject()
	})
	return u.screen()
}

// sees settles, and fails unless the screen has each text, however it is wrapped.
func (u *user) sees(texts ...string) {
	u.Helper()
	screen := u.settle()
	for _, want := range texts {
		if !strings.Contains(strings.Join(strings.Fields(screen), " "), want) {
			u.Fatalf("no %q on the screen:\n%s", want, screen)
		}
	}
}

func (u *user) command(line string) { u.press(":", line, "enter") }
