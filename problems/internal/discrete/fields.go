package discrete

import (
	"math"
	"strconv"

	"mdptui/internal/model"
	"mdptui/internal/text"
)

// Kind is the discrete problem's entry in the catalogue.
var Kind = &model.Kind{
	Name:      "discrete",
	Summary:   "A table of states and actions, with costs, durations and chances. Which action is best in each state?",
	StateHelp: "the name of a state",
	Fields:    []model.Field{rateField, factorField, model.TimeUnit, model.Title, actionTable},
	Build:     build,
}

var (
	rateField = model.Field{
		Key: model.DiscountRate.Key, Label: model.DiscountRate.Label, Type: model.Number,
		Optional: true, Positive: true, Replaces: "discount_factor",
		Help: "Continuous rate ρ per unit of time, above 0. Give this or the discount factor.",
	}
	factorField = model.Field{
		Key: "discount_factor", Label: "or factor", Type: model.Number,
		Optional: true, Positive: true, Max: 1, BelowMax: true, Replaces: model.DiscountRate.Key,
		Help: "Worth today of 1 paid a unit of time later, between 0 and 1. Give this or the discount rate.",
	}
)

// The columns of the table of actions.
const (
	stateColumn = iota
	nameColumn
	costColumn
	durationColumn
	nextColumn
)

var actionTable = model.Field{
	Key: "action", Label: "actions", Type: model.Table, NameRow: nameAction, NewRow: newAction,
	Help: "One row for each action that can be taken in each state.",
	Columns: []model.Field{
		stateColumn: {
			Key: "state", Label: "state", Type: model.Label,
			Help: "The state in which the action can be taken. The first state of the table is the start.",
		},
		nameColumn: {Key: "name", Label: "action", Type: model.Label, Help: "A name for the action."},
		costColumn: {
			Key: "cost", Label: "cost", Type: model.Number, Min: math.Inf(-1),
			Help: "What the action costs, paid at once. A gain is negative.",
		},
		durationColumn: {
			Key: "duration", Label: "duration", Type: model.Law, Default: defaultDuration,
			Help: "How long it takes: a number, a law such as exponential(mean=2), or 0 for no time. Empty means 1.",
		},
		nextColumn: {
			Key: "next", Label: "next", Type: model.Entries,
			Help: "The next states with probabilities that sum to 1, as in good = 0.9, worn = 0.1",
		},
	},
}

const defaultDuration = "1"

func nameAction(row model.Row) string {
	return text.Quote(row.Cells[nameColumn].Text) + " in state " + text.Quote(row.Cells[stateColumn].Text)
}

// newAction proposes one more action for the state of a row, which stays there.
// It has no cost yet, so that it cannot pass for a free action.
func newAction(rows []model.Row, after int) model.Row {
	state := "new"
	if after >= 0 {
		state = rows[after].Cells[stateColumn].Text
	}
	return model.Row{Cells: []model.Cell{
		stateColumn: {Text: state},
		nameColumn:  {Text: "action " + strconv.Itoa(len(rows)+1)},
		nextColumn:  {Entries: []model.Entry{{Name: state, Text: "1"}}},
	}}
}
