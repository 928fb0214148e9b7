package table

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const header = "state,action,next,probability,cost\n"

const plain = header + `good,run,good,0.75,-1200.5
good,run,worn,0.25,-1200.5
worn,run,worn,0.5,2
worn,run,good,0.5,4
worn,mend,good,1,6
`

const plainListing = "good run -1200.5 [good worn] [0.75 0.25]; " +
	"worn run 3 [worn good] [0.5 0.5]; worn mend 6 [good] [1]"

// listing writes out a table's actions.
func listing(t *Table) string {
	var actions []string
	for _, a := range t.Net.Actions {
		var next []string
		for _, state := range t.Net.Targets(&a) {
			next = append(next, t.States[state])
		}
		actions = append(actions, fmt.Sprint(t.States[a.State], " ", t.Names[a.ID], " ", a.Cost,
			next, t.Net.Chances(&a)))
	}
	return strings.Join(actions, "; ")
}

func read(t *testing.T, content string) *Table {
	t.Helper()
	found, err := FromSheet([]byte(content), Rules{LongRun: true})
	if err != nil {
		t.Fatalf("%v in\n%s", err, content)
	}
	return found
}

// with returns the plain table with some texts replaced.
func with(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plain) }

func TestATableReadsTheSameHoweverItIsSaved(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(with(",", "\t"))
	for name, c := range map[string]struct{ content, warning string }{
		"plain":          {plain, ""},
		"Windows":        {"\ufeff" + with("\n", "\r\n"), ""},
		"UTF-16":         {utf16, ""},
		"decimal commas": {with(",", ";", "1200.5", "1.200,5", ".", ","), ""},
		"thousands":      {with("-1200.5", `"-1,200.50"`), ""},
		"currency":       {with("-1200.5", "-$1200.5", ",6", ",6 €"), ""},
		"percentages":    {with("0.75", "75%", "0.25", "25 %"), ""},
		"percent heading": {with("probability", "Probability (%)", "0.75", "75", "0.25", "25",
			",0.5", ",50", ",1,", ",100,"), ""},
		"fractions":      {with("0.75", "3/4", "0.25", "2.5e-1"), ""},
		"title":          {"Pump 7, moves\nYear,2019\n\n" + with("worn,mend", "\nworn,mend"), ""},
		"other headings": {with(header, "From State,Decision,Next_State,P,Cost [EUR]\n"), ""},
		"merged cells": {with("good,run,worn", ",,worn", "worn,run,good", ",,good",
			"worn,mend", ",mend"), ""},
		"impossible moves": {plain + "worn,mend,worn,0,99\n", ""},
		"rows apart": {with("good,run,worn,0.25,-1200.5\n",
			"") + "good,run,worn,0.25,-1200.5\n", ""},
		"letter case": {with("worn,mend,good", "Worn,mend,GOOD", "run,worn,0.25",
			"Run,worn,0.25"), "letter case"},
		"repeated row":   {plain + "worn,mend,good,1,6\n", "1 repeated row, the first on line 7"},
		"pasted twice":   {plain + plain, "5 repeated rows"},
		"another column": {with("cost\n", "cost,time\n"), `"time" went unread`},
	} {
		t.Run(name, func(t *testing.T) {
			found := read(t, c.content)
			if got := listing(found); got != plainListing {
				t.Errorf("got %s", got)
			}
			warnings := strings.Join(found.Warnings, " ")
			if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("the warnings are %q, want %q", warnings, c.warning)
			}
		})
	}
}

