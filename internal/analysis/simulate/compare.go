package simulate

import (
	"context"
	"math"
)

// Result is the simulated performance of one policy.
type Result struct {
	Name, Setting string
	Cost, Stderr  float64
	// Saving is this cost less the computed policy's. Its standard error is that of the paired difference.
	Saving, SavingStderr float64
	Failures, Planned    float64
	Paths                int
	// Rare says that few failures were seen, so that the standard error is itself uncertain.
	Rare bool
}

const (
	// maxRivalEffort limits the events of a rule, whose paths may be far longer than the computed policy's.
	maxRivalEffort = 10_000_000
	// With fewer failures than fewFailures, the standard error is widened by the cost of unseenFailures more.
	fewFailures    = 30
	unseenFailures = 2
	// rounding is the least relative error of a cost, which a path without chance still has.
	rounding = 1e-12
)

// Compare simulates the computed policy, then the best of each rule, on common random numbers.
func Compare(ctx context.Context, c Contest, seed uint64) ([]Result, error) {
	t := trial{ctx, mix(seed), c.Rate}
	perBatch := max(t.afford(c.Optimal, c.Effort)/batches, 1)
	optimal, optimalMisses := t.measure(c, c.Optimal, perBatch)
	optimal.Name = "optimal"
	results := []Result{optimal}
	for _, rule := range c.Rules {
		policy, setting := rule.With(t.tune(rule))
		affordable := max(t.afford(policy, maxRivalEffort)/batches, 1)
		r, misses := t.measure(c, policy, min(perBatch, affordable))
		for i := range misses {
			misses[i] -= optimalMisses[i]
		}
		r.Name, r.Setting = rule.Name, setting
		r.Saving, r.SavingStderr = r.Cost-optimal.Cost, spread(misses)
		if r.Rare || optimal.Rare {
			r.SavingStderr = math.Hypot(r.Stderr, optimal.Stderr)
		}
		results = append(results, r)
	}
	return results, ctx.Err()
}

// measure returns a policy's result, and each batch's share of its error.
func (t trial) measure(c Contest, policy Policy, perBatch int) (Result, []float64) {
	each, total := t.play(policy, reporting, batches, perBatch)
	r := Result{
		Cost: total.cost / total.weight, Paths: batches * perBatch,
		Failures: total.failures / total.span, Planned: total.planned / total.span,
	}
	misses := make([]float64, batches)
	for i, batch := range each {
		misses[i] = (batch.cost - r.Cost*batch.weight) / total.weight
	}
	r.Stderr = math.Hypot(spread(misses), rounding*r.Cost)
	r.Rare = total.seen < fewFailures && c.FailureCost > 0
	if r.Rare {
		r.Stderr = math.Hypot(r.Stderr, unseenFailures*c.FailureCost/total.weight)
	}
	return r, misses
}

// spread is the standard error of a sum of the batches' errors.
func spread(misses []float64) float64 {
	sum := 0.0
	for _, miss := range misses {
		sum += miss * miss
	}
	return math.Sqrt(sum * batches / (batches - 1))
}
