//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"unicode"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
)

const down, clearLine, enter = "\x1b[B", "\x15", "\r"

func TestARunIsSteeredAndSolved(t *testing.T) {
	u := launch(t, environment(t.TempDir()))
	u.sees("Press s for the answer")
	u.keys("2" + down + down + "e" + clearLine + "80" + down + "0" + down + down + "none" + enter + "r")
	u.sees("So far: Replace at age")
	u.keys("+oo")
	u.sees("mesh 19, order 4")
	u.keys("s")
	u.sees("converged, iter", "Replace at age 5.584", "69.338")
}

func TestTheScreenFollowsTheWindow(t *testing.T) {
	u := launch(t, environment(t.TempDir()))
	u.keys("2s")
	u.sees("Replace at age 6.939")
	u.resize(40, 10)
	u.sees("too small")
	u.resize(200, 55)
	u.sees("Iterations", "Around V", "Repair limit", "Replace at age 6.939")
}

func TestCtrlZWithNoShellToReturnToCarriesOn(t *testing.T) {
	u := launch(t, environment(t.TempDir()))
	u.sees("Press s")
	u.keys("\x1a2s")
	u.sees("Replace at age 6.939")
}

func TestQuittingGivesTheTerminalBack(t *testing.T) {
	u := launch(t, environment(t.TempDir()))
	u.sees("Press s")
	u.keys("q")
	if status := u.exits(); status != 0 {
		t.Errorf("status %d", status)
	}
	u.until("the terminal to be restored", func(string) bool {
		u.mutex.Lock()
		defer u.mutex.Unlock()
		return !u.emulator.IsAltScreen() && !u.emulator.CursorHidden()
	})
	if _, raw := u.read(); !strings.Contains(raw, ansi.ResetModeMouseAnyEvent) {
		t.Error("the mouse is still reported")
	}
	if after, _ := term.GetState(u.tty.Fd()); !reflect.DeepEqual(after, u.before) {
		t.Error("the terminal's modes were not restored")
	}
}

func TestTypingReplacesAValueAndAFilesName(t *testing.T) {
	folder := t.TempDir()
	u := launch(t, environment(folder))
	u.keys("2e0.08" + enter + "S" + folder + "/pumps.toml" + enter)
	u.sees("discount rate 0.08", "Wrote")
	saved, _ := os.ReadFile(folder + "/pumps.toml")
	if !strings.Contains(string(saved), "discount_rate = 0.08\n") {
		t.Errorf("the file holds %q", saved)
	}
}

func TestCtrlCInAFieldCancelsTheEdit(t *testing.T) {
	u := launch(t, environment(t.TempDir()))
	u.keys("2e0.5")
	u.sees("discount rate 0.5")
	u.keys("\x03s")
	u.sees("discount rate 0.1", "Replace at age 6.939")
}

func TestACancelledRowLeavesTheCostAlone(t *testing.T) {
	u := launch(t, environment(t.TempDir()), "discrete")
	u.keys("n\t\t0\t")
	u.sees("a new row")
	u.keys("\x1b")
	u.sees("row 11 of 11")
	u.keys("s")
	u.sees("762.342")
}

func TestHalfTypedTextOutlastsAHangUpAsAnEdit(t *testing.T) {
	state := t.TempDir()
	u := launch(t, environment(state))
	u.keys("2" + down + "e3")
	u.sees("replacement 3 ")
	u.signal(syscall.SIGHUP)
	u.exits()
	u = launch(t, environment(state), "--resume")
	u.sees("replacement 3 ", "not applied yet")
	u.keys("\x03")
	u.sees("replacement 20")
}

func TestAnIgnoredHangUpStaysIgnored(t *testing.T) {
	command := exec.Command("sh", "-c", "trap '' HUP; exec mdptui") // as nohup does
	command.Env = environment(t.TempDir())
	u := launchCommand(t, command)
	u.sees("Press s")
	u.signal(syscall.SIGHUP)
	u.keys("2s")
	u.sees("Replace at age 6.939")
}

