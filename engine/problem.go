// Package engine solves semi-Markov decision problems by value iteration on
// approximated functions, and bounds the error. It follows chapter 3 of
// P. L'Ecuyer, "Processus de décision markoviens à étapes discrètes" (1983).
//
// A Problem gives the operator T. A Run applies Steps to it, and each step
// yields an immutable Snapshot.
package engine

import (
	"context"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
)

// Problem is a decision problem. Its methods may be called from several goroutines.
type Problem interface {
	// Describe returns the states and the constants of the bounds.
	Describe() Description
	// Bellman returns T(v). Its error should stay under accuracy times the cost of a stage.
	Bellman(v Value, accuracy float64) Operator
}

// Operator is T(V) for one V.
type Operator interface {
	// Apply minimises over the actions at a state. It is called from several goroutines.
	Apply(state []float64) Choice
}

// Choice is the best action at a state.
type Choice struct {
	// Value is T(V) there, in the form of Value.Shape, and Error bounds its numerical error.
	Value, Error float64
	// Delay is the time to the next planned action; +Inf plans none. Where it
	// jumps, V has a kink. Any other real-valued action may be put here.
	Delay float64
	// Time is the expected discounted length of the stage. Only a Relative problem needs it.
	Time float64
	// Rarity, from 0 to 1, is the share of this state's residual that cannot reach
	// the cost, because under any policy few stages or none start from here.
	Rarity float64
}

// Value is a cost-to-go function V. For a Relative problem, V = Rate/ρ + Shape,
// which stays accurate as ρ tends to 0. Otherwise V = Shape.
type Value struct {
	Shape approx.Function // h
	Rate  float64         // g, a cost per unit time
}

// Criterion says what the cost of a problem is.
type Criterion string

// The criteria.
const (
	Discounted Criterion = "discounted" // expected discounted cost
	Total      Criterion = "total"      // expected cost, undiscounted
	Average    Criterion = "average"    // long-run cost per unit time, for a Relative problem
)

// Description holds what the engine needs to know of a problem beside T.
type Description struct {
	Criterion Criterion
	// DiscountRate is ρ. Only a Relative problem needs it.
	DiscountRate float64
	// Relative says that Bellman subtracts Value.Rate from the running cost.
	Relative bool

	// States counts the states of a finite problem. It is 0 if they are continuous.
	States int
	// Dimension counts the coordinates of a continuous state; 0 means 1. Several are sorted from the largest.
	Dimension int
	// From and To bound each coordinate. Open says that states go on past To, alike to those at To.
	From, To float64
	Open     bool
	// Kinks are coordinates at which V is known not to be smooth.
	Kinks []float64
	// Start is the state whose cost is reported. Nil means From in every coordinate.
	Start []float64

	// Initial is the constant from which iteration starts.
	Initial float64
	// Scheme is the first mesh. The zero value means 11 even points, linear.
	Scheme approx.Scheme
	// MovingMesh stretches the mesh to the operator's Span at each iteration.
	MovingMesh bool
	// Tolerance is the relative width that solve aims for by default; 0 means 1e-6.
	Tolerance float64
	// MaxNodes is the largest mesh that solve may try; 0 means 20,000 states.
	MaxNodes int

	// Alpha, if between 0 and 1, is the α₁ of model C: no stage is discounted less.
	Alpha float64
	// K1 and K2 are those of model I: every stage costs at least K1 + K2·α. Their sum is k.
	K1, K2 float64
	// Base, if set, generalises −K2: a stage's cost plus the discounted change of Base is at least k.
	Base approx.Function
	// Ceiling is g₁/(1 − δ₁), which bounds the cost of some policy from every state. 0 means unknown.
	Ceiling float64
	// Nonnegative says that no stage has a negative cost.
	Nonnegative bool
}

// Spanner is an Operator that knows up to which coordinate the mesh is needed.
type Spanner interface {
	// Span returns that coordinate, or 0 if it cannot tell.
	Span() float64
}

