package sheet

import (
	"context"
	"encoding/csv"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// judgeMoves knows the header of a table of moves, which is no record of failures.
func judgeMoves(cells []string) (named int, enough bool) {
	for _, name := range []string{"state", "cost"} {
		if slices.Contains(cells, name) {
			named++
		}
	}
	return named, named == 2
}

// tableOf returns a file's table, and its rows with a bar between the cells.
func tableOf(content, worksheet string) (table *Table, rows []string, err error) {
	file, err := Parse([]byte(content))
	if err == nil {
		table, err = file.Table(context.Background(), worksheet, judgeMoves)
	}
	if err != nil {
		return nil, nil, err
	}
	_, err = table.Each(context.Background(), func(row Row) error {
		rows = append(rows, strings.Join(row.Cells, "|"))
		return nil
	})
	return table, rows, err
}

func TestATableIsFoundUnderAnySeparatorAndTitle(t *testing.T) {
	for _, content := range []string{
		"state,cost\nas new,1\nworn,2",
		"Costs, in euros\nYear;2019\n\nstate;cost\n\"as new\" ;1\n;\nworn ; 2\n",
		"\xff\xfe" + strings.Join(strings.Split("state\tcost\r\nas new\t1\r\nworn\t2\r\n", ""), "\x00") + "\x00",
		"state    cost\n------   ----\nas new      1\nworn        2\n",
		"state cost\n\"as new\" 1\n# a remark\nworn\t2\n",
		"state|cost\nas new|1\nstate|cost\n\u00a0worn|2\n",
		"\"state,cost\"\n\"as new,1\"\n\"\"\"worn\"\",2\"\n",
	} {
		table, rows, err := tableOf(content, "")
		if err != nil || !slices.Equal(table.Header, []string{"state", "cost"}) ||
			!slices.Equal(rows, []string{"as new|1", "worn|2"}) {
			t.Errorf("%q gives %q under %+v: %v", content, rows, table, err)
		}
	}
}

func TestAShortRowBetweenSpacesKeepsItsColumns(t *testing.T) {
	_, rows, err := tableOf("state  from  cost\nnew       1     2\nworn            3\n          4\n", "")
	if err != nil || !slices.Equal(rows, []string{"new|1|2", "worn||3", "|4"}) {
		t.Errorf("got %q, %v", rows, err)
	}
}

func TestCellsAreCutAsEncodingCSVCutsThem(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "1", ",", ",", "\n", `"`, `""`, " b", "é"}
	for range 5000 {
		var content strings.Builder
		for range random.IntN(12) {
			content.WriteString(pieces[random.IntN(len(pieces))])
		}
		reader := csv.NewReader(strings.NewReader(content.String()))
		reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = -1, true, true
		records, _ := reader.ReadAll()
		var got, want []string
		for _, record := range records {
			for i := range record {
				record[i] = trim(record[i])
			}
			want = append(want, strings.Join(record, "|"))
		}
		for s := (scanner{rest: content.String(), separator: Comma}); s.scan(); {
			got = append(got, strings.Join(s.cells, "|"))
		}
		isEmpty := func(row string) bool { return row == "" }
		if !slices.Equal(slices.DeleteFunc(got, isEmpty), slices.DeleteFunc(want, isEmpty)) {
			t.Fatalf("%q gives %q, want %q", content.String(), got, want)
		}
	}
}

func TestFilesThatAreNoTableSayWhatTheyAre(t *testing.T) {
	for content, want := range map[string]string{
		"\xd0\xcf\x11\xe0\xa1\xb1": ".xls",
		"\x1f\x8b\x08":             "gzip",
		"%PDF-1.7":                 "PDF",
		"<html><table><tr><td>1":   "HTML",
		"[\n  {\"time\": 1}]":      "JSON",
		"\x00\x01\x02\x00":         "not a text file",
		"PK\x03\x04 cut short":     "damaged",
		"\n\n":                     "no table",
		"state,cost" + strings.Repeat(",", MaxColumns):  "limit of 65536 columns",
		"state,cost\na,1\n" + strings.Repeat(",", 1e5):  "line 3",
		"state,cost,note\na,1,\"5 inch\nb,2,x\nc,3,y\n": "line 2: a quote opens",
	} {
		if _, _, err := tableOf(content, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want a mention of %q", content, err, want)
		}
	}
}

func TestAWaitForStandardInputEndsWithItsContext(t *testing.T) {
	silent, writer := io.Pipe()
	defer func() { _ = writer.Close() }()
	ctx, cancel := context.WithCancel(context.Background())
	go cancel()
	_, err := Open(ctx, StandardInput, silent)
	if !errors.Is(err, context.Canceled) || strings.Contains(err.Error(), "context") {
		t.Errorf("got %v", err)
	}
}

func TestNumbersInTheirUsualSpellings(t *testing.T) {
	for decimal, cells := range map[Decimal][]string{
		DecimalPoint: {"1234567.5", "1,234,567.5", "12,34,567.5", "1 234 567.5", "1'234'567.5", "+1234567.5",
			"1.2345675E+06", `="1234567.5"`, "'1234567.5", "1\u202f234\u202f567.5", "１２３４５６７．５"},
		DecimalComma: {"1234567,5", "1.234.567,5", "1 234 567,50", "1,2345675e6"},
	} {
		for _, cell := range cells {
			if x, err := decimal.Parse(cell); x != 1234567.5 || err != nil {
				t.Errorf("%q with a %s is %v: %v", cell, decimal, x, err)
			}
		}
	}
	for _, cell := range []string{
		"", "NaN", "Inf", "0x10", "1_000", "1e999", "1,5", "1.2,345", "29.03.2018", "1 2", ".",
	} {
		if x, err := DecimalPoint.Parse(cell); err == nil {
			t.Errorf("%q is read as %v", cell, x)
		}
	}
}

func TestTheDecimalMarkIsTakenOnlyWhereItShows(t *testing.T) {
	for _, c := range []struct {
		cells     string
		separator Separator
		decimal   Decimal
		certainty Certainty
	}{
		{"54.700 1.5", Tab, DecimalPoint, Certain},
		{"54.700 1,5", Tab, DecimalComma, Certain},
		{"54.700 1.200.000", Comma, DecimalComma, Certain},
		{"54.712 3.125", Comma, DecimalPoint, Certain},
		{"54,712 3,125", Semicolon, DecimalComma, Certain},
		{"54.700 3.120", Comma, DecimalPoint, Likely},
		{"54.712 3.125", Tab, DecimalPoint, Likely},
		{"54,712 3,125", Tab, DecimalPoint, Undecided},
		{"1.200 900", Comma, DecimalPoint, Undecided},
	} {
		var marks Marks
		for cell := range strings.FieldsSeq(c.cells) {
			marks.Weigh(cell, 1, 1)
		}
		decimal, certainty := marks.Decimal(&Table{Width: 2, Separator: c.separator})
		if decimal != c.decimal || certainty != c.certainty {
			t.Errorf("%s between each %s: %v, %v", c.cells, c.separator, decimal, certainty)
		}
	}
}
