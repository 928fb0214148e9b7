package records

import (
	"math"
	"slices"
	"strings"

	"mdptui/internal/analysis/records/sheet"
	"mdptui/internal/text"
)

var (
	// summaryWords label a row that sums up the others.
	summaryWords = wordList{source: `total totals subtotal sum average avg mean median min max minimum
		maximum stdev mtbf mttf totaux somme moyenne mediane summe gesamt gesamtsumme zwischensumme
		gesamtergebnis mittelwert durchschnitt totales suma promedio media`}
	// bareSummaries are the labels that no unit is likely to have.
	bareSummaries = wordList{source: `total totals grandtotal sum average mean`}
)

// totals finds the rows that sum up the ages above them.
type totals struct {
	// whole sums all the rows so far, and part those since the last summary.
	whole, part runningSum
	// lastLine is that of the last summary, if no unit has come since, and otherwise 0.
	lastLine int
	// suspects are rows that look like summaries, and were kept since their numbers do not bear
	// that out.
	suspects []suspect
}

type runningSum struct {
	sum  float64
	rows int
}

type suspect struct {
	line   int
	column *column // the one that holds the label, or nil
	label  string
}

func (s runningSum) isSum(x float64) bool { return s.rows > 1 && math.Abs(x-s.sum) <= 1e-9*s.sum }

// isRoundedSumOrMean allows for a spreadsheet that shows few digits.
func (s runningSum) isRoundedSumOrMean(x float64) bool {
	const rounding = 0.005
	mean := s.sum / float64(s.rows)
	return s.rows > 1 && (math.Abs(x-s.sum) <= rounding*s.sum || math.Abs(x-mean) <= rounding*mean)
}

// summaryLabel returns the first cell of words in a row, if it starts or ends as a summary's does.
func (r *reader) summaryLabel(row sheet.Row) *column {
	const longestLabel = 40
	i := slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" && cell[0] >= 'A' })
	if i < 0 || i >= len(r.columns) || len(row.Cells[i]) > longestLabel {
		return nil
	}
	label := strings.TrimRight(row.Cells[i], " :.=")
	start, _, _ := strings.Cut(label, " ")
	end := label[strings.LastIndexAny(label, " -")+1:]
	isSummaryWord := func(word string) bool {
		return len(word) >= len("sum") && summaryWords.has(sheet.Fold(word))
	}
	if !isSummaryWord(start) && (end == start || !isSummaryWord(end)) || outcomeOf(label) != Unknown {
		return nil
	}
	return r.columns[i]
}

// isSummary reports whether a row sums up others, and keeps the sums. The age is NaN if the row
// has none.
func (r *reader) isSummary(row sheet.Row, age float64) bool {
	// The chance that an age is the sum of all before it is slight after a few rows, and nil after
	// some more.
	const fewRows, manyRows = 3, 8
	// A label that many rows share, or that stands in a full row, may be the name of a site.
	const mostSuspects = 4
	t := &r.totals
	labelled := r.summaryLabel(row)
	isSummary := t.whole.rows >= manyRows && t.whole.isSum(age)
	if labelled != nil && !isSummary && len(t.suspects) < mostSuspects {
		isSummary = math.IsNaN(age) || t.lastLine > 0 ||
			t.whole.isRoundedSumOrMean(age) || t.part.isRoundedSumOrMean(age)
		isSummary = isSummary && !r.isFullRowOfSharedLabel(row, labelled)
	}
	if isSummary {
		t.part, t.lastLine = runningSum{}, row.Line
		return true
	}
	if math.IsNaN(age) {
		return false
	}
	isLastSum := t.whole.rows == r.rows-1 && t.whole.rows >= fewRows && t.whole.isSum(age)
	if (labelled != nil || isLastSum) && len(t.suspects) < mostSuspects {
		t.suspects = append(t.suspects, suspect{row.Line, labelled, labelled.of(row)})
	}
	t.whole = runningSum{t.whole.sum + age, t.whole.rows + 1}
	t.part = runningSum{t.part.sum + age, t.part.rows + 1}
	t.lastLine = 0
	return false
}

// isFullRowOfSharedLabel reports whether a row's label is also that of a row taken for a unit.
func (r *reader) isFullRowOfSharedLabel(row sheet.Row, labelled *column) bool {
	return sheet.Filled(row.Cells) == r.table.Width &&
		slices.ContainsFunc(r.totals.suspects, func(s suspect) bool { return s.label == labelled.of(row) })
}

// doubtSuspects asks about the rows that may be summaries, and were kept.
func (r *reader) doubtSuspects() {
	for _, s := range r.totals.suspects {
		isShared := func(other suspect) bool { return other.label == s.label && other.line != s.line }
		place := r.table.Place(s.line)
		switch {
		case s.column == nil:
			r.doubt(remark, "%s: the age is the sum of those above it; if it is their total, "+
				"remove the row", place)
		case !slices.ContainsFunc(r.totals.suspects, isShared) && !r.filter.uses(s.column):
			doubt := r.doubt(remark, "%s: %s may be a summary, and not a unit", place, text.Quote(s.label))
			doubt.Taken = "it was taken as a unit"
			doubt.offer("to leave it out", Flag{"where", s.column.reference + "!=" + s.label})
			if s.column.index == 0 && bareSummaries.has(strings.Join(sheet.Words(s.label), "")) {
				doubt.gravity = grave
			}
		}
	}
}
