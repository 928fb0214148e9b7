//nolint:misspell // The words are in four languages.
package records

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// withEvents writes three rows, of which the second did not fail.
func withEvents(name, failure, suspension string) string {
	return fmt.Sprintf("hours\t%s\n10\t%s\n20\t%s\n35\t%[2]s\n", name, failure, suspension)
}

var threeLives = []Record{failed(10), running(20), failed(35)}

func TestEventsInTheirUsualWords(t *testing.T) {
	for _, words := range [][3]string{
		{"Status (0=failed; 1=running)", "0", "1"},
		{"Status [failed = 0, running = 1]", "0", "1"},
		{"status 1=censored 2=dead", "2", "1"},
		{"Event (0 for failure)", "0", "1"},
		{"cens (1: failure)", "1", "0"},
		{"Censored (1=no, 0=yes)", "1", "0"},
		{"Failed (0/1)", "1", "0"},
		{"Code (A=panne, B=en service)", "A", "B"},
		{"État", "défaillant", "en service"},
		{"Zustand", "Lagerschaden", "läuft"},
		{"Ausfall", "ja", "nein"},
		{"Estado", "Falla", "Operativo"},
		{"Motivo", "Correctivo", "Preventivo"},
		{"Work type", "CM", "PM"},
		{"xyz", "Breakdown", "Scheduled overhaul"},
		{"Reason", "Unplanned stop: seal leaking", "No fault found"},
		{"Reason", "Failed in service", "Still running"},
		{"Grund", "Defekt", "kein Ausfall"},
		{"Result", "FAIL", "Pass"},
		{"Failed", "x", ""},
		{"Broken?", "1", ""},
		{"Suspended", "", "X"},
		{"In service", "no", "yes"},
		{"fate", "Failed", "Sold"},
	} {
		wantRecords(t, withEvents(words[0], words[1], words[2]), "", threeLives...)
	}
}

func TestALegendMayBeCutByTheSeparatorOrStandAbove(t *testing.T) {
	const rows = "10,0\n20,1\n35,0\n"
	wantRecords(t, "hours,Status (0=failed, 1=running)\n"+rows, "", threeLives...)
	wantRecords(t, "# status: 0 = failed; 1 = running\nhours,status\n"+rows, "", threeLives...)
	wantRecords(t, "hours,status\n"+rows+"# 0 = failed, 1 = running\n", "", threeLives...)
	if set := wantWarning(t, "hours,status\n"+rows+"0=failed,1=running\n", "", "line 5"); set.Failures != 2 {
		t.Errorf("read as %s", set.Reading.Sentence)
	}
	wantRecords(t, "Line 1: 0 failures expected\nhours,censored\n"+rows, "", threeLives...)
}

func TestReasonsThatPointBothWaysAreNotGuessed(t *testing.T) {
	for _, reason := range []string{
		"Preventive, bearing worn", "not running", "Replaced", "suspected leak", "Impeller",
		"removed before failure", "no leak but shaft broken", "not planned",
	} {
		if outcome := outcomeOf(reason); outcome != Unknown {
			t.Errorf("%q is taken as %s", reason, outcome)
		}
	}
}

// A plain file is read as well as can be, with a warning. Written with spaces, it is refused.
func TestDoubtsWarnInAPlainFileAndRefuseInAnother(t *testing.T) {
	for _, c := range []struct{ name, failure, suspension, words string }{
		{"cens", "0", "1", "--event-column cens"},
		{"Censor", "0", "1", "--censored-column Censor"},
		{"status(0=awaria/1=sprawny)", "1", "0", "not known"},
		{"Stan", "awaria", "sprawny", "--failure-value awaria"},
		{"Reason", "Impeller", "Preventive", `"Impeller" (2 rows)`},
		{"kod", "2", "1", "--event-column kod"},
		{"Removed", "x", "", "Removed"},
		{"Cause", "leak", "", "is empty in 1 row"},
		{"xyz", "x", "", "--failure-value x"},
		{"Notes", "", "ok", "Notes"},
		{"Failure date", "2019-01-01", "", "--event-column 'Failure date'"},
		{"Suspension time", "", "30", "rows of their own"},
	} {
		content := withEvents(c.name, c.failure, c.suspension)
		wantWarning(t, content, "", c.words)
		wantRefusal(t, strings.Replace(content, "hours", "Stunden", 1), "", c.words)
	}
}

