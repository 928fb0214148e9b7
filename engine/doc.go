// Package engine solves semi-Markov decision problems by value iteration on
// approximated functions, and bounds the error. It follows chapter 3 of
// P. L'Ecuyer, "Processus de décision markoviens à étapes discrètes" (1983).
//
// # The problem
//
// Time passes in stages. In each, a state is seen, an action is chosen, a cost
// is paid, and after a time that may be random the next state follows. Later
// costs count less: α is the expected discount over a stage.
//
// A value function V gives a cost to each state. T(V) is another: at each state,
// the least over the actions of the stage's cost plus the discounted V of the
// next state. An action that gives that least is called greedy for V. The
// optimal cost V* is the function that T leaves as it is.
//
// A [Problem] describes its states and computes T. The states are finite, an
// interval, a box of unlike coordinates, or a cone of like ones: see [Description].
//
// # The method
//
// An iteration computes T(V) at the nodes of a mesh, and fits a new function V₁
// to those values. A [Run] applies such [Step]s, and each yields an immutable
// [Snapshot]. The step "solve" chooses the others until the bounds are narrow enough.
//
// # The bounds
//
// A check looks for the extremes of the residual T(V₁) − V₁, which is what one
// stage gets wrong. If the stages that count can be limited in number, the
// residual bounds V* − V₁. The thesis has two ways to limit them:
//
//   - In model C, every stage is discounted by at least some factor under 1.
//   - In model I, a stage may take no time, but each costs at least some k > 0,
//     so that a policy of finite cost has only so many.
//
// A Description gives the constants of whichever holds. On continuous states
// the extremes are found by sampling, and the bounds are estimates until a [Prover] confirms them.
package engine
