package records

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mdptui/internal/analysis/records/sheet"
	"mdptui/internal/text"
)

// Doubt is something about a file that its user should know or settle.
type Doubt struct {
	// Text says what is in doubt, without a full stop.
	Text string
	// Taken says how the file is read if the doubt is left open. It may be empty.
	Taken string
	// Choices settle it. With none, the file or the flags must be mended.
	Choices []Choice

	gravity gravity
}

// Choice is one way to settle a doubt.
type Choice struct {
	// When follows the flags in a sentence, as in "if 1 is a failure".
	When  string
	Flags []Flag
}

// String gives the flags, or the first few of them, and when to use them.
func (c Choice) String() string {
	const mostFlags = 6
	flags := joinFlags(c.Flags[:min(len(c.Flags), mostFlags)])
	if len(c.Flags) > mostFlags {
		flags += " and so on"
	}
	return flags + " " + c.When
}

// gravity says whether a doubt stops the reading.
type gravity int

const (
	grave     gravity = iota // no reading can be preferred, so the file is refused
	plausible                // another reading is plausible; see reader.refuses
	remark                   // always a warning
)

func (d *Doubt) offer(when string, flags ...Flag) {
	d.Choices = append(d.Choices, Choice{when, flags})
}

// Error words the doubt as a refusal.
func (d Doubt) Error() string {
	if len(d.Choices) == 0 {
		return d.Text
	}
	return d.Text + "; give " + d.cures()
}

// Sentence says what is in doubt, and how it was taken.
func (d Doubt) Sentence() string {
	sentence := strings.ToUpper(d.Text[:1]) + d.Text[1:]
	if d.Taken != "" {
		sentence += "; " + d.Taken
	}
	return sentence + "."
}

// Warning words the doubt and its cures, for a file that was read.
func (d Doubt) Warning() string {
	if len(d.Choices) == 0 {
		return d.Sentence()
	}
	return d.Sentence() + " Give " + d.cures() + "."
}

func (d Doubt) cures() string {
	const mostChoices = 5
	var cures []string
	for _, choice := range d.Choices[:min(len(d.Choices), mostChoices)] {
		cures = append(cures, choice.String())
	}
	return strings.Join(cures, ", or ")
}

// Warnings words the doubts of a file that was read.
func (r Reading) Warnings() []string {
	var warnings []string
	for _, doubt := range r.Doubts {
		warnings = append(warnings, doubt.Warning())
	}
	return warnings
}

// Refusal is the error for a file that was opened, but not read.
type Refusal struct {
	Doubt
	// Reading holds as much as was understood.
	Reading Reading
}

func (r *reader) refusal(err error) *Refusal {
	doubt, isDoubt := errors.AsType[Doubt](err)
	if !isDoubt {
		doubt = Doubt{Text: err.Error()}
	}
	doubt.Taken = ""
	return &Refusal{r.withEncoding(doubt), r.reading()}
}

// withEncoding adds that the encoding was guessed, to a doubt about words that may be garbled.
func (r *reader) withEncoding(doubt Doubt) Doubt {
	if hint := text.EncodingDoubt(r.file.Encoding); hint != "" && !isASCII(doubt.Text) {
		doubt.Text += " (" + hint + ")"
	}
	return doubt
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r > '~' })
}

// tell raises a doubt that no flag settles.
func (r *reader) tell(g gravity, format string, args ...any) {
	r.doubts = append(r.doubts, Doubt{Text: fmt.Sprintf(format, args...), gravity: g})
}

// doubt raises a doubt, and returns it so that choices can be offered before the next is raised.
func (r *reader) doubt(g gravity, format string, args ...any) *Doubt {
	r.tell(g, format, args...)
	return &r.doubts[len(r.doubts)-1]
}

// refuses reports whether a doubt stops the reading.
func (r *reader) refuses(d Doubt) bool {
	return d.gravity == grave || d.gravity == plausible && !r.isPlain()
}

// isPlain reports whether this is a text file with a plainly named column of ages, all of them
// bare numbers. Scripts rely on such a file being read.
func (r *reader) isPlain() bool {
	age, separator := r.roles[Time], r.table.Separator
	if age == nil || age.numbers < r.rows || separator.IsBlank() || separator == sheet.Cells {
		return false
	}
	return r.isGiven(Time) || r.table.Width == 1 || age.rank(Time) >= plainName
}

// reading returns what has been understood so far, but for the sentence.
func (r *reader) reading() Reading {
	reading := Reading{First: r.first, Values: r.events.values(), Options: r.options}
	for _, doubt := range r.doubts {
		reading.Doubts = append(reading.Doubts, r.withEncoding(doubt))
	}
	slices.SortStableFunc(reading.Doubts, func(a, b Doubt) int {
		return cmp.Compare(a.gravity, b.gravity)
	})
	for _, c := range r.columns {
		reading.Columns = append(reading.Columns, Column{c.name(), c.reference, r.roleOf(c)})
	}
	if r.usedAsOf && r.options.AsOf == "" {
		reading.Options.AsOf = r.ages.asOf.String()
	}
	return reading
}

// listOf joins the first few of some phrases, and counts the rest by their noun.
func listOf(phrases []string, most int, noun string) string {
	if len(phrases) > most+1 {
		phrases = append(phrases[:most:most], text.Count(len(phrases)-most, "other "+noun))
	}
	return text.List(phrases, "and")
}
