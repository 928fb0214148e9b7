// Package general is the decision problem that users write themselves
// (chapters 2 and 4 of the thesis): states, and actions made of formulas and random draws.
//
// Building a model compiles each action to a program over one vector of
// variables (action.go), and surveys a grid of states to find mistakes and the
// constants of the bounds (survey.go). A walker runs those programs: it takes
// the expectation over the draws (expect.go) and the least over a control (control.go).
// Solve fits a mesh to the result, and evaluates the policy on it, in turns (accelerate.go).
//
// # Layers
//
// The optimal cost has a kink wherever the best action changes. On one
// coordinate that is a point, and the mesh breaks there. On more it is a curve or
// a surface, which no mesh of straight axes can follow. The function that is
// fitted then has a layer for each action: the cost of taking that action first.
// Each layer is smooth, and the cost of a state is the least of those that are allowed there.
package general
