package records

import (
	"slices"
	"strings"
	"testing"
)

func TestSpreadsheetFormsReadAlike(t *testing.T) {
	want := []Record{{1200.5, 0, 1, true}, {30, 2.25, 1, false}}
	for name, content := range map[string]string{
		"plain":           "time,event,entry\n1200.5,1,0\n30,0,2.25\n",
		"semicolons":      "Time;Event;Entry\r\n1200,5;1,0;0\r\n30;0,0;2,25\r\n",
		"tabs":            "AGE (years)\tSTATUS\tentry\n1200.5\tF\t\n30\tS\t2.25",
		"title":           "\ufeffPump 7, failures since 2019\n\nid,hours,status,entry,note\nA,1200.5,failed,0,\"x, y\"\n,,,,\nB,30,Suspended,2.25,\n",
		"padded title":    "Fleet report;;\n2019;;\ntime;event;entry\n1200,5;1;0\n30;0;2,25\n",
		"facts above":     "Site,North\nYear,2019\nUnits,2\n\ntime,event,entry\n1200.5,1,0\n30,0,2.25\n",
		"in service":      "hours,Result,entry\n1200.5,Failed,0\n30,In service,2.25\n",
		"censored":        "time,censored,entry\n1200.5,0,0\n30,1,2.25\n",
		"censored words":  "time,censored,entry\n1200.5,FALSE,0\n30,TRUE,2.25\n",
		"true and false":  "time,event,entry\n1200.5,T,0\n30,F,2.25\n",
		"thousands":       "time,event,entry\n\"1,200.5\",1,0\n30,0,2.25\n",
		"european":        "sep=;\ntime;event;entry\n1.200,5;1;0\n30;0;2,25\n",
		"quoted commas":   "time,event,entry\n\"1 200,5\",1,0\n30,0,\"2,25\"\n",
		"code page":       "d\xe9faillances\ntime,event,entry\n1200.5,1,0\n30,0,2.25\n",
		"repeated header": "time,event,entry\n1200.5,1,0\ntime,event,entry\n# the second site\n30,0,2.25\n",
	} {
		set, err := Parse([]byte(content), Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if !slices.Equal(set.Records, want) {
			t.Errorf("%s: %v, read as %s", name, set.Records, set.Reading)
		}
	}
}

func TestOneColumnIsAllFailures(t *testing.T) {
	for _, content := range []string{"time\n1.5\n20\n", "1.5\n20\n", "Lebensdauer\n1,5\n20\n", "time\n1,5\n20,0\n"} {
		if set, err := Parse([]byte(content), Options{}); err != nil || !slices.Equal(set.Records, []Record{{1.5, 0, 1, true}, {20, 0, 1, true}}) {
			t.Errorf("%q: %v, %v", content, set, err)
		}
	}
}

func TestFlagsSettleWhatTheGuessCannot(t *testing.T) {
	for content, options := range map[string]Options{
		"Alter;Ausfall;Anzahl\n1.250;0;3\n": {Time: "alter", Event: "Ausfall", Count: "3", Decimal: "comma"},
		"1250,1,3\n":                        {Time: "1", Censored: "2", Count: "3"},
	} {
		if set, err := Parse([]byte(content), options); err != nil || set.Records[0] != (Record{1250, 0, 3, false}) {
			t.Errorf("%q: %v, %v", content, set, err)
		}
	}
}

func TestBadAndAmbiguousRowsAreReportedWithTheirLine(t *testing.T) {
	for content, want := range map[string]string{
		"time,event\n1,1\n\nn/a,1\n":                  `line 4: "time": "n/a" is not a number`,
		"title\ntime,event\n1,2\n":                    `line 3: "event": "2" does not say`,
		"time,event\n-1,1\n":                          "negative",
		"time,event,entry\n5,1,6\n":                   "is after",
		"time,event\n1,5,1\n":                         "3 cells for 2 columns",
		"time,event\n0,1\n":                           "failure at age 0",
		"time,count\n3,1.5\n":                         "whole number",
		"time\tevent\n1,250\t1\n":                     "--decimal",
		"time;event\n1.5;1\n2,5;1\n3.5;1\n":           "line 3",
		"age,hours,event\n1,2,1\n":                    "--time-column",
		"time,kaputt\n1,1\n2,0\n":                     "--event-column",
		"serial,size\n1,2\n":                          "--time-column",
		"1,1\n2,0\n":                                  "no header",
		"time,event,censored\n1,1,1\n":                "disagree",
		"time,event,note\n1,1,\"5 inch\n2,0,x\n3,1,y": "line 2: a quote opens",
		"time,event\n1,1\n#REF!\n":                    "line 3",
		"time,broke\n10,1\n20,\n30,1\n":               "--event-column",
		"time,fate\n10,Failed\n20,Sold\n":             "--event-column",
		"number,time\n1,10\n2,20\n3,35\n4,40\n":       "may number the rows",
		"time,failures\n10,1\n20,3\n":                 "--count-column",
		"start,duration,event\n100,110,1\n":           "age at the end",
		"unit,time\nA,10\nB,20\nTotal,30\n":           "line 4",
		"time\tevent\n1.200\t1\n900\t1\n":             "--decimal",
		"time;event\n1,200;1\n900;1\n":                "--decimal",
		"time,event\n":                                "no records",
	} {
		if _, err := Parse([]byte(content), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want a mention of %q", content, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("time;event;count\n1,5;F;2\n")
	f.Add("x\n\"1\n2\",3")
	f.Fuzz(func(t *testing.T, content string) {
		set, err := Parse([]byte(content), Options{})
		if err == nil && slices.ContainsFunc(set.Records, func(r Record) bool { return !(r.Entry >= 0 && r.Entry <= r.Time && r.Count >= 0) }) {
			t.Errorf("impossible records: %v", set.Records)
		}
	})
}