func TestEachChoiceSettlesItsDoubt(t *testing.T) {
	for _, content := range []string{
		withEvents("cens", "1", "0"), withEvents("status", "2", "1"), withEvents("Stan", "a", "b"),
		withEvents("Reason", "Impeller", "Preventive"), withEvents("Reason", "Leak", "Moved"),
		withEvents("Removed", "x", ""), withEvents("Cause", "leak", ""), withEvents("xyz", "1", "0"),
		withEvents("xyz", "x", ""), withEvents("status", "x", ""), withEvents("weight", "2", "5") + "50\t7\n",
		"hours\n1.200\n3.500\n", "age,hours\n1,2\n", "time,hours\n1,2\n", "start,end,status\n1,5,1\n2,9,1",
		"hours,status,reason\n10,1,Preventive\n20,1,Leak\n", "time,upper\n1,2\n3,5\n",
		"installed,removed,status\n03/04/2019,05/06/2021,1\n", "id,time\nA,1\nA,5\n",
		"Start,Failure time\n40909,43188\n40916,42925\n", "time,interval\n3,months\n2,years\n",
		"Number,hours\n412,1\n518,2\n733,4\n101,9\n", "id,hours\nA,1\nB,2\nMTBF,7\n",
		withEvents("Failure date", "2019-01-01", ""), "a,b\n2020-05-01,2019-06-01\n",
		"hours,Hours at install\n10,5\n20,7\n",
	} {
		doubts := doubtsOf(read(content, Options{}))
		if len(doubts) == 0 || len(doubts[0].Choices) == 0 {
			t.Errorf("%q offers no choice: %v", content, doubts)
			continue
		}
		for _, choice := range doubts[0].Choices {
			set, err := read(content, Options{}.With(choice))
			isSame := func(d Doubt) bool { return d.Text == doubts[0].Text }
			if err != nil || slices.ContainsFunc(set.Reading.Doubts, isSame) {
				t.Errorf("%q, with %v: %v", content, choice.Flags, doubtsOf(set, err))
			}
		}
	}
}

func TestASecondColumnFillsInOrContradictsTheFirst(t *testing.T) {
	wantRecords(t, "hours,Status,Reason\n10,Removed,Leak\n20,In service,\n35,Removed,Seized\n",
		"", threeLives...)
	wantRecords(t, "hours,Status,Reason\n10,Failed,Impeller\n20,Running,\n35,Failed,Seal\n",
		"", threeLives...)
	wantRecords(t, "hours,event,cens\n10,1,0\n20,0,1\n35,1,0\n", "", threeLives...)
	wantWarning(t, "hours,status,reason\n10,1,Leak\n20,1,Preventive\n", "", `Line 3: "status" and "reason"`)
}

func TestOneModeOfFailureAtATime(t *testing.T) {
	const content = "hours,event,mode\n10,1,Seal\n20,1,shaft\n35,1,seal\n40,0,\n"
	want := []Record{failed(10), withdrawn(20), failed(35), running(40)}
	wantRecords(t, content, "--failure-value SEAL", want...)
	wantRecords(t, content, "--event-column mode --failure-value seal", want...)
	wantWarning(t, content, "--failure-value seal --failure-value rotor", `"rotor"`)
}

func TestEachValueIsCountedWithHowItWasTaken(t *testing.T) {
	set := mustRead(t, "hours,reason\n10,Leak\n20,PM\n35,leak\n40,running\n", "")
	want := `failure: "Leak" (2 rows); suspension: "PM" (1 row); still running: "running" (1 row)`
	if !strings.Contains(set.Reading.Sentence, want) {
		t.Errorf("read as %s", set.Reading.Sentence)
	}
}

func TestFreeTextPastTheCountedValuesIsStillRead(t *testing.T) {
	var content strings.Builder
	content.WriteString("hours,reason\n")
	for i := range 2 * mostValues {
		fmt.Fprintf(&content, "%d,%s job %d\n", 5000+i*i, []string{"leak", "planned"}[i%2], i)
	}
	set := mustRead(t, content.String(), "")
	rows := 0
	for _, value := range set.Reading.Values {
		rows += value.Rows
	}
	if set.Failures != mostValues || rows != 2*mostValues {
		t.Errorf("%v failures, and %d rows counted", set.Failures, rows)
	}
}
