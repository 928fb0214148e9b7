package tui

import "testing"

func TestATableIsShownAsATableAt80Columns(t *testing.T) {
	u := begin(t)
	u.press("5", "up")
	u.sees("state action cost duration next", "11 broken replace 140 uniform(min=1, max=2) good = 1")
}

func TestACellThatIsCutIsWrittenOutBelow(t *testing.T) {
	u := begin(t)
	u.press("5", "up", "pgup")
	u.sees("next good = 0.8, noisy = 0.17, broken = 0.03")
}

func TestACellIsEditedWhereItStands(t *testing.T) {
	u := begin(t)
	u.press("5", "s", "up", "right", "right", "e", "150", "enter")
	u.sees("broken replace 150", "converged")
}

func TestACancelledRowLeavesNothing(t *testing.T) {
	u := begin(t)
	u.press("5", "s", "n", "tab", "gift", "tab", "0", "tab", "esc")
	u.sees("762.342", "row 11 of 11")
	u.press("U")
	u.sees("There is no earlier model")
}

func TestANewRowCannotLackItsCost(t *testing.T) {
	u := begin(t)
	u.press("5", "s", "n", "enter")
	u.sees("a new row", "it is missing. What the action costs")
	u.press("down")
	u.sees("a new row")
}

func TestARowIsAddedMendedAndDeleted(t *testing.T) {
	u := begin(t)
	u.press("5", "s", "up", "n", "tab", "ctrl+u", "borrow", "tab", "1", "tab", "tab", "good = 0.5",
		"enter")
	u.sees(`"borrow" in state "broken": the probabilities sum to 0.5`, "12!")
	u.press("e", "good = 1", "enter", "a", "br", "tab", "enter")
	u.sees("In state broken: borrow.")
	u.press("D")
	u.sees("762.342")
}

func TestATableIsBuiltFromBlank(t *testing.T) {
	u := begin(t)
	u.press("5", "N", "tab", "0.5", "enter", "n", "tab", "wait", "tab", "3", "enter", "s")
	u.sees("new wait 3", "Discounted cost 6")
}

func TestEscapeLeavesATable(t *testing.T) {
	u := begin(t)
	u.press("5", "up", "esc")
	u.sees("actions 11 rows", "Start here")
}

func TestATablesFileIsPickedFromAList(t *testing.T) {
	u := begin(t)
	u.writeFile("moves.csv", "state,action,next,probability,cost\nup,wait,up,1,3\n")
	u.press("5", "N", "tab", "0.5", "enter")
	u.page().Form.Select("table")
	u.press("e", "ctrl+l")
	u.sees("Pick a file", "moves.csv")
	u.press("enter", "enter", "s")
	u.sees("Discounted cost 6")
}

func TestTheSliceKeysChooseTheStage(t *testing.T) {
	u := begin(t)
	u.press("5")
	u.command("set stages=3")
	u.press("s")
	before := u.settle()
	u.press("]", "]", "]", "]", "]", "]")
	if after := u.settle(); after == before || holds(after, "nothing to slice") {
		t.Errorf("the slice did not move:\n%s", after)
	}
}

func TestAGeneralModelIsBuiltFromBlank(t *testing.T) {
	u := begin(t)
	u.press("6", "N", "tab", "0.5", "tab", "price = 3", "enter")
	u.sees("price 3", "incomplete", "Still needed: actions")
	u.click("none; n adds")
	u.press("age", "tab", "0", "tab", "2", "tab", "true", "enter")
	u.press("down", "n", "wait", "tab", "tab", "tab", "tab", "tab", "price + age", "enter", "s")
	u.sees("wait", "price + age", "Discounted cost 6")
}
