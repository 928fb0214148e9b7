package model

import (
	"math"
	"strings"

	"mdptui/internal/render/chart"
	"mdptui/internal/text"
)

// Never starts the summary of a policy in which no planned replacement pays.
const Never = "Never replace preventively"

// Policy is the decision that solves a model.
type Policy struct {
	// Summary is a sentence or two, for someone who has to act on it.
	Summary string
	Figures []Figure
}

// Advice is the policy at one state.
type Advice struct {
	Sentence string
	// Value is the cost from there, or under the long-run criterion its excess
	// over the start state's. It is NaN if the result does not know it.
	Value float64
	// Slack widens the run's bounds on Value, at a state that they do not cover in full.
	Slack   float64
	Figures []Figure
}

// Figure is a named part of a result. It holds a Word, a List, Pairs or else a Number.
type Figure struct {
	// Key is its name in JSON and CSV.
	Key string
	// Number is +Inf for never, and NaN for a figure that does not apply.
	Number float64
	Word   string
	List   []float64
	// Pairs are names, each with a word.
	Pairs [][2]string
}

// IsNumber reports whether the figure is its Number.
func (f Figure) IsNumber() bool { return f.Word == "" && f.List == nil && f.Pairs == nil }

// Text writes the figure for a table, with the given way of writing numbers.
func (f Figure) Text(number func(float64) string) string {
	if f.IsNumber() {
		switch {
		case math.IsInf(f.Number, 1):
			return "never"
		case math.IsNaN(f.Number):
			return ""
		}
		return number(f.Number)
	}
	var parts []string
	for _, x := range f.List {
		parts = append(parts, number(x))
	}
	for _, pair := range f.Pairs {
		parts = append(parts, pair[0]+"="+pair[1])
	}
	return f.Word + strings.Join(parts, "; ")
}

// table lists the policy's figures.
func (p Policy) table() *chart.Table {
	short := func(x float64) string { return text.Grouped(x, decisionDigits) }
	table := &chart.Table{Header: []string{"figure", "value"}}
	for _, f := range p.Figures {
		table.Rows = append(table.Rows, []string{strings.ReplaceAll(f.Key, "_", " "), text.Safe(f.Text(short))})
	}
	return table
}