// Exiter is an Operator whose states can be left at once, at a price. V matters only where it is below that.
type Exiter interface {
	// Exit returns the least cost of leaving a state at once.
	Exit(state []float64) float64
}

// Accelerator is a Problem that solve can advance faster than by iteration. Its result is checked like any other.
type Accelerator interface {
	// Accelerate returns a function whose residual should be under tol times the cost of a stage.
	Accelerate(ctx context.Context, from Value, tol float64) (Leap, error)
}

// Leap is an Accelerator's result.
type Leap struct {
	Value  Value
	Scheme approx.Scheme
	// Rough marks a mere starting point, from which solve goes on by its general schedule.
	// A Leap without a Value leaves all to that schedule.
	Rough bool
	// Cost, if set, bounds the cost by an argument that needs no residual.
	Cost *Interval
	// Limit, if set, says why a smaller tol would not help.
	Limit string
}

// Monotonic is a Problem that can tell when T(V) is monotone, as the guaranteed check needs.
type Monotonic interface {
	// Monotone returns nil if T(v) is monotone, and otherwise the condition that fails.
	Monotone(v Value) error
}

// Eliminator is a Problem that can drop actions by theorem 3.3.
type Eliminator interface {
	// Eliminate returns the actions that cannot be optimal if v − below ≤ V* ≤ v + above,
	// with those already cut. An error says why the step has no meaning here.
	Eliminate(ctx context.Context, v Value, below, above float64) (Cut, error)
	// Restrict returns the problem without the actions of a cut.
	Restrict(Cut) Problem
}

// Cut is a set of eliminated actions.
type Cut struct {
	// MinDelay is d₀: shorter delays are eliminated.
	MinDelay float64
	// Dropped lists eliminated actions by the problem's own numbering.
	Dropped []int
	// Estimated says that the cut rests on estimated bounds, so that all later bounds do too.
	Estimated bool
}

// PolicyFitter is a Problem whose policy can be interpolated between mesh points.
type PolicyFitter interface {
	// FitPolicy fits a policy μ to the best actions under v on the mesh. It returns T_μ(v), and
	// the contraction α of T_μ, or 1 if there is none.
	FitPolicy(v Value, scheme approx.Scheme) (follow Operator, alpha float64)
}

// withDefaults fills in what the zero values stand for.
func (d Description) withDefaults() Description {
	d.Dimension = max(d.Dimension, 1)
	for len(d.Start) < d.Dimension {
		d.Start = append(d.Start, d.From)
	}
	if d.Scheme.Points == nil && d.States == 0 {
		d.Scheme = approx.Scheme{Points: numeric.Even(d.From, d.To, 11), Order: 2, Method: approx.Spline}
	}
	if d.Tolerance == 0 {
		d.Tolerance = 1e-6
	}
	if d.MaxNodes == 0 {
		d.MaxNodes = 20_000
	}
	return d
}

// nodes returns the states at which an iteration evaluates T.
func (d Description) nodes(scheme approx.Scheme) [][]float64 {
	if d.States == 0 {
		return scheme.Nodes(d.Dimension)
	}
	indices := make([]float64, d.States)
	for i := range indices {
		indices[i] = float64(i)
	}
	return asStates(indices)
}

func (d Description) fit(scheme approx.Scheme, values []float64) approx.Function {
	if d.States > 0 {
		return approx.Table(values)
	}
	return scheme.Fit(d.Dimension, values)
}

// level is V − Shape. At ρ = 0, where V is infinite, it is taken as 0.
func (d Description) level(v Value) float64 {
	if d.Relative && d.DiscountRate > 0 {
		return v.Rate / d.DiscountRate
	}
	return 0
}

// cost is the figure that v gives for the problem's criterion.
func (d Description) cost(v Value) float64 {
	if d.Criterion == Average {
		return v.Rate
	}
	return d.level(v) + v.Shape.At(d.Start)
}

func asStates(points []float64) [][]float64 {
	states := make([][]float64, len(points))
	for i := range points {
		states[i] = points[i : i+1 : i+1]
	}
	return states
}
