//go:build unix

package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

const (
	poll = 10 * time.Millisecond
	// The screen is at rest when nothing has been written for a quiet time. A live run never
	// rests, so a step waits no longer than restless.
	quiet    = 250 * time.Millisecond
	restless = 2 * time.Second
	patience = time.Minute // for a text to show
)

// session is a program that runs in an emulated terminal.
type session struct {
	command *exec.Cmd
	master  *os.File

	mutex    sync.Mutex
	emulator *vt.Emulator
	written  time.Time // when the program last wrote
}

func start(command *exec.Cmd, size string) (*session, error) {
	window, err := parseSize(size)
	if err != nil {
		return nil, err
	}
	s := &session{command: command, emulator: vt.NewEmulator(int(window.Cols), int(window.Rows))}
	if s.master, err = pty.StartWithSize(command, window); err != nil {
		return nil, err
	}
	go func() { _, _ = io.Copy(io.Discard, s.emulator) }() // its replies, which must be read
	go func() { _, _ = io.Copy(s, s.master) }()
	drawn := func(screen string) bool { return strings.TrimSpace(screen) != "" }
	if err := s.waitUntil(drawn); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

func parseSize(size string) (*pty.Winsize, error) {
	var window pty.Winsize
	_, err := fmt.Sscanf(size, "%dx%d", &window.Cols, &window.Rows)
	if err != nil || window.Cols == 0 || window.Rows == 0 {
		return nil, fmt.Errorf("%q is not a size such as 80x24", size)
	}
	return &window, nil
}

func (s *session) close() {
	_ = s.command.Process.Kill()
	_ = s.command.Wait()
	_ = s.master.Close()
}

// Write takes the program's output.
func (s *session) Write(data []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.written = time.Now()
	return s.emulator.Write(data)
}

// read returns the screen as plain text, and when it was last written to.
func (s *session) read() (screen string, written time.Time) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.emulator.String(), s.written
}

// send gives the program input, and waits for the screen to rest.
func (s *session) send(input string) error {
	_, err := s.master.WriteString(input)
	s.rest()
	return err
}

func (s *session) rest() {
	began := time.Now()
	for time.Since(began) < restless {
		time.Sleep(poll)
		_, written := s.read()
		if time.Since(began) > quiet && time.Since(written) > quiet {
			return
		}
	}
}

func (s *session) waitUntil(holds func(screen string) bool) error {
	for began := time.Now(); ; time.Sleep(poll) {
		screen, _ := s.read()
		if holds(screen) {
			s.rest()
			return nil
		}
		if time.Since(began) > patience {
			return fmt.Errorf("gave up waiting, with this on the screen:\n%s", screen)
		}
	}
}

func (s *session) resize(size string) error {
	window, err := parseSize(size)
	if err != nil {
		return err
	}
	s.mutex.Lock()
	s.emulator.Resize(int(window.Cols), int(window.Rows))
	s.mutex.Unlock()
	defer s.rest()
	return pty.Setsize(s.master, window)
}