func TestASignalEndsTheWaitForAFileThatNeverComes(t *testing.T) {
	folder := t.TempDir()
	if err := syscall.Mkfifo(folder+"/model.toml", 0o600); err != nil {
		t.Fatal(err)
	}
	u := launch(t, environment(folder), folder+"/model.toml")
	writer, err := os.OpenFile(folder+"/model.toml", os.O_WRONLY,
		0) // returns once the program is reading
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = writer.Close() }()
	u.signal(syscall.SIGTERM)
	u.sees("interrupted")
}

func iterationOn(screen string) int {
	count := 0
	if match := regexp.MustCompile(`Method iteration (\d+)`).FindStringSubmatch(screen); match != nil {
		count, _ = strconv.Atoi(match[1])
	}
	return count
}

func TestWorkSurvivesHangUpTerminationAndKill(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGHUP, syscall.SIGTERM, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			state := t.TempDir()
			u := launch(t, environment(state), "discrete")
			u.sees("[5 Discrete]")
			u.keys("e" + clearLine + "0.0123" + enter + "r")
			reached := 0
			u.until("some iterations", func(screen string) bool {
				reached = iterationOn(screen)
				return reached >= 5
			})
			if signal == syscall.SIGKILL {
				u.until("an automatic save", func(string) bool {
					saves, _ := filepath.Glob(state + "/mdptui/*/workbench.json")
					return len(saves) > 0
				})
				reached = 1
			}
			u.signal(signal)
			u.exits()
			u = launch(t, environment(state), "--resume")
			u.sees("[5 Discrete]", "0.0123", "Resumed 1 tab")
			u.until("the iterations to be back", func(screen string) bool {
				return iterationOn(screen) >= reached
			})
		})
	}
}

func TestASilentTerminalIsNeverQueried(t *testing.T) {
	queries := regexp.MustCompile(`\x1b\]|\x1b\[(6n|[>=]?0?c|\?\d+\$p)`)
	for _, args := range [][]string{{"--version"}, {"solve", "repair"}, nil} {
		u := launch(t, environment(t.TempDir()), args...)
		if args == nil {
			u.keys("2s") // typed ahead, before the first frame
			u.sees("Replace at age 6.939")
			u.keys("q")
		}
		u.exits()
		u.until("some output", func(string) bool { _, raw := u.read(); return raw != "" })
		if _, raw := u.read(); queries.MatchString(raw) {
			t.Errorf("%v asked the terminal %q", args, queries.FindString(raw))
		}
	}
}

func TestPlainTerminalsGetOnlyWhatTheyCanShow(t *testing.T) {
	anyColour := regexp.MustCompile(`\x1b\[(\d+;)*[349]\d[;m]`)
	manyColours := regexp.MustCompile(`\x1b\[(\d+;)*[34]8;`)
	for setting, forbidden := range map[string]func(raw string) bool{
		"NO_COLOR=1": anyColour.MatchString,
		"TERM=screen": func(raw string) bool {
			return manyColours.MatchString(raw) || !anyColour.MatchString(raw)
		},
		"LANG=C": func(raw string) bool {
			return strings.ContainsFunc(raw, func(r rune) bool { return r > unicode.MaxASCII })
		},
	} {
		u := launch(t, environment(t.TempDir(), setting), "group")
		u.keys("sv")
		u.sees("renew all 3 units", "More units to replace")
		u.keys("?spline")
		u.sees("next spline order")
		if _, raw := u.read(); forbidden(raw) {
			t.Errorf("with %s the workbench wrote %q", setting, raw)
		}
	}
}

func TestAnUntouchedWorkbenchSavesNothing(t *testing.T) {
	state := t.TempDir()
	u := launch(t, environment(state))
	u.sees("Press s")
	u.keys("q")
	u.exits()
	if entries, _ := os.ReadDir(state); len(entries) > 0 {
		t.Errorf("it wrote %v", entries)
	}
}

func TestInterruptingSolvePrintsAndKeepsTheBestResult(t *testing.T) {
	folder := t.TempDir()
	u := launch(t, environment(folder), "solve", "group", "--tol", "1e-8", "--save", folder+"/run.json")
	u.sees("cost 9.149")
	u.keys("\x03")
	if status := u.exits(); status != 1 {
		t.Errorf("status %d", status)
	}
	u.sees("renew all 3 units", "it was interrupted")
	u = launch(t, environment(folder), folder+"/run.json")
	u.sees("[3 Group]", "9.149", "not converged")
}
