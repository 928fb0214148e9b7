// Package approx approximates functions from their values on a mesh. It knows nothing of costs.
//
// A [Scheme] is a mesh and a way to pass a function through values on it. Ask
// it for its nodes, compute a value at each, and fit. The result depends on
// the states:
//
//   - a [Curve] on an interval,
//   - a [Box] on several unlike coordinates, and finitely many modes,
//   - a [Cone] on several like coordinates whose order does not matter.
//
// A [Table] holds a function of finitely many states, and needs no mesh.
//
// The order of a spline is its degree plus one: 1 is piecewise constant, 2 is
// linear and 4 is cubic. Where the function is smooth, the error falls as the
// spacing of the mesh to the power of the order. Where it has a kink, make that
// point one of the scheme's Breaks.
//
// The values of a function never change, so it may be shared between goroutines.
package approx
