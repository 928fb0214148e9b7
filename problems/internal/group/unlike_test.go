package group_test

import (
	"fmt"
	"strings"
	"testing"

	"mdptui/internal/model"
	"mdptui/problems/internal/modeltest"
)

// table returns a group with ρ = 0.1, C = 1 and some [[unit]] tables.
func table(t *testing.T, rows ...string) model.Spec {
	t.Helper()
	const head = "problem = \"group\"\ndiscount_rate = 0.1\nsetup_cost = 1\n"
	return kinds.Text(t, head+strings.Join(rows, ""))
}

// row returns units of the preset's kind.
func row(name string, count int) string {
	return fmt.Sprintf("[[unit]]\nname = %q\ncount = %d\nreplacement_cost = 1\nfailure_cost = 2\n"+
		"lifetime = \"weibull(shape=2, scale=10)\"\n", name, count)
}

// The cost of the preset, from the reference cases.
const presetCost = 9.1494295

func TestTwoUnlikeUnitsAreSolvedExactly(t *testing.T) {
	unlike := solveSample(t, "unlike")
	unlike.WantCost(28.04973, 2e-5)
	unlike.WantSentence("seal goes too from age 0.71")
	unlike.WantSimulated(2)
	wantReplaced(t, unlike, "0,5", 0)
	wantReplaced(t, unlike, "Bearing=6", 1)
}

func TestLikeUnitsCostTheSameUnderAnyNames(t *testing.T) {
	like := kinds.Solve(t, "group")
	for _, rows := range [][]string{{row("a", 3)}, {row("a", 2), row("b", 1)},
		{row("a", 1), row("b", 1), row("c", 1)}} {
		named := modeltest.Start(t, table(t, rows...)).Do("solve")
		if named.Snapshot.Plan != nil {
			t.Errorf("%d kinds were not solved on a mesh", len(rows))
		}
		named.WantCost(presetCost, 1e-6)
		typed := "1,0,4"
		if len(rows) == 1 {
			typed = "4,1"
		}
		named.WantCostAt(stateOf(t, named, typed), like.At(4, 1).Value, 1e-4)
		modeltest.WantNear(t, "the age to renew all", named.Figure("renew_all_age").Number, 4.741, 0.01)
	}
}

func TestAdviceWithNoUnitBeingReplacedIsWhenToIntervene(t *testing.T) {
	unlike := solveSample(t, "unlike")
	overdue := unlike.At(stateOf(t, unlike, "20,20")...)
	modeltest.WantNear(t, "the cost", overdue.Value, unlike.Cost()+3+1+4, 1e-9)
	if !strings.HasSuffix(overdue.Sentence, "intervene at once.") {
		t.Error(overdue.Sentence)
	}
}

func TestTheExportOfUnlikeUnitsHoldsTheirAges(t *testing.T) {
	unlike := solveSample(t, "unlike")
	grid, _ := unlike.Grid()
	state := grid.States[len(grid.States)-1]
	cells := grid.Write(state)
	if strings.Join(grid.Header, ",") != "seal,bearing" || cells[1] != "0" {
		t.Fatalf("%v under %v", cells, grid.Header)
	}
	typed := unlike.At(stateOf(t, unlike, strings.Join(cells, ","))...)
	modeltest.WantNear(t, "the cost", unlike.At(state...).Value, typed.Value, 1e-8)
}

func TestBadTablesNameTheRowAndTheCure(t *testing.T) {
	free := strings.Replace(row("b", 1), "replacement_cost = 1", "replacement_cost = 0", 1)
	noSetup, _ := table(t, row("a", 1), free).Set("setup_cost=0")
	both, _ := table(t, row("a", 2)).Set("units=3")
	for words, spec := range map[string]model.Spec{
		"2 units or more":         table(t, row("a", 1)),
		`unit 2, "A": name: an`:   table(t, row("a", 1), row("A", 1)),
		"cannot hold =":           table(t, row("a=b", 2)),
		"limit of 1000 units":     table(t, row("a", 600), row("b", 401)),
		"count: 0 is not allowed": table(t, row("a", 0), row("b", 2)),
		"both 0":                  noSetup,
		"units: it is for like":   both,
		"units: it is missing":    table(t),
	} {
		modeltest.WantRefusal(t, spec, words)
	}
}

func TestBadStatesSayWhatToType(t *testing.T) {
	farm := mustBuild(t, kinds.Preset(t, "farm"))
	many := mustBuild(t, kinds.Preset(t, "group", "units=20"))
	for _, c := range []struct {
		model        model.Model
		typed, words string
	}{
		{farm, "1,2", "give 60 ages"},
		{farm, "blad=3", `"blade"`},
		{farm, "3,blade=3", "each name with its ages"},
		{farm, "blade=", "each name with its ages"},
		{farm, "gearbox=11x2", "at most 10 ages for gearbox"},
		{farm, "blade=-1", "negative"},
		{many, "20x3", "give 1 to 19 ages"},
		{many, "", "give 1 to 19 ages"},
	} {
		if _, err := model.ParseState(c.model, c.typed); err == nil ||
			!strings.Contains(err.Error(), c.words) {
			t.Errorf("%q: got %v, want a mention of %s", c.typed, err, c.words)
		}
	}
}
