package simulate

import (
	"context"
	"math/rand/v2"

	"mdptui/internal/num/parallel"
)

// The draws of each purpose are independent of the others'.
const (
	reporting uint64 = iota
	tuning
	piloting
)

// batches is the number of groups of paths. The standard errors come from the spread between them.
const batches = 256

// tally is the accounts of some paths, added up.
type tally struct{ cost, weight, failures, planned, span, events, seen float64 }

func tallyOf(p *Path) tally {
	return tally{p.Cost, p.Weight, p.Failures, p.Planned, p.Span, float64(p.Events + 1), max(p.Seen, p.Failures)}
}

func (t *tally) add(other tally) {
	t.cost += other.cost
	t.weight += other.weight
	t.failures += other.failures
	t.planned += other.planned
	t.span += other.span
	t.events += other.events
	t.seen += other.seen
}

// trial plays policies on the random numbers of one seed.
type trial struct {
	ctx  context.Context
	seed uint64
	rate float64 // of discount
}

// mix scatters nearby integers, as in SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// play runs count batches of paths. A path's draws depend only on the seed, the purpose and its place.
func (t trial) play(policy Policy, purpose uint64, count, perBatch int) (each []tally, total tally) {
	const (
		purposeShift = 60 // puts the purpose in bits that no count of paths reaches
		lookEvery    = 64 // paths, to see whether the work was cancelled
	)
	each = make([]tally, count)
	_ = parallel.Each(t.ctx, count, func(batch int) {
		var lives, extras rand.PCG
		var sum tally
		path := Path{Lives: rand.New(&lives), Extras: rand.New(&extras)}
		for i := range perBatch {
			if i%lookEvery == 0 && t.ctx.Err() != nil {
				break
			}
			place := mix(mix(t.seed+purpose<<purposeShift) + uint64(i*batches+batch))
			lives.Seed(place, mix(place+1))
			extras.Seed(mix(place+2), place)
			path = Path{Lives: path.Lives, Extras: path.Extras, Rate: t.rate}
			policy(&path)
			sum.add(tallyOf(&path))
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
	// A small pilot tells whether a larger one is cheap.
	const smallPilot, largePilot, cheap = 2, 64, 200
	paths := smallPilot
	_, pilot := t.play(policy, piloting, paths, 1)
	if pilot.events < float64(effort)/cheap {
		paths = largePilot
		_, pilot = t.play(policy, piloting, paths, 1)
	}
	return int(float64(effort) * float64(paths) / max(pilot.events, 1))
}
