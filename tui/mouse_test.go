package tui

import (
	"testing"

	tea "github.com/charmbracelet/bubbletea"
)

func TestAClickChoosesATab(t *testing.T) {
	u := begin(t)
	u.click("Wear")
	u.sees("[4 Wear]")
}

func TestAClickChoosesAView(t *testing.T) {
	u := begin(t)
	u.click("bounds")
	u.sees("[bounds]")
}

func TestAClickOnAWayInTakesIt(t *testing.T) {
	u := begin(t)
	u.click("Solve this model")
	u.sees("converged")
}

func TestAClickOnAHintPressesItsKey(t *testing.T) {
	u := begin(t)
	u.click("space step")
	u.sees("iteration 1")
	u.click("- mesh")
	u.sees("mesh 11")
}

func TestAClickOnALabelExplainsItsField(t *testing.T) {
	u := begin(t)
	u.click("replacement")
	u.sees("▸replacement", "Cost K of putting in a new unit", "q quit")
}

func TestAClickOnAValueEditsIt(t *testing.T) {
	u := begin(t)
	u.press("2")
	u.click("20")
	u.press("30")
	u.click("enter apply")
	u.sees("replacement 30", "q quit")
}

func TestAClickInTheTextPlacesTheCursor(t *testing.T) {
	u := begin(t)
	u.press("2")
	u.click("scale=10")
	u.click("10)")
	u.press("3", "enter")
	u.sees("scale=310)")
}

func TestAStrayClickLeavesAnEditAlone(t *testing.T) {
	u := begin(t)
	u.press("e", "12")
	u.click("policy table")
	u.sees("horizon 12", "enter apply", "[cost]")
}

func TestAClickOnACellEditsIt(t *testing.T) {
	u := begin(t)
	u.press("5")
	u.click("11 rows")
	u.click("140")
	u.press("150", "enter")
	u.sees("broken replace 150")
}

func TestPointingAtAGraphReadsItOff(t *testing.T) {
	u := begin(t)
	u.press("2", "s")
	x, y := u.find("Cost to go")
	u.mouse(tea.MouseButtonNone, x+20, y+3)
	u.sees("V 7")
	u.mouse(tea.MouseButtonNone, 2, 2)
	u.misses("V 7")
}

func TestTheWheelZoomsAGraph(t *testing.T) {
	u := begin(t)
	u.press("s")
	x, y := u.find("Cost to go")
	u.mouse(tea.MouseButtonWheelUp, x+20, y+3)
	u.sees("0 whole")
	u.mouse(tea.MouseButtonWheelDown, x+20, y+3)
	u.misses("0 whole")
}

func TestTheWheelScrollsATable(t *testing.T) {
	u := begin(t)
	u.command("iterate 30")
	u.command("view table")
	x, y := u.find("to 30 of 30")
	u.mouse(tea.MouseButtonWheelUp, x, y-2)
	u.sees("to 27 of 30")
}

func TestAClickOnATitleFillsTheScreenWithItsGraph(t *testing.T) {
	u := begin(t)
	u.press(" ")
	u.click("Convergence")
	u.misses("Model", "Cost to go")
}

func TestAClickInTheMenuRunsItsLine(t *testing.T) {
	u := begin(t)
	u.click("? help")
	u.click("solve, to the tolerance")
	u.sees("converged")
}

func TestAClickOpensAPreset(t *testing.T) {
	u := begin(t)
	u.press("O")
	u.click("Pump bearing")
	u.sees("[2 Repair]", "Opened bearing")
}

func TestAClickAnswersAQuestion(t *testing.T) {
	u := begin(t)
	u.writeFile("horizon.toml", "precious")
	u.press("S", "enter")
	u.click("keep the file")
	u.sees("Nothing was written")
}

func TestAClickNudgesInLiveMode(t *testing.T) {
	u := begin(t)
	u.press("2", "l")
	u.click("→")
	u.sees("discount_rate ← 0.105 →")
}
