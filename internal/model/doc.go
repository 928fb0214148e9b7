// Package model is the contract between a problem and everything that shows it.
//
// A [Kind] is a family of models. It declares each parameter once, as a
// [Field], and the form, the model file, --set and the validation come from
// that. A [Spec] is one model as its user wrote it, faults and all, and
// [Spec.Build] turns it into a [Model] that the engine can solve. An [Answer]
// reads a state of that run as words, figures and charts.
package model
