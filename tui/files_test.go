package tui

import (
	"os"
	"strings"
	"testing"

	"mdptui/internal/store/loader"
)

const pumps = `# Our pumps, from the 2024 audit.
problem = "repair"
discount_rate = 0.1     # finance says so
replacement_cost = 20   # parts and labour
failure_cost = 5
lifetime = "weibull(shape=2, scale=10)"
repair_cost = "none"
`

func TestTypingReplacesTheProposedFileName(t *testing.T) {
	u := begin(t)
	u.press("2", "S")
	u.sees("save repair.toml")
	u.press("pumps.toml", "enter")
	u.sees("Wrote pumps.toml.")
}

func TestSavingKeepsTheUsersComments(t *testing.T) {
	u := begin(t)
	u.writeFile("pumps.toml", pumps)
	u.command("open pumps.toml")
	u.press("down", "e", "25", "enter", "S", "enter", "y")
	u.sees("Wrote pumps.toml")
	if got, want := u.readFile("pumps.toml"), strings.Replace(pumps, "= 20 ", "= 25 ", 1); got != want {
		t.Errorf("the file is now\n%s", got)
	}
}

func TestNothingIsOverwrittenWithoutAsking(t *testing.T) {
	u := begin(t)
	for _, line := range []string{"save mine.toml", "save mine.json", "export mine.svg", "export mine.csv"} {
		path := strings.Fields(line)[1]
		u.writeFile(path, "precious")
		for _, answer := range []string{"enter", "y"} {
			u.command(line)
			u.sees("Overwrite")
			u.press(answer)
			u.settle()
			if content := u.readFile(path); (content == "precious") != (answer != "y") {
				t.Errorf("%s, then %s: the file holds %.20q", line, answer, content)
			}
		}
	}
}

func TestAModelOpensInItsProblemsTab(t *testing.T) {
	u := begin(t)
	u.writeFile("pumps.toml", pumps)
	u.command("open pumps.toml")
	u.sees("[2 Repair]", "Opened pumps.toml")
}

func TestAFileIsPickedFromAList(t *testing.T) {
	u := begin(t)
	if err := os.Mkdir("plant", 0o755); err != nil {
		t.Fatal(err)
	}
	u.writeFile("plant/pumps.toml", pumps)
	u.press("O")
	u.sees("bearing Pump bearing")
	u.press("pl", "down", "enter", "down", "enter")
	u.sees("Opened plant/pumps.toml")
}

func TestAModelWithAFaultOpensToBeMended(t *testing.T) {
	u := begin(t)
	u.writeFile("pumps.toml", strings.Replace(pumps, "= 20", "= -20", 1))
	u.command("open pumps.toml")
	u.sees("! -20", "give a number above 0")
}

func TestAModelsWarningStaysWhileItHolds(t *testing.T) {
	u := begin(t)
	u.writeFile("pumps.toml", pumps+"title = \"Pompes \xe0 eau\"\n")
	u.command("open pumps.toml")
	u.sees("! The file is not UTF-8")
	u.press("s", "v")
	u.sees("! The file is not UTF-8")
	u.press("w")
	u.sees("In full", "Warning: The file")
	u.press("esc", "U")
	u.misses("UTF-8")
}

func TestAMisspeltNameComesBackToBeMended(t *testing.T) {
	u := begin(t)
	u.press("O", "truc", "enter")
	u.sees(": open truc", `did you mean "truck"`)
	u.press("k", "enter")
	u.sees("Opened truck")
}

func TestASweepIsExportedAsATable(t *testing.T) {
	u := begin(t)
	u.press("2")
	u.command("sweep failure_cost=1:9:3")
	u.settle()
	u.press("x", "sweep.csv", "enter")
	u.sees("Wrote sweep.csv")
	if lines := strings.Count(u.readFile("sweep.csv"), "\n"); lines != 4 {
		t.Errorf("the file has %d lines", lines)
	}
}

func TestAnExportHoldsTheChartThatFillsTheScreen(t *testing.T) {
	u := begin(t)
	u.press(" ", " ")
	u.settle()
	u.press("f", "f", "x", "enter")
	u.sees("Wrote horizon-cost.svg")
	picture := u.readFile("horizon-cost.svg")
	if !holds(picture, "Convergence") || holds(picture, "Cost to go") {
		t.Error("the picture is not of the convergence alone")
	}
}

func TestAModelFromTheCommandLineIsNoEditToUndo(t *testing.T) {
	u := begin(t)
	doc, err := loader.StartPreset("truck")
	if err != nil {
		t.Fatal(err)
	}
	u.turnTo(doc.Spec).Tab.Begin(doc, "truck")
	u.press("s", "U")
	u.sees("There is no earlier model")
	u.press("S")
	u.sees("save truck.toml")
}
