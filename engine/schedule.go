package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"mdptui/approx"
	"mdptui/internal/numeric"
	"mdptui/internal/parallel"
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
	for range 40 {
		if err := v.settle(ctx, scheme, tol); err != nil {
			return err
		}
		s, err := v.run.current.checked(ctx, sampling{fineness: 2 + 1/d.Dimension, aim: max(v.aim(), tol)})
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
		tol = max(v.aim()*min(distance/30, 1e3), v.aim()/2)
		if tol = min(tol, max(v.aim(), 1e-3)); d.States > 0 {
			continue
		}
		count, err := v.nextCount(s, distance)
		if err != nil {
			return err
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
	rate := min(float64(s.Scheme.Order), 2.5) // kinks hold back a higher order
	factor := min(math.Pow(1.3*distance, 1/rate), math.Pow(8, 1/float64(d.Dimension)), 2.5)
	count := max(int(math.Ceil(float64(n-1)*factor))+1, n+1)
	for ; count > n; count-- {
		trial := approx.Scheme{Points: numeric.Even(0, 1, count), Order: s.Scheme.Order, Method: approx.Spline}
		if trial.Size(d.Dimension) <= d.MaxNodes && trial.Validate(d.Dimension) == nil {
			return count, nil
		}
	}
	return 0, shortfall(fmt.Sprintf("a finer mesh would pass the limit of %d states; ask for a looser tolerance", d.MaxNodes))
}

// settle iterates on one scheme, with Newton's correction of the rate and
// Anderson's mixing, until T moves no node by more than a small share of tol.
func (v *solver) settle(ctx context.Context, scheme approx.Scheme, tol float64) error {
	s := v.run.current
	d, current := s.Description, s.Value
	nodes := d.nodes(scheme)
	mixer := numeric.Anderson{Memory: 30}
	var x []float64 // the node values, then the rate times a stage's time
	var time float64
	least, stalls := math.Inf(1), 0
	for range 300 {
		if err := v.withinLimit(); err != nil {
			return err
		}
		choices, err := parallel.Map(ctx, nodes, s.Problem.Bellman(current, tol/50).Apply)
		if err != nil {
			return err
		}
		values, rate := d.rebase(choices, current.Rate, true)
		if time == 0 {
			time = max(choices[0].Time, math.SmallestNonzeroFloat64)
		}
		image, moved := append(values, rate*time), math.Inf(1)
		if !allFinite(image) {
			return shortfall("the iteration diverges on this model")
		}
		if x == nil {
			x = image
		} else {
			moved = 0
			for i := range x {
				moved = max(moved, math.Abs(image[i]-x[i])*weight(choices[i%len(nodes)]))
			}
			if moved > 2*least {
				mixer.Reset()
			}
			mixer.Next(x, image)
		}
		current = Value{d.fit(scheme, slices.Clone(x[:len(nodes)])), x[len(nodes)] / time}
		next := v.run.current.advanced(current, scheme)
		next.Previous = current
		v.run.publish(next)
		if stalls++; moved < 0.9*least {
			least, stalls = moved, 0
		}
		if moved <= tol/5*d.stageScale(current, time) || stalls > 12+min(3000/len(nodes), 40) {
			break
		}
	}
	return nil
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
