// Package table reads the states and actions of a discrete model, from the [[action]] tables of its
// file or from a sheet with a row for each move, and checks them.
package table

import (
	"mdptui/internal/model/law"
	"mdptui/problems/internal/discrete/network"
)

// Rules are what the rest of a model says about its table.
type Rules struct {
	// Rate is the continuous discount rate, from 0 up.
	Rate float64
	// LongRun says that the mean durations are needed, for a cost per unit time.
	LongRun bool
	// Start names the start state. If it is empty, that is the first state of the table.
	Start string
	// Final names the states in which the process ends.
	Final []string
}

// Table is a model's states and actions, as a network with its names.
type Table struct {
	// Net numbers the start state 0, and the others in the order of their first actions. Its actions'
	// IDs are their places in the model. A final state has one action, which stops and has no ID.
	Net *network.Network
	// States has the name of each state, and Names that of each action by its ID.
	States, Names []string
	// Durations has the law of each of the network's Timings.
	Durations []law.Law
	// ByOutcome counts the actions whose cost depends on the next state.
	ByOutcome int
	// Warnings say what is allowed but may not be meant.
	Warnings []string

	blame blamer
}

// blamer returns an error that says where in the model an action stands.
type blamer func(id int32, state string, err error) error

// Blame returns a fault in an action, which must have an ID.
func (t *Table) Blame(a *network.Action, err error) error {
	return t.blame(a.ID, t.States[a.State], err)
}

// IsFinal reports whether the process ends in a state.
func (t *Table) IsFinal(state int) bool { return t.Net.Choices(state)[0].Timing == network.Stop }

// RuleError is a fault in one of the Rules.
type RuleError struct {
	// InStart tells a fault in Start from one in Final.
	InStart bool
	Err     error
}

func (e *RuleError) Error() string { return e.Err.Error() }
