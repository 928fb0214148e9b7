package records

import (
	"slices"
	"strings"

	"mdptui/internal/analysis/records/sheet"
)

// legendFillers are the words of a legend that explain nothing.
var legendFillers = wordList{source: `for if is a an the and means unit status state code si pour et
	etat statut fur wenn und zustand para estado`}

// readLegend returns the words that a text such as "Status (0=failed; 1=running)" gives to each of
// a column's codes. The codes may also follow their words, as in "failed=0".
func readLegend(legend string, codes []string) map[string]string {
	if len(legend) > longestPhrase {
		return nil
	}
	if bracket := strings.IndexAny(legend, "(["); bracket >= 0 && !hasCode(legend[:bracket], codes) {
		legend = legend[bracket:]
	}
	// phrases[i] stands before found[i], and the last after them all.
	var found []string
	phrases := []string{""}
	for _, word := range sheet.Words(legend) {
		last := len(phrases) - 1
		if slices.Contains(codes, word) {
			found, phrases = append(found, word), append(phrases, "")
		} else if !legendFillers.has(word) {
			phrases[last] = strings.TrimSpace(phrases[last] + " " + word)
		}
	}
	if phrases[len(found)] != "" {
		phrases = phrases[1:]
	}
	meanings := map[string]string{}
	for i, code := range found {
		if phrases[i] == "" { // "Failed (0/1)" lists its codes, and explains none
			return nil
		}
		meanings[code] = phrases[i]
	}
	return meanings
}

func hasCode(s string, codes []string) bool {
	return slices.ContainsFunc(sheet.Words(s), func(word string) bool {
		return slices.Contains(codes, word)
	})
}

// applyLegend takes the meanings of the column's codes from its name, or else from a line above
// the header or below the rows. It reports whether there is a legend that it cannot read.
func (m *meanings) applyLegend(table *sheet.Table) (unread bool) {
	const longestCode = 2
	var codes []string
	for _, code := range m.column.codes() {
		if len(code) <= longestCode {
			codes = append(codes, code)
		}
	}
	written := readLegend(m.column.text, codes)
	m.legend = m.understand(written)
	isRow := func(line string) bool { return strings.Count(line, "=") < 2 }
	for _, line := range slices.Concat(table.Above, slices.DeleteFunc(table.LastLines(), isRow)) {
		// A title may hold a code by chance, so it must explain two that are opposed.
		if len(m.legend) == 0 && strings.ContainsAny(line, "=:") {
			if legend := m.understand(readLegend(line, codes)); hasBothSenses(legend) {
				m.legend = legend
			}
		}
	}
	if len(m.legend) == 1 && len(m.column.codes()) == 2 {
		m.completeLegend()
	}
	return len(m.legend) == 0 && len(written) > 0 && strings.Contains(m.column.text, "=")
}

func (m *meanings) understand(written map[string]string) map[string]Outcome {
	legend := map[string]Outcome{}
	for code, phrase := range written {
		outcome := m.ofFlag(phrase)
		if outcome == Unknown {
			outcome = outcomeOf(phrase)
		}
		if outcome != Unknown {
			legend[code] = outcome
		}
	}
	return legend
}

// completeLegend gives the other of two codes the opposite of what the legend explains.
func (m *meanings) completeLegend() {
	codes := m.column.codes()
	explained, other := codes[0], codes[1]
	if m.legend[explained] == Unknown {
		explained, other = other, explained
	}
	if m.legend[explained].IsFailure() {
		m.legend[other] = Running
	} else {
		m.legend[other] = Failed
	}
}

func hasBothSenses(legend map[string]Outcome) bool {
	var failure, suspension bool
	for _, outcome := range legend {
		failure = failure || outcome.IsFailure()
		suspension = suspension || outcome.IsSuspension()
	}
	return failure && suspension
}
