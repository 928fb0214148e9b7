//go:build unix

package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

// binary is the program under test, built once.
var binary string

func TestMain(m *testing.M) {
	runtime.KeepAlive(main) // so that a change to the program outdates cached results
	folder, err := os.MkdirTemp("", "mdptui-test")
	if err != nil {
		panic(err)
	}
	binary = filepath.Join(folder, "mdptui")
	if out, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, out))
	}
	status := m.Run()
	_ = os.RemoveAll(folder)
	os.Exit(status)
}

// terminal runs a command in an 80×24 emulator that answers no query.
type terminal struct {
	*testing.T
	process     *exec.Cmd
	master, tty *os.File
	before      *term.State

	mutex    sync.Mutex
	emulator *vt.Emulator
	raw      bytes.Buffer
}

// environment is a plain one, with the automatic saves in a folder.
func environment(state string, more ...string) []string {
	return append([]string{
		"PATH=" + filepath.Dir(binary) + ":" + os.Getenv("PATH"),
		"HOME=" + state, "XDG_STATE_HOME=" + state, "TERM=xterm-256color", "LANG=C.UTF-8",
	}, more...)
}

func launch(t *testing.T, env []string, args ...string) *terminal {
	command := exec.Command(binary, args...)
	command.Env = env
	return launchCommand(t, command)
}

func launchCommand(t *testing.T, command *exec.Cmd) *terminal {
	u := &terminal{T: t, process: command, emulator: vt.NewEmulator(80, 24)}
	var err error
	if u.master, u.tty, err = pty.Open(); err != nil {
		t.Fatal(err)
	}
	u.before, _ = term.GetState(u.tty.Fd())
	u.resize(80, 24)
	command.Stdin, command.Stdout, command.Stderr = u.tty, u.tty, u.tty
	command.SysProcAttr = ownTerminal()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _, _ = command.Process.Kill(), u.tty.Close(), u.master.Close() })
	go func() { _, _ = io.Copy(io.Discard, u.emulator) }() // its replies, which must be read
	go func() { _, _ = io.Copy(u, u.master) }()
	return u
}

func (u *terminal) Write(data []byte) (int, error) {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	u.raw.Write(data)
	return u.emulator.Write(data)
}

func (u *terminal) resize(width, height int) {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	u.emulator.Resize(width, height)
	if err := pty.Setsize(u.tty, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)}); err != nil {
		u.Fatal(err)
	}
}

// read returns the screen, and all that was ever written to it.
func (u *terminal) read() (screen, raw string) {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	return u.emulator.String(), u.raw.String()
}

func (u *terminal) keys(typed string) {
	if _, err := u.master.WriteString(typed); err != nil {
		u.Fatal(err)
	}
}

// The codes of what the mouse does, in a terminal's reports.
const leftButton, pointerMoves, wheelUp = 0, 35, 64

// mouseReport is what a terminal sends for the mouse at a cell, counted from 0.
func mouseReport(code, x, y int) string { return fmt.Sprintf("\x1b[<%d;%d;%dM", code, x+1, y+1) }

func (u *terminal) mouse(code, x, y int) { u.keys(mouseReport(code, x, y)) }

// find waits for a text, and returns the cell at which it first stands.
func (u *terminal) find(text string) (x, y int) {
	u.Helper()
	u.until(fmt.Sprintf("%q to point at", text), func(string) bool {
		screen, _ := u.read()
		before, _, found := strings.Cut(screen, text)
		y = strings.Count(before, "\n")
		x = ansi.StringWidth(before[strings.LastIndex(before, "\n")+1:])
		return found
	})
	return x, y
}

// click presses the left button on a text, and lets it go.
func (u *terminal) click(text string) {
	u.Helper()
	x, y := u.find(text)
	pressed := mouseReport(leftButton, x, y)
	u.keys(pressed + strings.TrimSuffix(pressed, "M") + "m")
}

func (u *terminal) signal(signal syscall.Signal) {
	if err := u.process.Process.Signal(signal); err != nil {
		u.Fatal(err)
	}
}

func (u *terminal) until(what string, holds func(screen string) bool) {
	u.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(5 * time.Millisecond) {
		screen, _ := u.read()
		if holds(strings.Join(strings.Fields(screen), " ")) {
			return
		} else if time.Now().After(deadline) {
			u.Fatalf("gave up waiting for %s:\n%s", what, screen)
		}
	}
}

func (u *terminal) sees(texts ...string) {
	u.Helper()
	for _, want := range texts {
		u.until(fmt.Sprintf("%q", want), func(screen string) bool {
			return strings.Contains(screen, want)
		})
	}
}

// exits waits for the end of the process, and returns its status.
func (u *terminal) exits() int {
	timer := time.AfterFunc(time.Minute, func() { _ = u.process.Process.Kill() })
	defer timer.Stop()
	_ = u.process.Wait()
	return u.process.ProcessState.ExitCode()
}

func ownTerminal() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true, Setctty: true} }
