//go:build unix

package main

import (
	"strings"
	"testing"
)

func TestTheMouseChoosesEditsAndSolves(t *testing.T) {
	u := launch(t, environment(t.TempDir()))
	u.click("Repair")
	u.sees("[2 Repair]")
	u.click("20")
	u.sees("enter apply")
	u.keys("25")
	u.click("enter apply")
	u.click("Solve this model")
	u.sees("replacement 25", "Replace at age 7.8")
	u.click("choices")
	u.sees("[choices]")
}

func TestTheMouseReadsAndZoomsAGraph(t *testing.T) {
	u := launch(t, environment(t.TempDir()))
	u.keys("2s")
	u.sees("Replace at age 6.939")
	x, y := u.find("Cost to go")
	u.mouse(pointerMoves, x+20, y+3)
	u.sees("V 7")
	u.mouse(wheelUp, x+20, y+3)
	u.sees("0 whole")
}

func TestAFloodOfMouseReportsIsNeverTakenForKeys(t *testing.T) {
	u := launch(t, environment(t.TempDir()))
	u.sees("Press s")
	var flood strings.Builder
	for i := range 300 {
		flood.WriteString(mouseReport(pointerMoves, 21+i%34, i%23))
	}
	u.keys(flood.String() + " ")
	u.sees("[1 Horizon]", "iteration 1", "mesh 21, order 2")
}

func TestNoMouseLeavesTheMouseToTheTerminal(t *testing.T) {
	u := launch(t, environment(t.TempDir()), "--no-mouse")
	u.sees("Press s")
	if _, raw := u.read(); strings.Contains(raw, "\x1b[?100") {
		t.Errorf("the workbench asked for the mouse: %q", raw)
	}
}
