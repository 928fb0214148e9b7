package engine

import "mdptui/approx"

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

// Value is a cost-to-go function V. For a Relative problem with the discount
// rate ρ, V = Rate/ρ + Shape, which stays accurate as ρ tends to 0. Otherwise V = Shape.
type Value struct {
	// Shape is nil if the problem is Meshless.
	Shape approx.Function
	// Rate is a cost per unit time.
	Rate float64
}
