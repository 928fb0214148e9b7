package general

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"mdptui/engine"
	"mdptui/internal/analysis/simulate"
	"mdptui/internal/num/parallel"
)

// A function misses the optimal cost by no more than the residuals that a policy meets, added
// up over its stages. The engine's bound charges every stage the largest residual anywhere.
// With several coordinates that lies along a slanted kink, which no affordable mesh follows
// and few stages come near. So paths are drawn from the start, and charged what they meet.

const (
	// Paths are drawn in batches, until they have so many stages: for bounds, and only to aim the next mesh.
	boundingVisits = 2500
	aimingVisits   = 600
	pathsInBatch   = 32
	// A path of more than longestVisit stages would make that too slow, and the engine's bound is left to stand.
	longestVisit = 5000
	// The mean charge is raised by some standard errors, and then by a factor, since the
	// optimal policy is not quite the one that is followed.
	visitErrors = 3
	visitSafety = 1.5
	// Every stage is also charged unseenShare of the largest residual that is known, for the states that no path met.
	unseenShare = 0.02
	// A mesh that is out of room, as at a slanted jump, leaves far more than it aimed at. So the residual is also
	// sampled at rareProbes states, and each stage may lead to the worst with rareChance: a dozen in boundingVisits.
	rareProbes = 400
	rareChance = 0.005
	// leastVisitNodes is the size of a layer from which this is quicker than the engine's check.
	leastVisitNodes = 400
)

// visit is what one path met.
type visit struct {
	charge, largest float64
	stages          int
}

// canVisit reports whether paths can bound the error of the solver's function.
func (s *solver) canVisit() bool {
	return len(s.states.continuous) > 1 && s.criterion != engine.Average && s.constants.unbounded == ""
}

// reachByVisits estimates how far the function's cost may be from the optimal one, given about its
// largest residual, from at least some visits. The result is infinite if the paths are too long.
func (s *solver) reachByVisits(ctx context.Context, largest float64, visits int) (float64, error) {
	const accuracyShare = 0.01 // of the largest residual, since an expectation's own error is charged too
	t := s.operator(s.v, max(accuracyShare*largest, operatorShare*s.allowed()))
	doubt := largest
	var charges []float64
	stages := 0
	for stages < visits {
		batch := make([]visit, pathsInBatch)
		err := parallel.Each(ctx, len(batch), func(i int) {
			batch[i] = t.visit(ctx, rand.New(rand.NewPCG(uint64(len(charges)), uint64(i))), doubt)
		})
		for _, v := range batch {
			if v.stages >= longestVisit {
				return math.Inf(1), nil
			}
			charges, largest, stages = append(charges, v.charge), max(largest, v.largest), stages+v.stages
		}
		if err := cmp.Or(s.Fault(), err, ctx.Err()); err != nil {
			return math.Inf(1), err
		}
	}
	worst, err := t.worstResidual(ctx)
	if err != nil {
		return math.Inf(1), err
	}
	paths := float64(len(charges))
	mean, deviation := stat.MeanStdDev(charges, nil)
	met := mean + visitErrors*stat.StdErr(deviation, paths)
	unseen := max(unseenShare*largest, rareChance*worst)
	return visitSafety*met + unseen*float64(stages)/paths, nil
}

// worstResidual samples the residual all over the states.
func (o operator) worstResidual(ctx context.Context) (float64, error) {
	residuals, err := parallel.Map(ctx, o.spreadPlaces(rareProbes, 0), func(at place) float64 {
		w := o.borrow(o.future)
		defer w.release()
		best := w.best(at)
		value, _ := w.costFrom(&at)
		w.reportMistake()
		return math.Abs(best.value - value)
	})
	if err := cmp.Or(o.Fault(), err); err != nil {
		return 0, err
	}
	return slices.Max(residuals), nil
}

// visit follows one path, which each stage ends with the chance that it discounts away.
// Any action within some doubt of the best may be the optimal one, so it takes one of those at random.
func (o operator) visit(ctx context.Context, random *rand.Rand, doubt float64) (v visit) {
	w := o.borrow(o.future)
	defer w.release()
	path := simulate.Path{Lives: random}
	for at := o.states.start; v.stages < longestVisit && ctx.Err() == nil; {
		v.stages++
		best, chosen := w.nearlyBest(at, doubt, random)
		value, _ := w.costFrom(&at)
		residual := math.Abs(best.value-value) + best.err
		v.charge, v.largest = v.charge+residual, max(v.largest, residual)
		next, valid := w.drawStage(chosen, at, &path)
		if w.reportMistake() || !valid || random.Float64() >= next.carry {
			break
		}
		at = next.next
	}
	return v
}

// nearlyBest returns the best option at a place, and a random one of those that are within some doubt of it.
func (w *walker) nearlyBest(at place, doubt float64, random *rand.Rand) (best, chosen option) {
	best, chosen = noOption, noOption
	var options []option
	for _, a := range w.actions {
		if w.enter(a, at) {
			o := w.bestControl(best.value + doubt)
			best, options = better(best, o), append(options, o)
		}
	}
	count := 0
	for _, o := range options {
		if o.value <= best.value+doubt {
			if count++; random.IntN(count) == 0 {
				chosen = o
			}
		}
	}
	return best, chosen
}
