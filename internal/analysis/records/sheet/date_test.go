package sheet

import (
	"fmt"
	"strings"
	"testing"
)

func TestDatesInTheirUsualSpellings(t *testing.T) {
	for want, cells := range map[string][]string{
		"2018-03-29": {
			"2018-03-29", "2018/3/29", "2018.03.29", "29/03/2018", "29.3.18", "29. 3. 2018", "29-Mar-18",
			"29MAR2018", "March 29th, 2018", "Thursday, 29 March 2018", "jeudi 29 mars 2018", "29. März 2018",
			"29 de marzo de 2018", "2018年3月29日", "2018-Mar-29", "20180329", "43188", "43188,0", "1522281600",
			"2018-03-29 00:00:00.000", "29/03/2018 12:00 a.m.", "２０１８／０３／２９",
		},
		"2018-03-29 14:30:00": {
			"2018-03-29T14:30:00Z", "2018-03-29 16:30+02:00", "2018-03-29T09:30:00-0500", "29/03/2018 2:30 PM",
			"29.03.2018 14:30 Uhr", "29/03/2018 à 14h30", "29MAR2018:14:30:00", "2018-03-29 14:30:00 UTC",
			"20180329T143000", "201803291430", "43188.604166667", "Thu Mar 29 14:30:00 2018",
		},
		"2018-03-15": {"2018-03", "03/2018", "Mar 2018", "mars-18"},
		"2018-07-01": {"2018", "1er juil. 2018"},
		"1987-06-13": {"13/06/87", "13 juin 1987"},
	} {
		for _, cell := range cells {
			if date, err := DayFirst.Parse(cell); err != nil || date.String() != want {
				t.Errorf("%q is %s, want %s: %v", cell, date, want, err)
			}
		}
	}
}

func TestWhatIsNoDate(t *testing.T) {
	for _, cell := range []string{
		"2018-02-30", "31/04/2018", "2018-13", "100-200", "12:30:00", "P-101", "1.5.2", "Mar", "29 Mar",
		"3 jui 2018", "2018-03-29 25:00", "2018-03-29 or later", "0018-03-29", "12.345", "5000",
	} {
		if date, err := DayFirst.Parse(cell); err == nil || IsDate(cell) {
			t.Errorf("%q is read as %s", cell, date)
		}
	}
}

func TestTheOrderIsTakenOnlyWhereItShows(t *testing.T) {
	for cells, want := range map[string]string{
		"03/04/2019 13/04/2019": "[dmy]",
		"03/04/2019 04/13/2019": "[mdy]",
		"03/04/2019 2019-04-13": "[dmy mdy]",
		"03/03/2019 2019-04-13": "[dmy]",
		"03/04/19 13/04/19":     "[dmy]",
		"03-04-19 13-04-19":     "[dmy ymd]",
		"98/04/03 99/04/13":     "[ymd]",
	} {
		var seen Orders
		for cell := range strings.FieldsSeq(cells) {
			seen.Weigh(cell, 1, 1)
		}
		if got := fmt.Sprint(seen.Possible()); got != want {
			t.Errorf("%s may be %s, want %s", cells, got, want)
		}
	}
}
