package tui

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/internal/store/loader"
)

func TestEveryViewFitsEveryWindow(t *testing.T) {
	sandbox(t)
	for _, ascii := range []bool{false, true} {
		u := newUser(t, ascii)
		for _, tab := range []string{"1", "2", "3", "4", "5"} {
			u.press(tab, " ", "p", "s", "right")
			for range runViews {
				for _, size := range [][2]int{{80, 24}, {200, 60}, {minWidth, minHeight}} {
					u.resize(size[0], size[1])
					u.sees("[" + string(u.tab().view) + "]")
					u.press("f", "f", "f", "f", "f")
					u.tab().zoom = 0
				}
				u.press("v")
			}
		}
		for _, size := range [][2]int{{1, 1}, {10, 3}, {59, 24}, {80, 17}} {
			if u.resize(size[0], size[1]); size[0] > 50 {
				u.sees("too small")
			}
			u.press("?", "down", "esc", "e", "esc")
		}
	}
}

func TestRandomKeysAndResizesNeverPanic(t *testing.T) {
	sandbox(t)
	keys := strings.Fields("1 2 3 4 5 e e s a l U n D v v V f [ ] p r + - - o m A b B E u R : F W O S x ? y 0 . , ; = ( é 年 \x1b[2J " +
		"enter enter enter esc esc esc esc tab shift+tab up down down left right ctrl+u backspace pgup pgdown home iterate mesh")
	for seed := range uint64(2) {
		u, random := newUser(t, seed == 1), rand.New(rand.NewPCG(seed, 1983))
		for range 2500 {
			switch random.IntN(30) {
			case 0:
				u.resize(1+random.IntN(210), 1+random.IntN(65))
			case 1:
				u.resize(80, 24)
			default:
				u.press(keys[random.IntN(len(keys))])
			}
			for len(u.messages) > 0 {
				u.send(<-u.messages)
			}
		}
		u.stop()
	}
}

func TestAnEditNeverShowsTheOldBounds(t *testing.T) {
	sandbox(t)
	u := newUser(t, false)
	u.press("2", "s")
	u.sees("Replace at age 6.939", "56.33873", "converged")
	u.press("e", "ctrl+u", "0,2")
	u.sees("write decimals with a point")
	u.press("ctrl+u", "0", "enter")
	if screen := u.screen(); strings.Contains(screen, "56.33") || strings.Contains(screen, "6.939") {
		t.Errorf("the old answer is still shown:\n%s", screen)
	}
	u.sees("Replace at age 6.239", "Long-run cost per unit time 6.86486")
	u.command("set operating_cost=5 - t")
	u.sees("! 5 - t", "negative at age 5", "No result")
	u.press("s")
	u.sees("mend the field")
	u.press("U", "U")
	u.sees("Replace at age 6.939", "converged")
}

func TestAModelFromTheCommandLineIsNoEditToUndo(t *testing.T) {
	sandbox(t)
	for name, title := range map[string]string{"truck": "truck.toml", "repair": "repair.toml"} {
		doc, err := loader.StartPreset(name)
		if err != nil {
			t.Fatal(err)
		}
		u := newUser(t, false)
		u.startWith(doc, name)
		if saved := len(u.unsaved()) > 1; saved != (name == "truck") {
			t.Errorf("%s: the tab is to be saved: %v", name, saved)
		}
		u.press("s", "U")
		u.sees("no earlier model")
		u.press("S")
		u.sees("save " + title)
		u.press("ctrl+u", "mine")
		u.sees("save mine")
		u.press("esc", "e", "ctrl+u", "enter")
		u.sees("missing")
	}
}

func TestARunGoesOnInAnotherTabAndTakesChanges(t *testing.T) {
	sandbox(t)
	u := newUser(t, false)
	u.press("r", "2")
	u.until("iterations in the hidden tab", func() bool { return len(u.tabs[0].status.snapshot.Iterations) > 3 })
	u.press("1", "+", "o", "o")
	u.sees("mesh 41, order 4", "settled", "not converged")
	u.command("iterate 100000")
	u.until("the long step to show its progress", func() bool { return u.tab().progress() != "" })
	u.press("-")
	u.until("the step to go on with the coarser mesh", func() bool {
		rows := u.tab().status.snapshot.Iterations
		return rows[len(rows)-1].Points == 21 && u.tab().status.busy == "iterate"
	})
	u.press("esc")
	u.sees("Stopped", "paused")
}

func TestLiveModeSolvesEachNudge(t *testing.T) {
	sandbox(t)
	u := newUser(t, false)
	u.press("2", "l", "down", "down", "down", "right", "right", "left", "left", "left")
	u.sees("lifetime.shape ← 1.95 →", "converged")
	u.press("right")
	u.sees("Replace at age 6.939")
}

func TestTheDiscreteTableCanBeEdited(t *testing.T) {
	sandbox(t)
	u := newUser(t, false)
	u.press("5", "s", "up", "n", "tab", "ctrl+u", "borrow", "tab", "ctrl+u", "1", "tab", "tab", "ctrl+u", "good = 0.5", "enter")
	u.sees(`"borrow" in state "broken": the probabilities sum to 0.5`)
	u.press("e", "shift+tab", "ctrl+u", "good = 1", "enter", "s", "a", "br", "tab", "enter")
	u.sees("In state broken: borrow.")
	u.press("D")
	u.sees("762.34177")
}

