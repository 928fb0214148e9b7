// Package group is opportunistic replacement of units that share a setup cost
// (chapter 8 of the thesis): when one is replaced, which others should go with it?
//
// Package fleet describes the units, and package stage is the operator T. This
// one reads the model, presents it to the engine, and puts the answer in words.
package group

import (
	"errors"

	"mdptui/internal/model"
	"mdptui/problems/internal/group/fleet"
	"mdptui/problems/internal/group/stage"
)

// Kind is the group problem's entry in the catalogue.
var Kind = &model.Kind{
	Name:      "group",
	Summary:   "Several units share a setup cost. When one is replaced, which others should go with it?",
	StateHelp: "the ages of the other units, with commas",
	Fields: []model.Field{
		unitsField, model.DiscountRate, setupField, partField, failureField, model.LifetimeLaw,
		model.TimeUnit, model.Title,
	},
	Build: build,
}

var (
	unitsField = model.Field{
		Key: "units", Label: "units", Type: model.Whole, Min: 2, Max: stage.MaxUnits,
		Help: "Number m of identical units, from 2 to 8. They fail independently, and all are needed.",
	}
	setupField = model.Field{
		Key: "setup_cost", Label: "setup", Type: model.Number,
		Help: "Cost C of each intervention, however many units it replaces.",
	}
	partField = model.Field{
		Key: model.ReplacementCost.Key, Label: "replacement", Type: model.Number,
		Help: "Cost K of each unit that is replaced.",
	}
	failureField = model.Field{
		Key: model.FailureCost.Key, Label: "failure", Type: model.Number,
		Help: "Cost κ of a failure, on top of the intervention that follows.",
	}
)

var errFree = errors.New(
	"it and setup_cost are both 0, so replacing without end would be free; make one positive")

func build(v *model.Values) (model.Model, error) {
	kind := &fleet.Kind{
		Count: int(v.Number(unitsField)), Life: v.Lifetime(),
		Replacement: v.Number(partField), Failure: v.Number(failureField),
	}
	group := &fleet.Fleet{
		Kinds: []*fleet.Kind{kind}, Setup: v.Number(setupField),
		DiscountRate: v.Number(model.DiscountRate),
	}
	if group.Setup+kind.Replacement == 0 {
		return nil, model.Fault(partField.Key, errFree)
	}
	if err := kind.Survey(group.Setup, group.DiscountRate); err != nil {
		return nil, err
	}
	return newProblem(group, v.Unit()), nil
}
