package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mdptui/approx"
	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
)

// schedule solves any problem: it settles the iteration on a mesh, checks it,
// and moves to an adapted mesh as much finer as the error calls for.
func (v *solver) schedule(ctx context.Context) error {
	s := v.run.current
	d, scheme, gains := s.Description, s.Scheme, progress{}
	if d.States == 0 {
		scheme.Method, scheme.Order = approx.Spline, bestOrder(scheme, d.Dimension)
		if d.validate(scheme) != nil || scheme.Size(d.Dimension) > d.MaxNodes {
			scheme.Points, scheme.Breaks = d.Scheme.Points, nil
		}
	}
	tol := max(v.aim(), 1e-3)
	for round := range 40 {
		if err := v.settle(ctx, scheme, tol); err != nil {
			return err
		}
		how := sampling{fineness: 3, aim: max(v.aim(), tol/10)}
		if d.Dimension > 1 {
			// While a finer mesh is cheap it comes first, since it improves the policy too.
			how.fineness, how.bracket = 2, [...]float64{0, 8, 1}[min(round, 2)]
		}
		s, err := v.run.current.checked(ctx, how)
		if err != nil {
			return err
		}
		v.offer(s)
		distance := v.distance(s)
		if distance <= 1 {
			return nil
		}
		if err := gains.record(s, 4); err != nil {
			return err
		}
		if tol = min(max(v.aim()*distance/100, v.aim()/2), tol); d.States > 0 {
			continue
		}
		count, err := v.nextCount(s, distance)
		if err != nil {
			return err
		}
		if s.Bounds().Margin() > 10*v.best.Bounds().Margin() { // that mesh was too coarse to be stable
			s = s.advanced(v.best.Value, v.best.Scheme)
			s.Previous, count = s.Value, max(count, len(scheme.Points)*3/2)
			v.run.publish(s)
		}
		if scheme, err = s.adapted(ctx, count); err != nil {
			return err
		}
		if scheme.Order = bestOrder(scheme, d.Dimension); d.validate(scheme) != nil {
			break
		}
	}
	return shortfall("the bounds narrow too slowly; ask for a looser tolerance")
}

// bestOrder is cubic, or quadratic where a tensor product would be slow to evaluate.
// It is linear if the spacing grows so fast that errors far out would ring back to the start.
func bestOrder(scheme approx.Scheme, dimension int) int {
	x := scheme.Points
	for i := 3; i < len(x); i++ {
		if x[i]-x[i-1] > 5*(x[i-2]-x[i-3]) && x[i] > 1.8*x[i-1] && i > len(x)/3 {
			return 2
		}
	}
	if dimension > 5 {
		return 3
	}
	return 4
}

// nextCount predicts the points that the error calls for, within a safe growth and the problem's limit.
func (v *solver) nextCount(s *Snapshot, distance float64) (int, error) {
	d, n := s.Description, len(s.Scheme.Points)
	if spanner, ok := s.Operator().(Spanner); ok {
		if ratio := (spanner.Span() - d.From) / (meshEnd(s.Scheme) - d.From); ratio > 0 && (ratio < 0.7 || ratio > 1.3) {
			distance = 1 // the range is wrong: mend that first
		}
	}
	size := func(count int) int { return approx.Scheme{Points: make([]float64, count)}.Size(d.Dimension) }
	tooFine := shortfall(fmt.Sprintf("that would take a mesh past the limit of %d states; ask for a looser tolerance", d.MaxNodes))
	// Once the default tolerance is met, stop if even a hopeful forecast passes the limit.
	if hopeful := float64(n) * math.Cbrt(min(distance, 1e12)/10); v.best.Bounds().Margin() <= v.best.allowance(d.Tolerance) && size(int(min(hopeful, 1e6))) > d.MaxNodes {
		return 0, tooFine
	}
	rate := min(float64(s.Scheme.Order), 2.5) // kinks hold back a higher order
	factor := min(math.Pow(1.3*distance, 1/rate), math.Pow(8, 1/float64(d.Dimension)), 2.5)
	count := max(int(math.Ceil(float64(n-1)*factor))+1, n+1)
	for ; count > n; count-- {
		trial := approx.Scheme{Points: numeric.Even(0, 1, count), Order: s.Scheme.Order, Method: approx.Spline}
		if size(count) <= d.MaxNodes && trial.Validate(d.Dimension) == nil {
			return count, nil
		}
	}
	return 0, tooFine
}

// settle iterates to the fixed point on one scheme, publishing each function.
func (v *solver) settle(ctx context.Context, scheme approx.Scheme, tol float64) error {
	if err := v.withinLimit(); err != nil {
		return err
	}
	_, _, err := v.run.current.fixedPoint(ctx, scheme, nil, tol, func(current Value) error {
		next := v.run.current.advanced(current, scheme)
		next.Previous = current
		v.run.publish(next)
		return v.withinLimit()
	})
	return err
}

// fixedPoint iterates from V₁, with Newton's correction of the rate and Anderson's
// mixing, until T moves no node by more than a small share of tol. Any charges are added
// to T at the nodes. It also returns the last move, relative to the cost of a stage.
func (s *Snapshot) fixedPoint(ctx context.Context, scheme approx.Scheme, charges []float64, tol float64, each func(Value) error) (Value, float64, error) {
	d, current := s.Description, s.Value
	nodes := d.nodes(scheme)
	mixer := numeric.Anderson{Memory: 30}
	var x []float64 // the node values, then the rate times a stage's time
	var time float64
	moved, least, stalls := math.Inf(1), math.Inf(1), 0
	for round := 0; round < 300 && moved > tol/8 && stalls <= 10+min(2000/len(nodes), 30); round++ {
		choices, err := parallel.Map(ctx, nodes, s.Problem.Bellman(current, tol/50).Apply)
		if err != nil {
			return current, moved, err
		}
		for i, charge := range charges {
			choices[i].Value += charge
		}
		values, rate := d.rebase(choices, current.Rate, true)
		if time == 0 {
			time = cmp.Or(choices[0].Time, 1)
		}
		image := slices.Concat(values, []float64{rate * time})
		if !allFinite(image) {
			return current, moved, shortfall("the iteration diverges on this model")
		}
		if x == nil {
			x = image
		} else {
			moved = 0
			for i := range x {
				moved = max(moved, math.Abs(image[i]-x[i])*weight(choices[i%len(nodes)]))
			}
			if moved /= max(d.stageScale(current, time), math.SmallestNonzeroFloat64); moved > 2*least {
				// The policy has changed under the mixing. A half step damps any cycle between policies.
				mixer.Reset()
				floats.Scale(0.5, floats.AddTo(x, x, image))
			} else {
				mixer.Next(x, image)
			}
		}
		current = Value{d.fit(scheme, slices.Clone(x[:len(nodes)])), x[len(nodes)] / time}
		if err := each(current); err != nil {
			return current, moved, err
		}
		if stalls++; moved < 0.9*least {
			least, stalls = moved, 0
		}
	}
	return current, moved, nil
}

// stageScale is the amount against which a residual counts in the bounds.
func (d Description) stageScale(v Value, time float64) float64 {
	cost, scale := math.Abs(d.cost(v)), d.K1+d.K2
	if d.Relative {
		return max(math.Abs(v.Rate)*time/2, min(scale, cost*1e-3))
	}
	if d.Alpha > 0 && d.Alpha < 1 {
		scale = max(scale, cost*(1-d.Alpha))
	}
	if scale > 0 {
		return min(scale, cost)
	}
	return cost * 1e-3
}
