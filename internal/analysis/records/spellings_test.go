package records

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"mdptui/internal/analysis/records/sheet/sheettest"
)

var spellingCount = flag.Int("spellings", 400, "how many files the test of spellings writes")

// speller writes a set of lives as someone might keep them.
type speller struct {
	*rand.Rand
	lives   []Record
	columns [][]string // each with its name first
	// causes are words of which a doubt must have one: what is unclear about this spelling.
	causes []string
}

func pick[T any](s *speller, choices ...T) T { return choices[s.IntN(len(choices))] }

func (s *speller) add(name string, cell func(i int, life Record) string) {
	column := []string{name}
	for i, life := range s.lives {
		column = append(column, cell(i, life))
	}
	s.columns = append(s.columns, column)
}

var exportDay = time.Date(2026, 6, 30, 0, 0, 0, 0, time.UTC)

func (s *speller) addAges() {
	name := pick(s, "time", "Age (days)", "DAYS", "life_d", "Time to failure", "Durée", "Lebensdauer",
		"Tiempo de vida", "State End Time", "Days in service")
	thousands := pick(s, "", "", "", ",", ".", " ", "'")
	fraction := pick(s, "", "", ".0", ",00")
	if strings.HasPrefix(fraction, thousands) {
		thousands = ""
	}
	if fraction == "" && (thousands == "," || thousands == ".") {
		s.causes = append(s.causes, "--decimal")
	}
	s.add(name, func(_ int, life Record) string {
		age := int(life.Time)
		if age < 1000 {
			return fmt.Sprint(age, fraction)
		}
		return fmt.Sprintf("%d%s%03d%s", age/1000, thousands, age%1000, fraction)
	})
}

func (s *speller) addDates() {
	names := pick(s, [2]string{"Install date", "Removal date"}, [2]string{"installed", "removed"},
		[2]string{"Date de pose", "Date de dépose"}, [2]string{"Einbaudatum", "Ausbaudatum"},
		[2]string{"Fecha de inicio", "Fecha de fin"}, [2]string{"START_DATE", "END_DATE"})
	layout := pick(s, time.DateOnly, time.RFC3339, "02/01/2006", "1/2/2006 3:04 PM", "02.01.06",
		"2-Jan-2006", "January 2, 2006", "20060102", "serial")
	s.causes = append(s.causes, "--date-order")
	write := func(day time.Time) string {
		if layout == "serial" {
			return fmt.Sprint(day.Unix()/86400 + 25569)
		}
		return day.Format(layout)
	}
	var ends []time.Time
	s.add(names[0], func(_ int, life Record) string {
		end := exportDay
		if life.Outcome == Failed {
			end = end.AddDate(0, 0, -s.IntN(2000))
		}
		ends = append(ends, end)
		return write(end.AddDate(0, 0, -int(life.Time)))
	})
	open := pick(s, "", "", "-", "NULL", write(exportDay))
	s.add(names[1], func(i int, life Record) string {
		if life.Outcome == Failed {
			return write(ends[i])
		}
		return open
	})
}

func (s *speller) addEvents() {
	type words struct{ name, failure, suspension, cause string }
	w := pick(s,
		words{"event", "1", "0", ""}, words{"censored", "0", "1", ""}, words{"Status", "F", "S", ""},
		words{"Failed", "TRUE", "FALSE", ""}, words{"Status (0=failed; 1=running)", "0", "1", ""},
		words{"État", "défaillant", "en service", ""}, words{"Zustand", "defekt", "in Betrieb", ""},
		words{"Estado", "Avería", "Operativo", ""}, words{"Remark", "Breakdown", "running", ""},
		words{"Failed?", "x", "", ""}, words{"Reason", "Seal leak", "", "Reason"},
		words{"cens", "1", "0", "cens"}, words{"Censor", "0", "1", "Censor"},
		words{"status", "2", "1", "status"}, words{"Stan", "awaria", "sprawny", "Stan"},
		words{"flag", "1", "0", "flag"}, words{"Removed", "x", "", "Removed"})
	if w.cause != "" {
		s.causes = append(s.causes, w.cause)
	}
	s.add(w.name, func(_ int, life Record) string {
		if life.Outcome == Failed {
			return w.failure
		}
		return w.suspension
	})
}

