// Package model is the contract between a problem and everything that shows
// it: its parameters, its model file, and its policy as words, figures and charts.
package model

import (
	"context"
	"fmt"
	"math"
	"strings"

	"mdptui/engine"
	"mdptui/internal/chart"
	"mdptui/internal/simulate"
	"mdptui/internal/text"
)

// Kind is a family of models: one tab of the workbench.
type Kind struct {
	// Name is the value of the problem key, and of the family's first preset.
	Name string
	// Summary says what the problem decides, and StateHelp how to type one of its states.
	Summary, StateHelp string
	Fields             []Field
	// HasActions says that models hold a table of actions.
	HasActions bool
	// Build makes a model from fields that have each been read without error.
	Build func(*Values) (Model, error)
}

var kinds []*Kind

// Register adds kinds to the catalogue. Package problems calls it as the program starts.
func Register(more ...*Kind) { kinds = append(kinds, more...) }

// Kinds returns the catalogue.
func Kinds() []*Kind { return kinds }

// Model is a problem that can explain itself. Its snapshot arguments are of its own runs.
type Model interface {
	engine.Problem
	// Structure says what was verified of the model's shape, and what follows from it.
	Structure() []string
	// Annuity is the cost per unit time that is worth a total cost of 1.
	Annuity() float64
	Policy(ctx context.Context, s *engine.Snapshot) Policy
	// ParseState reads a state as a user types it, and Advise says what to do there.
	ParseState(typed string) ([]float64, error)
	Adviser(s *engine.Snapshot) func(state []float64) Advice
	// Line is the path through the states that graphs follow. Where a state has
	// more coordinates than a graph, slice moves the rest over their range, from 0 to 1.
	Line(s *engine.Snapshot, slice float64) Line
	PolicyChart(ctx context.Context, s *engine.Snapshot, slice float64) chart.Chart
	// Choices draws H against the action at a state.
	Choices(s *engine.Snapshot, state []float64) chart.Chart
	// Contest sets the run's policy against the simple rules that apply.
	Contest(s *engine.Snapshot) (simulate.Contest, error)
}

// Policy is the answer to a model.
type Policy struct {
	Summary string
	Figures []Figure
}

// Advice is the policy at one state.
type Advice struct {
	Sentence string
	// Value is V there, or under the long-run criterion its excess over the start state.
	Value float64
	// Slack widens the run's bounds on Value, at a state that they do not cover in full.
	Slack   float64
	Figures []Figure
}

// Figure is a named part of a result. It holds a Word, a List, Pairs or else a Number, where +Inf means never.
type Figure struct {
	Key    string
	Number float64
	Word   string
	List   []float64
	Pairs  [][2]string
}

// Text writes the figure for a table.
func (f Figure) Text(number func(float64) string) string {
	var parts []string
	for _, x := range f.List {
		parts = append(parts, number(x))
	}
	for _, pair := range f.Pairs {
		parts = append(parts, pair[0]+"="+pair[1])
	}
	switch {
	case !f.IsNumber():
		return f.Word + strings.Join(parts, "; ")
	case math.IsInf(f.Number, 1):
		return "never"
	}
	return number(f.Number)
}

// IsNumber reports whether the figure is its Number.
func (f Figure) IsNumber() bool { return f.Word == "" && f.List == nil && f.Pairs == nil }

// Line is a path through the states.
type Line struct {
	// Name is the coordinate's and Label its axis's. Note says where any other coordinates are held.
	Name, Label, Note string
	To                float64
	State             func(x float64) []float64
	// Names are the states of a finite problem, of which x is the index.
	Names []string
}

// Along returns the line from 0 to an end, for states of one coordinate.
func Along(name string, unit Unit, to float64) Line {
	return Line{Name: name, Label: unit.Axis(name), To: to, State: func(x float64) []float64 { return []float64{x} }}
}

// Unit is the user's name for the unit of time, if any.
type Unit string

// Time writes a time or an age with its unit.
func (u Unit) Time(t float64) string {
	if u == "" {
		return text.Number(t, 4)
	}
	return text.Number(t, 4) + " " + string(u)
}

// Axis labels an axis of time.
func (u Unit) Axis(name string) string {
	if u == "" {
		return name
	}
	return name + " (" + string(u) + ")"
}

// Never is the answer when no planned replacement pays.
const Never = "Never replace preventively"

// ParseCoordinate reads a time, an age or a wear, from 0 to most.
func ParseCoordinate(typed, name string, most float64) (float64, error) {
	x, err := text.ParseNumber(typed)
	switch {
	case err != nil:
		return 0, err
	case x < 0:
		return 0, fmt.Errorf("the %s cannot be negative", name)
	case x > most:
		return 0, fmt.Errorf("the %s runs from 0 to %s", name, text.Number(most, 9))
	}
	return math.Abs(x), nil
}

// DelayChart draws H against the delay, with its local minima and the best delay.
func DelayChart(unit Unit, delays []float64, h func(float64) float64, best float64) chart.Chart {
	curve := chart.Sample("H", chart.Main, delays, h)
	minima := chart.Series{Name: "local minimum", Role: chart.Dots}
	for i, y := range curve.Y {
		noise := 1e-12 * math.Abs(y)
		if (i == 0 || y < curve.Y[i-1]-noise) && (i == len(delays)-1 || y < curve.Y[i+1]-noise) {
			minima.X, minima.Y = append(minima.X, delays[i]), append(minima.Y, y)
		}
	}
	c := chart.Chart{Title: "Cost H by delay", XLabel: unit.Axis("delay"), YLabel: "H", Series: []chart.Series{curve, minima}}
	if best <= delays[len(delays)-1] {
		c.Marks = []chart.Mark{{X: best, Label: "best " + text.Number(best, 4)}}
	} else {
		c.Note = "best: plan nothing"
	}
	return c
}
