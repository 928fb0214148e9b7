package engine

import (
	"math"
	"slices"

	"mdptui/approx"
)

// Snapshot is the state of a run after a step. Nothing in it changes afterwards.
type Snapshot struct {
	// Problem is the run's problem, less the actions of Cut, and Description is its own.
	Problem     Problem
	Description Description
	Cut         Cut
	// Value is the current function V₁, and Previous the V that it was computed from.
	Value, Previous Value
	// Scheme is what the next iteration will use, and Moving says that its mesh follows the Span.
	Scheme approx.Scheme
	Moving bool
	// Iterations has a row for each new function, and Steps the steps that led here.
	Iterations []Iteration
	Steps      []string
	// Check holds the bounds on Value. It is nil until that function is checked.
	Check *Check
	// Tolerance is the last one that solve aimed for, or the default.
	Tolerance float64
	// Shortfall says why the last solve stopped short of its goal, if it did.
	Shortfall string
}

// Iteration is a row of a run's history.
type Iteration struct {
	// Points counts the mesh points on an axis, and End is the last.
	Points int
	End    float64
	Order  int
	Method approx.Method
	// Rise is Δ(V₁,V) and Fall is Δ(V,V₁). Value is the cost that V₁ gives.
	Rise, Fall, Value float64
	// Delta is the larger of δ⁻ and δ⁺, and Margin half the width of the bounds. They are NaN without a check.
	Delta, Margin float64
}

// Interval is a pair of bounds, which may be infinite.
type Interval struct{ Lower, Upper float64 }

var unbounded = Interval{math.Inf(-1), math.Inf(1)}

// Margin returns half the width.
func (i Interval) Margin() float64 { return (i.Upper - i.Lower) / 2 }

func (i Interval) intersect(other Interval) Interval {
	return Interval{max(i.Lower, other.Lower), min(i.Upper, other.Upper)}
}

// Check holds the bounds on one function. A figure that does not apply is infinite.
type Check struct {
	// Guaranteed says that the residuals were bounded, not sampled.
	Guaranteed bool
	// Cost is the narrowest interval: the common part of Theorem, StageCount and any other that applies.
	Cost, Theorem, StageCount Interval
	// Below and Above bound the other states: V₁ − Below ≤ V* ≤ V₁ + Above. One with some Rarity may lie outside.
	Below, Above float64
	// Loss is ε: the most that the policy that is greedy for V₁ can lose against the optimum,
	// from the start state. For a finite problem it holds from every state.
	Loss float64

	// The figures of theorem 3.2: −δ⁻ ≤ T(V) − V₁ ≤ δ⁺, then ε⁻, ε⁺, n₀ and α₁.
	DeltaMinus, DeltaPlus, EpsMinus, EpsPlus, N0, Alpha1 float64
	// The residuals of the stage-count bound: −η⁻ ≤ T(V₁) − V₁ ≤ η⁺.
	EtaMinus, EtaPlus float64
	// Eps0 is ε₀, with T_μ(V₁) ≤ V₁ + ε₀, and FittedLoss bounds the loss of μ. The policy μ is
	// interpolated between mesh points if a bound step checked a PolicyFitter, and greedy otherwise.
	Eps0, FittedLoss float64
}

// Cost returns the estimate of the optimal cost: the function's own, kept within its bounds.
func (s *Snapshot) Cost() float64 {
	bounds := s.Bounds()
	return min(max(s.Description.cost(s.Value), bounds.Lower), bounds.Upper)
}

// Bounds returns an interval that holds the optimal cost. It is infinite without a check.
func (s *Snapshot) Bounds() Interval {
	if s.Check == nil {
		return unbounded
	}
	return s.Check.Cost
}

// At returns V₁ at a state. Under the Average criterion that is the cost relative to the start state.
func (s *Snapshot) At(state []float64) float64 {
	return s.Description.level(s.Value) + s.Value.Shape.At(state)
}

// Operator returns T(V₁), whose choices are the run's policy.
func (s *Snapshot) Operator() Operator { return s.Problem.Bellman(s.Value, s.accuracy()) }

// Converged reports whether half the width of the bounds is within Tolerance times the cost.
func (s *Snapshot) Converged() bool {
	return s.Bounds().Margin() <= s.allowance(s.Tolerance)
}

// allowance is the error that a relative tolerance permits.
func (s *Snapshot) allowance(tol float64) float64 {
	cost := math.Abs(s.Cost())
	if table, finite := s.Value.Shape.(approx.Table); finite {
		// A cost of 0 is measured against the other states', and one near 0 can be known only to their rounding.
		largest := 0.0
		for _, v := range table {
			largest = max(largest, math.Abs(v))
		}
		if cost == 0 {
			return max(tol, 1e-10) * largest
		} else if cost <= 1e-10*largest {
			return 1e-10 * largest
		}
	}
	return tol * cost
}

// accuracy is what is asked of T: well within the default tolerance, or a finer one as far as the run has come towards it.
func (s *Snapshot) accuracy() float64 {
	tol := s.Description.Tolerance
	for _, row := range slices.Backward(s.Iterations[max(len(s.Iterations)-1000, 0):]) {
		if reached := math.Abs(row.Margin / row.Value); !math.IsNaN(reached) {
			tol = min(tol, max(s.Tolerance, reached/100))
			break
		}
	}
	return tol / 100
}

// errorAt returns the residual of T against V₁ as a function of the state. Current is T(V₁).
func (s *Snapshot) errorAt(t, current Operator) residual {
	return func(x []float64) excess { return measure(t.Apply(x), s.Value.Shape.At(x), exit(current, x)) }
}

// Residual returns the function T(V) − V₁, whose extremes are −δ⁻ and δ⁺. It is 0 where V₁ does not matter.
func (s *Snapshot) Residual() func(state []float64) float64 {
	at := s.errorAt(s.previousOperator(), s.Operator())
	return func(x []float64) float64 { return at(x).signed }
}

// previousOperator returns T(V) in the form of V₁'s shape.
func (s *Snapshot) previousOperator() Operator {
	t := s.Problem.Bellman(s.Previous, s.accuracy())
	if s.Description.Criterion == Average {
		return shifted{t, 0, s.Value.Rate - s.Previous.Rate}
	}
	return shifted{t, s.Description.level(Value{Rate: s.Previous.Rate - s.Value.Rate}), 0}
}

// shifted is an operator with a constant added, and a further rate taken off its running cost.
type shifted struct {
	Operator
	constant, rate float64
}

func (s shifted) Apply(state []float64) Choice {
	choice := s.Operator.Apply(state)
	choice.Value += s.constant - s.rate*choice.Time
	return choice
}
