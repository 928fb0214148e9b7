package repair

import (
	"context"

	"mdptui/engine"
	"mdptui/problems/internal/proof"
)

// Prover hands the model's parameters, and nothing else, to the proof.
func (p *problem) Prover() engine.Prover {
	return proof.Repair{
		DiscountRate: p.discountRate, Replacement: p.replacement,
		Failure: p.failure, Operating: p.operating, Life: p.life, RepairCost: p.repair,
	}
}

func (p *problem) Prove(ctx context.Context, v engine.Value, tol float64) (engine.Proof, error) {
	return p.Prover().Prove(ctx, v, tol)
}

func (p *problem) ProveAt(
	ctx context.Context, v engine.Value, cost engine.Interval, state []float64,
) (engine.Interval, error) {
	return p.Prover().ProveAt(ctx, v, cost, state)
}
