package tui

import (
	"os"
	"path/filepath"
	"testing"

	"mdptui/internal/store/loader"
)

func TestHalfTypedTextComesBackAsAnEditInProgress(t *testing.T) {
	u := begin(t)
	u.press("2", "s", "down", "e", "3")
	u.settle()
	u = u.returns()
	u.sees("replacement 3 ", "not applied yet", "enter apply")
	u.press("esc")
	u.sees("replacement 20", "Replace at age 6.939")
}

func TestAResumedEditIsFinished(t *testing.T) {
	u := begin(t)
	u.press("2", "down", "e", "3")
	u = u.returns()
	u.press("5", "enter")
	u.sees("replacement 35")
}

func TestAHalfMadeRowComesBackAndCanBeCancelled(t *testing.T) {
	u := begin(t)
	u.press("5", "s", "n", "tab", "borrow", "tab", "1")
	u.settle()
	u = u.returns()
	u.sees("a new row", "broken borrow 1")
	u.press("esc")
	u.sees("row 11 of 11", "762.342")
}

func TestAModelWithAFaultComesBackWithTheRunBeforeIt(t *testing.T) {
	u := begin(t)
	u.press("2", "s")
	u.settle()
	u.press("e", "0.0x", "tab", "esc")
	u = u.returns()
	u.sees("! 0.0x")
	u.press("U")
	u.sees("Replace at age 6.939")
}

func TestCommentsOutlastAResume(t *testing.T) {
	u := begin(t)
	u.writeFile("pumps.toml", pumps)
	u.command("open pumps.toml")
	u.settle()
	u = u.returns()
	u.command("save again.toml")
	if got := u.readFile("again.toml"); got != pumps {
		t.Errorf("the file is\n%s", got)
	}
}

func TestTwoCopiesKeepEachOthersWork(t *testing.T) {
	first := begin(t)
	second := newUser(t, false)
	first.command("iterate 3")
	first.settle()
	second.command("iterate 7")
	second.settle()
	if err := first.close(); err != nil {
		t.Fatal(err)
	}
	u := second.returns()
	counts := map[int]bool{}
	for _, number := range []string{"1", "2"} {
		u.command("resume " + number)
		u.settle()
		counts[len(u.tab().Status.Snapshot.Iterations)] = true
	}
	if !counts[3] || !counts[7] {
		t.Errorf("the saves hold %v iterations", counts)
	}
}

func TestEarlierWorkIsOfferedOnTheFirstScreen(t *testing.T) {
	u := begin(t)
	u.command("iterate 3")
	u.settle()
	if err := u.close(); err != nil {
		t.Fatal(err)
	}
	u = newUser(t, false)
	u.click("Take up earlier work")
	u.press("enter")
	u.sees("iteration 3")
}

func TestOpeningTheTabsOwnExampleDoesNotHideEarlierWork(t *testing.T) {
	u := begin(t)
	doc, err := loader.StartPreset("repair")
	if err != nil {
		t.Fatal(err)
	}
	u.turnTo(doc.Spec).Tab.Begin(doc, "repair")
	u.press("v", "down")
	u.returns().sees("There is no earlier work")
}

// resumeSample resumes the automatic saves in a folder of testdata. They stand for
// those that users have, and must open in every later release.
func resumeSample(t *testing.T, folder string) *user {
	sandbox(t)
	sample := os.DirFS(filepath.Join(project, "testdata", folder))
	if err := os.CopyFS(os.Getenv("XDG_STATE_HOME"), sample); err != nil {
		t.Fatal(err)
	}
	return resumed(t)
}

func TestASessionOfVersionOneResumes(t *testing.T) {
	u := resumeSample(t, "state")
	u.sees("[2 Repair]", "replacement 25", "Replace at age 7.8", "pinned cost 56.3387")
}

func TestHalfTypedTextOfVersionOneComesBackAsAnEdit(t *testing.T) {
	u := resumeSample(t, "state/v1-typing")
	u.sees("[2 Repair]", "replacement 3 ", "not applied yet")
	u.press("esc")
	u.sees("replacement 20", "Replace at age 6.939")
}

func TestASessionOfVersionTwoResumes(t *testing.T) {
	u := resumeSample(t, "state/v2")
	u.sees("[5 Discrete]", "a new row", "broken borrow 1")
	u.press("esc", "2")
	u.sees("pumps.toml", "replacement 25", "pinned cost", "converged")
	if file := u.tab().Spec().File(); !holds(file, "replacement_cost = 25 # parts and labour") {
		t.Errorf("the model's file is\n%s", file)
	}
}

func TestAFailingSaveIsAWarningUntilOneSucceeds(t *testing.T) {
	sandbox(t)
	blocked := filepath.Join(os.Getenv("XDG_STATE_HOME"), "mdptui")
	u := newUser(t, false)
	u.writeFile(blocked, "a file, where a folder should be")
	u.press(" ")
	u.awaits("! Your work is not being saved")
	u.press("v", "down", "2")
	u.sees("! Your work is not being saved")
	if err := os.Remove(blocked); err != nil {
		t.Fatal(err)
	}
	u.press(" ")
	u.until("the warning to go", func() bool { return !holds(u.screen(), "not being saved") })
}
