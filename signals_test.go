//go:build unix

package main

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func startCommand(t *testing.T, command *exec.Cmd) (stderr *bytes.Buffer) {
	t.Helper()
	stderr = new(bytes.Buffer)
	command.Stderr = stderr
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = command.Process.Kill() })
	return stderr
}

// stuckOnAPipe starts a command whose last argument is a pipe, and returns once the command has opened that.
func stuckOnAPipe(t *testing.T, name string, args ...string) (command *exec.Cmd, pipe *os.File, stderr *bytes.Buffer) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "input")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	command = exec.Command(name, append(args, path)...)
	stderr = startCommand(t, command)
	pipe, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = pipe.Close() })
	return command, pipe, stderr
}

func TestASignalEndsACommandThatIsStillReading(t *testing.T) {
	for _, args := range [][]string{{"solve"}, {"fit"}, {"solve", "repair", "--data"}} {
		command, _, stderr := stuckOnAPipe(t, binary, args...)
		_ = command.Process.Signal(syscall.SIGTERM)
		_ = command.Wait()
		if status := command.ProcessState.ExitCode(); status != 1 || !strings.Contains(stderr.String(), "interrupted") {
			t.Errorf("%v: status %d, %q", args, status, stderr)
		}
	}
}

func TestAHangUpThatTheParentIgnoresIsIgnored(t *testing.T) {
	command, pipe, stderr := stuckOnAPipe(t, "sh", "-c", `trap '' HUP; exec "$0" solve "$1"`, binary)
	_ = command.Process.Signal(syscall.SIGHUP)
	model, err := os.ReadFile("presets/models/group.toml")
	if err == nil {
		_, err = pipe.Write(model)
	}
	if err != nil || pipe.Close() != nil || command.Wait() != nil {
		t.Errorf("%v, %v: %s", err, command.ProcessState, stderr)
	}
}

func TestAnInterruptedSweepKeepsItsRows(t *testing.T) {
	command := exec.Command(binary, "sweep", "repair", "--vary", "failure_cost=1:50:1000000")
	out, err := command.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	stderr := startCommand(t, command)
	rows := bufio.NewScanner(out)
	for count := 0; rows.Scan(); count++ {
		if count == 2 { // twice, as the timeout command does
			_ = command.Process.Signal(syscall.SIGTERM)
			_ = command.Process.Signal(syscall.SIGTERM)
		}
		if count > 0 && !strings.HasSuffix(rows.Text(), ",ok") {
			t.Errorf("the row %q is not whole", rows.Text())
		}
	}
	_ = command.Wait()
	if status := command.ProcessState.ExitCode(); status != 1 || !strings.Contains(stderr.String(), "rows above are complete") {
		t.Errorf("status %d, %q", status, stderr)
	}
}

func TestSavingToTheOutputKeepsTheReport(t *testing.T) {
	folder := t.TempDir()
	out := shell(t, folder, environment(folder), "mdptui solve repair --save /dev/stdout > both; cat both")
	if !strings.HasPrefix(out, `{"format":"mdptui run"`) || !strings.Contains(out, "Replace at age 6.939") {
		t.Errorf("the output is %.60q ... %q", out, out[max(len(out)-200, 0):])
	}
}
