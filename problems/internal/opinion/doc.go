// Package opinion holds only tests: a second opinion on horizon, repair and wear.
//
// The product checks its result against its own Bellman operator, so it cannot
// see a fault in that operator, in a law or in a formula. Here each problem has a
// plain grid solver, with laws and formulas of its own, that shares no code with
// the product. They meet on seeded random models, and must agree on the cost,
// on the cost from other states, and on what the product's policy costs.
//
// A longer search than the default one:
//
//	go test ./problems/internal/opinion -models 1500 -seed 2 -timeout 0
package opinion
