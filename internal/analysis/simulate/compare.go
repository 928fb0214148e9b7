package simulate

import (
	"context"
	"math"
	"math/rand/v2"

	"mdptui/internal/num/numeric"
	"mdptui/internal/num/parallel"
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

// The draws of each purpose are independent of the others'.
const (
	reporting uint64 = iota
	tuning
	piloting
)

const (
	batches      = 256 // the standard errors come from the spread between batches of paths
	tuningEffort = 80_000
)

type tally struct{ cost, weight, failures, planned, span, events, seen float64 }

func (t *tally) add(other tally) {
	t.cost, t.weight, t.events = t.cost+other.cost, t.weight+other.weight, t.events+other.events
	t.failures, t.planned, t.span = t.failures+other.failures, t.planned+other.planned, t.span+other.span
	t.seen += other.seen
}

type trial struct {
	ctx  context.Context
	seed uint64
	rate float64
}

// mix scatters nearby integers, as in SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// play runs batches of paths. A path's draws depend only on the seed, the purpose and its place.
func (t trial) play(policy Policy, purpose uint64, count, perBatch int) (each []tally, total tally) {
	each = make([]tally, count)
	_ = parallel.Each(t.ctx, count, func(batch int) {
		var lives, extras rand.PCG
		path := Path{Lives: rand.New(&lives), Extras: rand.New(&extras)}
		var sum tally
		for i := 0; i < perBatch && (i%64 > 0 || t.ctx.Err() == nil); i++ {
			place := mix(mix(t.seed+purpose<<60) + uint64(i*batches+batch))
			lives.Seed(place, mix(place+1))
			extras.Seed(mix(place+2), place)
			path = Path{Lives: path.Lives, Extras: path.Extras, Rate: t.rate}
			policy(&path)
			sum.add(tally{path.Cost, path.Weight, path.Failures, path.Planned, path.Span, float64(path.Events + 1), max(path.Seen, path.Failures)})
		}
		each[batch] = sum
	})
	for _, sum := range each {
		total.add(sum)
	}
	return each, total
}

// afford returns how many paths of a policy take about this many events.
func (t trial) afford(policy Policy, effort int) int {
	_, pilot := t.play(policy, piloting, 2, 1)
	paths := 2.0
	if pilot.events < float64(effort)/200 {
		_, pilot = t.play(policy, piloting, 64, 1)
		paths = 64
	}
	return int(float64(effort) * paths / max(pilot.events, 1))
}

// tune finds a rule's best parameters on draws that are not reported: over a grid, then over finer ones around the best.
func (t trial) tune(rule Rule) []float64 {
	best, least := make([]float64, len(rule.Ranges)), math.Inf(1)
	steps := make([]float64, len(best))
	for i, r := range rule.Ranges {
		best[i], steps[i] = r.High, math.Log(r.High/r.Low)/12
	}
	try := func(i int, x float64) {
		candidate := append([]float64(nil), best...)
		candidate[i] = min(max(x, rule.Ranges[i].Low), rule.Ranges[i].High)
		policy, _ := rule.With(candidate)
		paths := max(t.afford(policy, tuningEffort), 2)
		paths = 1 << int(math.Log2(float64(paths))) // so that close candidates share their draws
		_, total := t.play(policy, tuning, min(paths, 16), max(paths/16, 1))
		if cost := total.cost / total.weight; cost < least {
			best, least = candidate, cost
		}
	}
	for range len(best) {
		for i, r := range rule.Ranges {
			for _, x := range numeric.Even(math.Log(r.High), math.Log(r.Low), 13) {
				try(i, math.Exp(x))
			}
		}
	}
	for range 5 {
		for i := range best {
			steps[i] /= 2
			centre := best[i]
			try(i, centre*math.Exp(steps[i]))
			try(i, centre*math.Exp(-steps[i]))
		}
	}
	return best
}

// Compare simulates the computed policy, then the best of each rule, on common random numbers.
func Compare(ctx context.Context, c Contest, seed uint64) ([]Result, error) {
	t := trial{ctx, mix(seed), c.Rate}
	perBatch := max(t.afford(c.Optimal, c.Effort)/batches, 1)
	optimal, optimalMisses := t.measure(c, c.Optimal, perBatch)
	optimal.Name = "optimal"
	results := []Result{optimal}
	for _, rule := range c.Rules {
		policy, setting := rule.With(t.tune(rule))
		r, misses := t.measure(c, policy, min(perBatch, max(t.afford(policy, 10_000_000)/batches, 1)))
		for i := range misses {
			misses[i] -= optimalMisses[i]
		}
		r.Name, r.Setting, r.Saving, r.SavingStderr = rule.Name, setting, r.Cost-optimal.Cost, spread(misses)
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
	r := Result{Cost: total.cost / total.weight, Failures: total.failures / total.span, Planned: total.planned / total.span, Paths: batches * perBatch}
	misses := make([]float64, batches)
	for i, batch := range each {
		misses[i] = (batch.cost - r.Cost*batch.weight) / total.weight
	}
	r.Stderr = math.Hypot(spread(misses), 1e-12*r.Cost)
	if r.Rare = total.seen < 30 && c.FailureCost > 0; r.Rare {
		r.Stderr = math.Hypot(r.Stderr, 2*c.FailureCost/total.weight)
	}
	return r, misses
}

func spread(misses []float64) float64 {
	sum := 0.0
	for _, miss := range misses {
		sum += miss * miss
	}
	return math.Sqrt(sum * batches / (batches - 1))
}