func TestThePromptCompletesRecallsAndKeepsAMistake(t *testing.T) {
	sandbox(t)
	u := newUser(t, false)
	u.press(":", "met", "tab", "ch", "tab", "; iterat 2", "enter")
	u.sees(": method chebyshev; iterat 2", `did you mean "iterate"`)
	u.press("backspace", "backspace", "e 2", "enter")
	u.sees("chebyshev", "iteration 2")
	u.press(":", "up", "enter")
	u.sees("iteration 4")
	u.send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("5q"), Paste: true})
	u.sees("[1 Horizon]")
}

func TestNothingIsOverwrittenWithoutAsking(t *testing.T) {
	sandbox(t)
	u := newUser(t, false)
	for _, line := range []string{"save mine.toml", "save mine.json", "export mine.svg", "export mine.csv"} {
		path := strings.Fields(line)[1]
		if err := os.WriteFile(path, []byte("precious"), 0o644); err != nil {
			t.Fatal(err)
		}
		for _, answer := range []string{"enter", "y"} {
			u.command(line)
			u.sees("Overwrite")
			u.press(answer)
			u.settle()
			if data, _ := os.ReadFile(path); (string(data) == "precious") != (answer != "y") {
				t.Errorf("%s, then %s: the file holds %.20q", line, answer, data)
			}
		}
	}
	u.press("2")
	u.command("open mine.toml")
	u.sees("[1 Horizon]", "Opened mine.toml")
}

func TestFromRecordsToADefendedDecision(t *testing.T) {
	records, _ := filepath.Abs("../examples/bearings.csv")
	sandbox(t)
	u := newUser(t, false)
	u.command("open bearing")
	u.press("down", "down", "down", "down", "e", "ctrl+u", records, "enter")
	u.sees("Kaplan–Meier", "weibull(shape=1.9822", "Replace at age 10948 hours")
	u.press("v")
	u.sees("not the fit")
	u.command("sweep lifetime.shape=1:3:9")
	u.sees("Replacement age by lifetime.shape", "a gap means never")
	u.command("export sweep.csv")
	u.sees("Wrote sweep.csv")
	u.press("5", "c")
	u.sees("Simulated policies", "always replace")
	u.press("3", "c")
	if u.sees("two age thresholds", "due at"); strings.Contains(u.screen(), "…") {
		t.Errorf("the table is cut:\n%s", u.screen())
	}
}

func TestReplayGoesOneStageAtATime(t *testing.T) {
	sandbox(t)
	u := newUser(t, false)
	u.press("2", "R")
	u.sees("18.404990 18.404564 differs", "next stage: 25 points")
	u.press("R", "R", "R", "R")
	u.sees("6.705836 6.939004", "last stage")
}

func TestTwoCopiesKeepEachOthersWork(t *testing.T) {
	sandbox(t)
	first, second := newUser(t, false), newUser(t, false)
	first.command("iterate 3")
	first.press("2", "s", "p", "e", "ctrl+u", "0.0x")
	first.until("both tabs", func() bool { return first.tabs[1].status.snapshot.Converged() && first.tabs[0].status.busy == "" })
	second.command("iterate 7")
	second.settle()
	for _, u := range []*user{first, second} {
		if err := u.close(); err != nil {
			t.Fatal(err)
		}
	}
	u := newUser(t, false)
	u.resume()
	u.press("2")
	u.sees("! 0.0x")
	u.press("U")
	u.sees("Replace at age 6.939")
	u.press("1")
	counts := map[int]bool{}
	for _, n := range []string{"1", "2"} {
		u.command("resume " + n)
		u.settle()
		counts[len(u.tab().status.snapshot.Iterations)] = true
	}
	if !counts[3] || !counts[7] {
		t.Errorf("the saves hold %v iterations", counts)
	}
}

// The sample stands for the automatic saves that users have. It must open in every later release.
func TestASavedSessionOfVersionOneResumes(t *testing.T) {
	state, _ := filepath.Abs("../testdata/state")
	sandbox(t)
	if err := os.CopyFS(os.Getenv("XDG_STATE_HOME"), os.DirFS(state)); err != nil {
		t.Fatal(err)
	}
	u := newUser(t, false)
	u.resume()
	u.sees("[2 Repair]", "replacement 25", "Replace at age 7.8", "pinned cost 56.3387")
}

func TestAnUnwritableDiskIsAWarning(t *testing.T) {
	sandbox(t)
	if err := os.WriteFile("file", nil, 0o644); err != nil {
		t.Fatal(err)
	}
	t.Setenv("XDG_STATE_HOME", "file")
	u := newUser(t, false)
	u.press("s")
	u.until("the warning", func() bool { return u.notice.bad })
	u.sees("not being saved", "converged")
}

// BenchmarkKeyToFrame times a key's update and frame while a solver has every core.
func BenchmarkKeyToFrame(b *testing.B) {
	sandbox(b)
	u := newUser(b, false)
	u.resize(200, 60)
	u.press("s")
	u.settle()
	u.press("3")
	u.command("mesh 200; iterate 100000")
	u.press("1")
	for b.Loop() {
		u.send(tea.KeyMsg{Type: tea.KeyDown})
		_ = u.View()
	}
}