func (s *speller) addOthers() {
	others := map[string]func(int, Record) string{
		"Asset ID": func(i int, _ Record) string { return fmt.Sprint("P-", i) },
		"Number":   func(i int, _ Record) string { return fmt.Sprint(101 + i) },
		"Site":     func(i int, _ Record) string { return []string{"Köln", "Lyon, Sud", "Total"}[i/2%3] },
		"Cost":     func(int, Record) string { return fmt.Sprint(s.IntN(900)) },
	}
	for _, name := range []string{"Asset ID", "Number", "Site", "Cost"} {
		if s.IntN(3) == 0 {
			s.add(name, others[name])
		}
	}
}

// file joins the columns, in any order and any format.
func (s *speller) file() string {
	s.Shuffle(len(s.columns), func(i, j int) { s.columns[i], s.columns[j] = s.columns[j], s.columns[i] })
	rows := pick(s, nil, nil, [][]string{{"Pump history, 2026"}, nil},
		[][]string{{"Site", "North"}, {"Units", "40"}})
	for i := range len(s.lives) + 1 {
		var row []string
		for _, column := range s.columns {
			row = append(row, column[i])
		}
		rows = append(rows, row)
	}
	separator := pick(s, ",", ";", "\t", "|", " ", "workbook")
	if separator == "workbook" && !slices.Contains(s.causes, "--decimal") {
		return sheettest.Of(rows).String()
	}
	separator = strings.Replace(separator, "workbook", ",", 1)
	var lines []string
	quoteAll := s.IntN(4) == 0
	for _, row := range rows {
		for i, cell := range row {
			if quoteAll || strings.Contains(cell, separator) || cell == "" && separator == " " {
				row[i] = `"` + cell + `"`
			}
		}
		lines = append(lines, strings.Join(row, separator))
	}
	page := pick[encoding.Encoding](s, unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))
	content, _ := page.NewEncoder().String(strings.Join(lines, pick(s, "\n", "\r\n", "\r")))
	return content
}

// Whatever the spelling, the records are the same, or a doubt names what is unclear. And the
// choices that the doubts offer lead to the same records.
func TestOneSetOfLivesInManySpellings(t *testing.T) {
	var lives []Record
	for i, age := range []float64{1250, 830, 2040, 415, 1780, 3100, 990, 1505, 2260, 670, 1340, 2875} {
		lives = append(lives, []Record{failed(age), running(age), failed(age)}[i%3])
	}
	options := Options{AsOf: exportDay.Format(time.DateOnly)}
	for seed := range uint64(*spellingCount) {
		s := &speller{Rand: rand.New(rand.NewPCG(seed, 14)), lives: lives}
		pick(s, s.addAges, s.addDates)()
		s.addEvents()
		s.addOthers()
		content := s.file()
		for _, doubt := range doubtsOf(read(content, options)) {
			isNamed := func(cause string) bool { return strings.Contains(doubt.Error(), cause) }
			if !slices.ContainsFunc(s.causes, isNamed) && doubt.gravity != remark {
				t.Errorf("seed %d: %v\n%q\n%.300q", seed, doubt, s.columns, content)
			}
		}
		if !leadsTo(lives, content, options, 3) {
			t.Errorf("seed %d is misread:\n%q\n%.300q", seed, s.columns, content)
		}
	}
}

// leadsTo reports whether a file gives some lives, at once or after a few choices.
func leadsTo(lives []Record, content string, options Options, choices int) bool {
	set, err := read(content, options)
	if err == nil && slices.EqualFunc(set.Records, lives, alike) {
		return true
	}
	for _, doubt := range doubtsOf(set, err) {
		for _, choice := range doubt.Choices {
			if choices > 0 && leadsTo(lives, content, options.With(choice), choices-1) {
				return true
			}
		}
	}
	return false
}
