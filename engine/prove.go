package engine

import (
	"context"
	"errors"
	"fmt"
	"math"

	"mdptui/internal/text"
)

// ErrNotProved is wrapped by the error of a prove step that does not reach its
// tolerance. The run keeps its estimated bounds, unless the proof contradicts them.
var ErrNotProved = errors.New("not proved")

// Prover is a Problem that can bound its optimal cost by an argument that rests
// on no sample, and shares nothing with its Bellman.
type Prover interface {
	// Prove bounds the optimal cost with the help of v, aiming for the relative
	// tolerance tol. An error says why there is no bound at all.
	Prove(ctx context.Context, v Value, tol float64) (Proof, error)
	// ProveAt bounds the optimal cost from a state, given the bounds that Prove
	// gave for v, or wider ones. It is not called under the Average criterion.
	ProveAt(ctx context.Context, v Value, cost Interval, state []float64) (Interval, error)
}

// Proof is a Prover's result.
type Proof struct {
	// Cost holds the optimal cost, though it may be wider than was asked.
	Cost Interval
	// Obstacle says what kept Cost wide, should it miss the tolerance.
	Obstacle string
	// Residual is a size that T(V) − V is proved to reach somewhere, if that is what kept
	// Cost wide, so that a closer function would help. Otherwise it is 0.
	Residual float64
}

const (
	// If the function is too rough for a proof, it is solved up to
	// maxSharpenings times more, each time sharpening times more closely.
	maxSharpenings = 3
	sharpening     = 8
	// A check is refuted by a proved residual that is this many times what it found.
	refutingFactor = 4
)

const contradiction = "The proof contradicts the estimated bounds, and replaces them. " +
	"The policy comes from the estimate, so do not rely on it."

// prove is the step that solves to a tolerance, and then proves the bounds.
func (r *Run) prove(ctx context.Context, step Step) error {
	solveErr := r.solve(ctx, step)
	solved := r.current
	prover, provable := r.problem.(Prover)
	switch {
	case solveErr != nil && !errors.Is(solveErr, ErrNotConverged):
		return solveErr
	case solved.Check == nil || solved.Check.Guaranteed:
		return solveErr
	case !provable || !solved.hasFunction():
		return r.notProved("no proof is known for this problem")
	}
	proof, err := prover.Prove(ctx, solved.Value, solved.Tolerance)
	if err == nil && solveErr == nil {
		proof, err = r.sharpen(ctx, prover, proof)
	}
	switch {
	case ctx.Err() != nil:
		r.remark("The bounds are not proved: " + text.WhyStopped(ctx.Err()) + ".")
		return ctx.Err()
	case err != nil:
		return r.notProved(err.Error())
	}
	return r.adopt(proof)
}

// sharpen solves more closely and proves again, while the function is what holds the proof back.
func (r *Run) sharpen(ctx context.Context, prover Prover, proof Proof) (Proof, error) {
	goal := r.current.Tolerance
	tol := goal
	for range maxSharpenings {
		before := r.current
		if proof.Residual == 0 || before.withProof(proof).Converged() {
			break
		}
		tol = min(tol, before.Bounds().Margin()/math.Abs(before.Cost())) / sharpening
		solveErr := r.solve(ctx, Step{tol: max(tol, finestTolerance)})
		sharper := *r.current
		sharper.Tolerance, sharper.Shortfall = goal, ""
		r.publish(&sharper)
		var err error
		proof, err = prover.Prove(ctx, sharper.Value, goal)
		if err != nil || solveErr != nil {
			return proof, err
		}
	}
	return proof, nil
}

// adopt makes a proof the run's bounds if it meets the tolerance, or contradicts the estimate.
func (r *Run) adopt(proof Proof) error {
	proved := r.current.withProof(proof)
	switch {
	case proved.Converged():
		proved.Shortfall = ""
		r.publish(proved)
		return nil
	case r.current.Check.isRefutedBy(proof):
		proved.Shortfall = proof.Obstacle
		r.publish(proved)
		return fmt.Errorf("%w to the tolerance: %s", ErrNotProved, proof.Obstacle)
	case math.IsInf(proof.Cost.Upper, 1):
		return r.notProved(proof.Obstacle)
	}
	digits := text.Digits(proof.Cost.Upper, proof.Cost.Margin())
	return r.notProved(fmt.Sprintf("%s. All that is proved is a cost between %s and %s", proof.Obstacle,
		text.Outward(proof.Cost.Lower, digits, false), text.Outward(proof.Cost.Upper, digits, true)))
}

// isRefutedBy reports whether a proof excludes a check's bounds, or shows a residual that it missed.
func (c *Check) isRefutedBy(proof Proof) bool {
	apart := proof.Cost.Upper < c.Cost.Lower || proof.Cost.Lower > c.Cost.Upper
	missed := proof.Residual > refutingFactor*max(c.EtaMinus, c.EtaPlus)
	matters := proof.Cost.Margin() > refutingFactor*c.Cost.Margin()
	return apart || missed && matters
}

// withProof returns the snapshot with a proof's bounds on the cost.
// Nothing is kept of a check that the proof refutes.
func (s *Snapshot) withProof(proof Proof) *Snapshot {
	check := *s.Check
	check.Remark = ""
	if check.isRefutedBy(proof) {
		check = emptyCheck()
		check.Remark = contradiction
	}
	check.Guaranteed, check.Cost = true, proof.Cost
	return s.withCheck(check)
}

// notProved keeps the estimate, with a remark on what stopped the proof.
func (r *Run) notProved(cause string) error {
	r.remark("The bounds are not proved: " + cause + ".")
	return fmt.Errorf("%w: %s", ErrNotProved, cause)
}

func (r *Run) remark(sentence string) {
	check := *r.current.Check
	check.Remark = sentence
	r.publish(r.current.withCheck(check))
}

// ProvedThroughout reports whether all of the Check is proved. On continuous states
// only its Cost can be: Loss, Below and Above stay estimates.
func (s *Snapshot) ProvedThroughout() bool {
	return s.Check != nil && s.Check.Guaranteed && s.space().traits().exhaustive
}

// ProveAt proves bounds on the optimal cost from one of the continuous states, which takes
// a moment. It reports whether it could, and never can unless the Check is Guaranteed.
func (s *Snapshot) ProveAt(ctx context.Context, state []float64) (Interval, bool) {
	prover, provable := s.Problem.(Prover)
	if !provable || s.Check == nil || !s.Check.Guaranteed || s.Description.Criterion == Average {
		return unbounded, false
	}
	bounds, err := prover.ProveAt(ctx, s.Value, s.Check.Cost, state)
	if err != nil || !(bounds.Margin() < math.Inf(1)) {
		return unbounded, false
	}
	return bounds, true
}
