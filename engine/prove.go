package engine

import (
	"context"
	"errors"
	"fmt"
)

// ErrNotProved is wrapped by the error of a prove step that fails. The run keeps its estimated bounds.
var ErrNotProved = errors.New("not proved")

// Prover is a Problem that can bound its optimal cost by an argument that rests
// on no sample, and shares nothing with its Bellman.
type Prover interface {
	// Prove bounds V* around v, aiming for the relative tolerance tol. An error says what stopped it.
	Prove(ctx context.Context, v Value, tol float64) (Proof, error)
}

// Proof is a Prover's result. Its fields mean what those of a Check do, and are infinite where nothing is proved.
type Proof struct {
	Cost               Interval
	Below, Above, Loss float64
}

// prove is the step that solves to a tolerance, and then proves the bounds.
func (r *Run) prove(ctx context.Context, step Step) error {
	if err := r.solve(ctx, step); err != nil {
		return err
	}
	s := r.current
	if s.Check.Guaranteed {
		return nil
	}
	prover, ok := r.problem.(Prover)
	if !ok {
		return r.notProved(errors.New("no proof is known for this problem"))
	}
	proof, err := prover.Prove(ctx, s.Value, s.Tolerance)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		return r.notProved(err)
	}
	check := *s.Check
	check.Remark = ""
	if proof.Cost.Upper < check.Cost.Lower || proof.Cost.Lower > check.Cost.Upper {
		check.Remark = "The proof contradicts the estimated bounds, and replaces them."
	}
	check.Guaranteed = true
	check.Cost, check.Below, check.Above, check.Loss = proof.Cost, proof.Below, proof.Above, proof.Loss
	r.publish(s.withCheck(check))
	return nil
}

// notProved keeps the estimate, with a remark on what stopped the proof.
func (r *Run) notProved(cause error) error {
	check := *r.current.Check
	check.Remark = fmt.Sprintf("The bounds are not proved: %v.", cause)
	r.publish(r.current.withCheck(check))
	return fmt.Errorf("%w: %w", ErrNotProved, cause)
}
