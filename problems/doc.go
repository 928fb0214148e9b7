// Package problems is the catalogue of built-in problems. [Parse] turns a model
// file into one of them, which package engine then solves. The file's key problem names it:
//
//   - horizon: when to replace a unit that is needed until a fixed time.
//   - repair: at what age to replace a unit, and up to what cost to repair it.
//   - group: which units to replace together, when they share a setup cost.
//   - wear: at what wear to stop repairing a unit.
//   - discrete: which action to take in each state of a table.
//   - general: the same, for states and actions that are written as formulas.
//
// The manual in docs has their keys.
package problems
