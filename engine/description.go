package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"mdptui/approx"
)

// Criterion says what the cost of a problem is.
type Criterion string

// The criteria.
const (
	Discounted Criterion = "discounted" // expected discounted cost
	Total      Criterion = "total"      // expected cost, undiscounted
	Average    Criterion = "average"    // long-run cost per unit time, for a Relative problem
)

// Description holds what the engine needs to know of a problem beside T.
//
// The states are one of these:
//
//   - finite: set States. A state holds its index.
//   - an interval: set From and To.
//   - a box of unlike coordinates: set Box, and Modes if there are any.
//   - a cone of like coordinates, such as the ages of identical units, whose
//     order does not matter: set From, To and Dimension. A state is sorted from the largest.
//   - too many for any of these: set Meshless.
//
// If a description is not valid, every step of its run returns an error that says why.
type Description struct {
	Criterion Criterion
	// DiscountRate is the continuous rate ρ, from 0 up. Only a Relative problem needs it.
	DiscountRate float64
	// Relative says that Bellman subtracts Value.Rate from the running cost.
	Relative bool

	// States counts the states of a finite problem. It is 0 if they are continuous.
	States int
	// Dimension counts the coordinates of a cone, up to 7; 0 means 1, an interval.
	// In a Snapshot it also counts those of a Box.
	Dimension int
	// From and To bound the coordinate of an interval, and each of a cone.
	From, To float64
	// Open says that states go on past To, alike to those at To. On a Box it holds for each range.
	Open bool
	// Kinks are places on an interval or a cone at which V is known not to be smooth.
	Kinks []float64
	// Box has the range of each coordinate, up to 7, if they are unlike.
	Box []Range
	// Modes, if above 0, gives each state of a Box one more entry: an index from 0 to Modes − 1.
	Modes int
	// Meshless says that no function of the state is kept. The problem must be a Planner.
	Meshless bool
	// Start is the state whose cost is reported. Nil means the first: every coordinate at its least.
	Start []float64
	// OtherStarts, if any, are states that may be chosen in place of Start. The least of their costs is reported.
	OtherStarts [][]float64

	// Initial is the constant from which iteration starts.
	Initial float64
	// Scheme is the first mesh. The zero value means even points, linear.
	Scheme approx.Scheme
	// MovingMesh stretches the mesh to the operator's Span at each iteration.
	MovingMesh bool
	// Tolerance is the relative width that solve aims for by default; 0 means 1e-6.
	Tolerance float64
	// MaxNodes is the largest mesh that solve may try; 0 means 20,000 states.
	MaxNodes int

	// Alpha, if between 0 and 1, says that every stage discounts by this factor or more: model C.
	Alpha float64
	// K1 and K2 say that a stage with the discount α costs at least K1 + K2·α.
	// If their sum k is above 0, that is model I.
	K1, K2 float64
	// Base, if set, generalises −K2: a stage's cost plus the discounted change of Base is at least k.
	Base approx.Function
	// TimePrice serves the Average criterion if stages may cost nothing, or less: each
	// costs at least k once it is charged this much for each unit of its time.
	TimePrice float64
	// Ceiling bounds the cost of some one policy from every state, as theorem 3.2 needs in model I. 0 means unknown.
	Ceiling float64
	// Nonnegative says that no stage has a negative cost.
	Nonnegative bool
	// Inexact says that T rests on quadrature or on a search, so that a check of finite states is an estimate too.
	Inexact bool
}

// Range is the values of one coordinate of a box.
type Range struct {
	From, To float64
	// Kinks are places at which V is known not to be smooth.
	Kinks []float64
}

const (
	defaultTolerance = 1e-6
	defaultMaxNodes  = 20_000
)

// space returns the states. It is the one place that tells their kinds apart.
func (d *Description) space() space {
	switch {
	case d.Meshless:
		return noSpace{}
	case d.States != 0 && d.Inexact:
		return inexactSpace{finiteSpace{d.States}}
	case d.States != 0:
		return finiteSpace{d.States}
	case len(d.Box) > 0:
		return boxSpace{meshed{d.Box, d.Open}, d.Modes}
	}
	line := meshed{[]Range{{d.From, d.To, d.Kinks}}, d.Open}
	if d.Dimension > 1 {
		return coneSpace{line, d.Dimension}
	}
	return intervalSpace{line}
}

// describe returns a problem's description, with what its zero values stand for filled in.
func describe(p Problem) (Description, error) {
	d := p.Describe()
	if err := d.validateConstants(); err != nil {
		return d, err
	}
	if _, plans := p.(Planner); d.Meshless && !plans {
		return d, errors.New("a Meshless problem must be a Planner")
	}
	d.Tolerance = cmp.Or(d.Tolerance, defaultTolerance)
	d.MaxNodes = cmp.Or(d.MaxNodes, defaultMaxNodes)
	err := d.space().complete(&d)
	d.Dimension = max(d.Dimension, 1)
	for _, start := range d.OtherStarts {
		other := d
		other.Start = start
		err = cmp.Or(err, d.space().complete(&other))
		if len(start) != len(d.Start) {
			err = cmp.Or(err, errors.New("each of its OtherStarts must be as long as its Start"))
		}
	}
	return d, err
}

func (d *Description) validateConstants() error {
	numbers := []float64{d.DiscountRate, d.Initial, d.Tolerance, d.Alpha, d.K1, d.K2, d.TimePrice}
	switch {
	case !slices.Contains([]Criterion{"", Discounted, Total, Average}, d.Criterion):
		return fmt.Errorf("its Criterion is %q; use Discounted, Total or Average", d.Criterion)
	case d.Criterion == Average && !d.Relative:
		return errors.New("the Average criterion needs a Relative problem")
	case slices.ContainsFunc(numbers, math.IsNaN):
		return errors.New("one of DiscountRate, Initial, Tolerance, Alpha, K1, K2 and TimePrice is NaN")
	case d.DiscountRate < 0 || d.Tolerance < 0 || min(d.MaxNodes, d.States, d.Dimension, d.Modes) < 0:
		return errors.New("one of DiscountRate, Tolerance, MaxNodes, States, Dimension and Modes is negative")
	case d.Modes > 0 && len(d.Box) == 0:
		return errors.New("it has Modes but no Box; for modes alone, set States")
	case d.States > 0 && len(d.Box) > 0:
		return errors.New("it has both States and a Box; for finite cases beside coordinates, set Modes")
	}
	return nil
}

// stageFloor is k, the least cost of a stage in model I.
func (d *Description) stageFloor() float64 { return d.K1 + d.K2 }

// contracts reports whether every stage is discounted: model C.
func (d *Description) contracts() bool { return d.Alpha > 0 && d.Alpha < 1 }

// level is V − Shape. Without a discount, where V is infinite, it is taken as 0.
func (d *Description) level(v Value) float64 {
	if d.Relative && d.DiscountRate > 0 {
		return v.Rate / d.DiscountRate
	}
	return 0
}

// cost is the figure that v gives for the problem's criterion.
func (d *Description) cost(v Value) float64 {
	switch {
	case d.Criterion == Average:
		return v.Rate
	case v.Shape == nil:
		return d.Initial
	}
	least := v.Shape.At(d.Start)
	for _, start := range d.OtherStarts {
		least = min(least, v.Shape.At(start))
	}
	return d.level(v) + least
}