func TestRowsThatOnlySeemToRepeat(t *testing.T) {
	for content, want := range map[string]string{
		"a,go,a,0.5,1\na,go,a,0.5,1\n": "a go 1 [a a] [0.5 0.5]",
		"a,go,A,1,1\nA,go,a,1,2\n":     "a go 1 [A] [1]; A go 2 [a] [1]",
		"é,go,e\u0301,1,1\n":           "é go 1 [é] [1]",
		"1,0,2,1,5\n2,0,1,1,7\n":       "1 0 5 [2] [1]; 2 0 7 [1] [1]",
	} {
		if got := listing(read(t, header+content)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestDurations(t *testing.T) {
	found := read(t, "state;action;next;probability;cost;duration\n"+
		"a;x;a;0,5;1;2,5\na;x;b;0,5;1;2,50\nb;x;a;1;1;\nb;y;a;1;1;uniform(min=2, max=6)\n")
	var means []float64
	for _, a := range found.Net.Actions {
		means = append(means, found.Net.TimingOf(&a).Time)
	}
	if !slices.Equal(means, []float64{2.5, 1, 4}) {
		t.Errorf("the mean durations are %v", means)
	}
}

func TestErrorsNameTheLineAndTheCure(t *testing.T) {
	timed := with("cost\n", "cost,duration\n")
	for content, want := range map[string]string{
		header:                              "it has no rows under its header",
		with(header, ""):                    "it has no header",
		with("cost", "reward"):              "change the signs and name the column cost",
		with("probability", "pro_ability"):  `if that is "pro_ability", rename it`,
		with("cost\n", "cost,p\n"):          `"probability" and "p" both give the probability`,
		with("0.25", "0.2"):                 `line 2, "run" in state "good": the probabilities sum to 0.95`,
		with("0.25", "25"):                  `line 3: probability: "25" is over 1`,
		with("0.25", "-0.25"):               `line 3: probability: "-0.25" is negative`,
		with("0.25", "1/0"):                 `line 3: probability: "1/0" is not a number`,
		with("0.25", "0,25"):                "line 3: it has 6 cells for 5 columns; put quotes",
		with(",6", ","):                     "line 6: cost: it is empty; give each row",
		with(",6", ",(6)"):                  `line 6: cost: "(6)" is not a number`,
		with(",6", ",NaN"):                  `line 6: cost: "NaN" is not a number`,
		with(",6", ",1e40"):                 "line 6: cost: \"1e+40\" is outside the limits",
		with("mend,good", "mend,"):          "line 6: next is empty",
		with("worn,run,worn", "worn,,worn"): "line 4: action is empty",
		with("mend,good",
			"mend,god"): `line 6, "mend" in state "worn": the next state "god" has no action; ` +
			`add one, or list it in final, or did you mean "good"?`,
		plain + "worn,mend,good,1,7\n":              "line 6 and line 7 have the same next state; keep one",
		timed + "worn,mend,worn,0,6,2\n":            `line 7: "mend" in state "worn" has another duration on line 6`,
		timed + "worn,wait,worn,1,6,-2\n":           "line 7: duration: it is negative",
		"state;action;next;p;cost\na;x;a;1;1.200\n": `line 2: "1.200" may hold a decimal mark or a mark of thousands`,
	} {
		_, err := FromSheet([]byte(content), Rules{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q for\n%s", err, want, content)
		}
	}
}

// TestALongShuffledTable goes through several batches, with long and short names and many actions
// to a state, and then with a fault in its last line.
func TestALongShuffledTable(t *testing.T) {
	const states, actions = 500, 12
	name := func(state int) string { return strings.Repeat("x", state%20) + strconv.Itoa(state%states) }
	var rows []string
	for i := range 2 * states * actions {
		state, action, step := i/2/actions, i/2%actions, i%2
		rows = append(rows, fmt.Sprintf("%s,%d,%s,0.5,%d\n", name(state), action, name(state+step),
			state*action))
	}
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	content := header + strings.Join(rows, "")
	found := read(t, content)
	if len(found.States) != states || len(found.Net.Actions) != states*actions {
		t.Fatalf("there are %d states and %d actions", len(found.States), len(found.Net.Actions))
	}
	for _, a := range found.Net.Actions {
		state, _ := strconv.Atoi(strings.Trim(found.States[a.State], "x"))
		action, _ := strconv.Atoi(found.Names[a.ID])
		next := found.Net.Targets(&a)
		pair := []string{found.States[next[0]], found.States[next[1]]}
		if a.Cost != float64(state*action) || !slices.Contains(pair, name(state)) || !slices.Contains(pair, name(state+1)) {
			t.Fatalf("action %d in state %d costs %v and leads to %v", action, state, a.Cost, pair)
		}
	}
	_, err := FromSheet([]byte(content+"a,b,c,d,e\n"), Rules{})
	if want := fmt.Sprint("line ", len(rows)+2, ":"); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestPlainNumbersAreRoundedAsTheLibraryDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		cell := strconv.FormatFloat(random.NormFloat64()*powersOfTen[random.IntN(12)], 'f',
			random.IntN(19), 64)
		want, _ := strconv.ParseFloat(cell, 64)
		if got, isPlain := (numbers{}).plain(cell); got != want || !isPlain {
			t.Fatalf("%s is read as %v", cell, got)
		}
	}
}
