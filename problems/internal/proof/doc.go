// Package proof bounds the optimal cost of the repair, horizon and wear problems by
// arguments that rest on no sample and no unchecked quadrature.
//
// Each proof rests on a certificate: a function of the state that is shown, over
// whole cells and with outward rounding, to satisfy the optimality equation as an
// inequality. A certificate that one more stage can only raise lies under the optimal
// cost, and one that a stage can only lower lies over it. Any function may serve, so a
// fault in the solver can make a proof wide, but cannot make it wrong.
//
// The package calls none of the solvers' code, and writes each problem's equation
// anew from its parameters. It evaluates formulas and laws by their enclosures. Their
// plain values serve only to guess at a certificate.
package proof
