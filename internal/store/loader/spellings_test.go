package loader

import (
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
)

const cleanModel = `# Pump
problem = "repair"
discount_rate = 0.1
replacement_cost = 2000
failure_cost = 500
operating_cost = "100*t + exp(-t)"
lifetime = "weibull(shape=2, scale=10)"
repair_cost = "none"
`

// spelling is another way to write a part of the model. One with a cause may be refused, in words that hold it.
type spelling struct{ clean, other, cause string }

var spellings = []spelling{
	{"problem", "Problem", ""},
	{`"repair"`, "“Repair”", ""},
	{`"none"`, "'None'", ""},
	{"discount_rate = 0.1", "  discount_rate=1e-1\t# a year", ""},
	{"0.1", `"10%"`, "%"},
	{"0.1", "0,1", "decimal"},
	{"2000", "2_000", ""},
	{"2000", `"2000"`, ""},
	{"2000", "2,000", "no commas"},
	{"500", "500.0", ""},
	{"100*t", "100 × T", ""},
	{"100*t", "100t", "*"},
	{"(-t)", "(−t)", ""},
	{"weibull(shape=2, ", "Weibull( Shape = 2 ,", ""},
	{"shape=2, scale=10", "scale=10, shape=2", ""},
	{"shape=2, ", "shape=2; ", "comma"},
	{"shape=2, scale=10", "2, 10", "name"},
	{"failure_cost", "failure cost", "failure_cost"},
	{" = 500", ": 500", "="},
	{"\n", "\r\n", ""},
	{"\n", "\n\n", ""},
}

// savedAs are encodings, each with a comment that its users might write.
var savedAs = []struct {
	encoding.Encoding
	comment string
}{
	{unicode.UTF8, "# Pompe à eau"},
	{unicode.UTF8BOM, "# ポンプ"},
	{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "# Насос"},
	{unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "# Pump"},
	{charmap.Windows1252, "# Kühlpumpe"},
	{japanese.ShiftJIS, "# ポンプの交換"},
}

func TestAModelInAnySpellingGivesTheSameCostOrNamesTheCause(t *testing.T) {
	const files, mostChanges = 200, 3
	want := after(t, must(must(read(t, "m.toml", cleanModel)).Start()), "solve").Cost()
	random := rand.New(rand.NewPCG(14, 1))
	for range files {
		saved := savedAs[random.IntN(len(savedAs))]
		source, causes := strings.Replace(cleanModel, "# Pump", saved.comment, 1), []string(nil)
		for _, i := range random.Perm(len(spellings))[:random.IntN(mostChanges+1)] {
			s := spellings[i]
			if _, err := saved.NewEncoder().String(s.other); err != nil || !strings.Contains(source, s.clean) {
				continue
			}
			source = strings.ReplaceAll(source, s.clean, s.other)
			if s.cause != "" {
				causes = append(causes, s.cause)
			}
		}
		got, err := costOf(t, must(saved.NewEncoder().String(source)))
		if err == nil && got != want || err != nil && !namesOneOf(err, causes) {
			t.Errorf("got %v, %v; want %v or a mention of one of %q, in %v for\n%s", got, err, want, causes, saved.Encoding, source)
		}
	}
}

func costOf(t *testing.T, content string) (float64, error) {
	source, err := read(t, "m.toml", content)
	if err != nil {
		return 0, err
	}
	doc, err := source.Start()
	if err != nil {
		return 0, err
	}
	return after(t, doc, "solve").Cost(), nil
}

func namesOneOf(err error, causes []string) bool {
	for _, cause := range causes {
		if strings.Contains(err.Error(), cause) {
			return true
		}
	}
	return false
}
