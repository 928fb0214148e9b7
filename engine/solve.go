package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mdptui/internal/text"
)

// finestTolerance is the last tolerance that float64 arithmetic leaves room for.
const finestTolerance = 1e-13

// solver is the automatic schedule: it improves the function, checks it, and asks for more until a stopping rule holds.
type solver struct {
	run   *Run
	step  Step
	best  *Snapshot // the checked snapshot with the narrowest bounds
	limit int       // the length of the history at which to stop
}

// shortfall is a reason for ending without convergence.
type shortfall string

const errRounding = shortfall("rounding errors are larger than the tolerance; ask for a looser one")

func (s shortfall) Error() string { return "not converged: " + string(s) }
func (shortfall) Unwrap() error   { return ErrNotConverged }

func (r *Run) solve(ctx context.Context, step Step) error {
	first := *r.current
	first.Tolerance, first.Shortfall = cmp.Or(step.tol, r.Tolerance, first.Description.Tolerance), ""
	r.publish(&first)
	v := &solver{run: r, step: step, best: &first, limit: math.MaxInt}
	if step.count > 0 {
		v.limit = len(first.Iterations) + step.count
	}
	var err error
	if v.distance(&first) > 1 {
		err = v.leaps(ctx)
	}
	if err == nil {
		if last := *r.current; !last.Converged() { // the policy's loss was the goal, and stands for the tolerance
			last.Tolerance = min(step.loss/math.Abs(last.Cost()), math.MaxFloat64)
			r.publish(&last)
		}
		return nil
	}
	var reason shortfall
	if errors.As(err, &reason) {
		v.checkFully(ctx)
	} else {
		reason = shortfall(text.WhyStopped(err))
	}
	last := *r.current
	if v.best.Check != nil {
		last = *v.best
		last.Iterations = slices.Clip(last.Iterations)
	}
	if step.loss == 0 && last.Converged() {
		reason, err = "", ctx.Err()
	}
	last.Shortfall = string(reason)
	r.publish(&last)
	return err
}

// checkFully gives the current function the check of a bound step, which holds however large the error is.
func (v *solver) checkFully(ctx context.Context) {
	if s := v.run.current; s.Check == nil || math.IsInf(s.Check.Cost.Margin(), 1) || s.Check.Cost.Lower == 0 {
		if checked, err := s.checked(ctx, sampling{fineness: 2}); err == nil {
			v.offer(checked)
		}
	}
}

// offer publishes a checked snapshot, and keeps it if it is the best so far.
func (v *solver) offer(s *Snapshot) {
	v.run.publish(s)
	if v.best.Check == nil || s.Bounds().Margin() <= v.best.Bounds().Margin() {
		v.best = s
	}
}

// distance is the error of a snapshot over what the stopping rules allow: 1 or less means done.
func (v *solver) distance(s *Snapshot) float64 {
	if s.Check == nil {
		return math.Inf(1)
	}
	over := func(size, allowed float64) float64 {
		if size == 0 {
			return 0
		}
		return size / allowed
	}
	cost := over(max(s.Cost()-s.Check.Cost.Lower, s.Check.Cost.Upper-s.Cost()), s.allowance(s.Tolerance))
	switch {
	case v.step.loss == 0:
		return cost
	case v.step.tol == 0:
		return over(s.Check.Loss, v.step.loss)
	}
	return max(cost, over(s.Check.Loss, v.step.loss))
}

// aim is the relative error that would meet the stopping rules.
func (v *solver) aim() float64 {
	s := v.run.current
	aim := s.Tolerance
	if v.step.loss > 0 && v.best.Check != nil {
		forLoss := min(v.step.loss/(4*math.Abs(v.best.Cost())), 0.1)
		if aim = min(aim, forLoss); v.step.tol == 0 {
			aim = forLoss
		}
	}
	return max(aim, finestTolerance)
}

func (v *solver) withinLimit() error {
	if len(v.run.current.Iterations) >= v.limit {
		return shortfall(fmt.Sprintf("it reached the limit of %s; raise the limit", text.Count(v.step.count, "iteration")))
	}
	return nil
}

// progress ends a solve whose rounds have stopped paying.
type progress struct {
	least  float64
	stalls int
}

func (p *progress) record(s *Snapshot, patience int) error {
	size := max(s.Check.EtaMinus, s.Check.EtaPlus)
	if margin := s.Bounds().Margin(); !math.IsInf(margin, 1) && s.Bounds().Lower != 0 {
		size = margin
	}
	if p.least == 0 || size < 0.8*p.least {
		p.least, p.stalls = size, 0
	} else if p.stalls++; p.stalls >= patience && s.Description.States > 0 {
		return errRounding
	} else if p.stalls >= patience {
		return shortfall("finer meshes no longer narrow the bounds; ask for a looser tolerance")
	}
	return nil
}

// leaps follows the problem's accelerator: first roughly, for an early answer, then as closely as the check demands.
func (v *solver) leaps(ctx context.Context) error {
	accelerator, ok := v.run.current.Problem.(Accelerator)
	if !ok {
		return v.schedule(ctx)
	}
	const rough = 1e-3
	tol, gains := max(v.aim(), rough), progress{}
	for range 12 {
		if err := v.withinLimit(); err != nil {
			return err
		}
		s := v.run.current
		leap, err := accelerator.Accelerate(ctx, s.Value, tol)
		if err != nil {
			return err
		}
		if leap.Value.Shape == nil || !allFinite([]float64{s.Description.cost(leap.Value)}) {
			return v.schedule(ctx)
		}
		next := s.advanced(leap.Value, leap.Scheme)
		next.Previous, next.Moving = next.Value, s.Description.MovingMesh
		if leap.Rough {
			v.run.publish(next)
			return v.schedule(ctx)
		}
		if next, err = next.checked(ctx, sampling{fineness: 3, aim: max(tol, v.aim()), light: leap.Cost != nil}); err != nil {
			return err
		}
		if leap.Cost != nil {
			check := *next.Check
			check.Cost, check.Loss = *leap.Cost, 2*leap.Cost.Margin()
			check.FittedLoss = check.Loss
			next = next.withCheck(check)
		}
		v.offer(next)
		distance := v.distance(next)
		switch {
		case distance <= 1:
			return nil
		case leap.Limit != "":
			return shortfall(leap.Limit)
		case tol <= finestTolerance:
			return errRounding
		case tol > v.aim():
			tol = v.aim()
		default:
			tol = max(tol*min(max(0.5/distance, 0.01), 0.4), finestTolerance)
		}
		if err := gains.record(next, 3); err != nil {
			return err
		}
	}
	return shortfall("the bounds narrow too slowly; ask for a looser tolerance")
}
