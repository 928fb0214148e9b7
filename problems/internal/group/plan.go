package group

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"mdptui/engine"
	"mdptui/internal/text"
	"mdptui/problems/internal/group/crew"
	"mdptui/problems/internal/group/share"
)

// round is the work of one plan, in simulated lives.
type round struct {
	step    float64 // of the search for a rule, as a share of each age; 0 keeps the last rule
	tuning  int     // for each rule that is tried
	pricing int     // for the one that is chosen
}

// rounds are the plans that solve goes through. Each is priced on draws of its own.
var rounds = []round{
	{0, 15_000, 30_000},
	{0.12, 25_000, 100_000},
	{0.06, 100_000, 400_000},
	{0.03, 250_000, 1_500_000},
	{0, 0, 5_000_000},
	{0, 0, 15_000_000},
}

// confidence is the chance that an upper bound holds. The rounds share the
// risk, since solve stops at the first that is narrow enough, perhaps by luck.
const confidence = 0.999

var riskOfARound = (1 - confidence) / float64(len(rounds))

// pricer keeps what every plan of a group needs. Each part is made when it is first asked for.
type pricer struct {
	bound     atomic.Pointer[share.Bound]
	simulator atomic.Pointer[crew.Simulator]
}

// kept returns what a cache holds, and fills it first if need be. An error is
// not kept, as it may be a stop.
func kept[T any](cache *atomic.Pointer[T], build func() (*T, error)) (*T, error) {
	known := cache.Load()
	if known != nil {
		return known, nil
	}
	value, err := build()
	if err == nil {
		cache.Store(value)
	}
	return value, err
}

func (p *problem) lowerBound(ctx context.Context) (*share.Bound, error) {
	return kept(&p.bound, func() (*share.Bound, error) { return share.Solve(ctx, p.group) })
}

func (p *problem) simulation(ctx context.Context) (*share.Bound, *crew.Simulator, error) {
	bound, err := p.lowerBound(ctx)
	if err != nil {
		return nil, nil, err
	}
	simulator, err := kept(&p.simulator, func() (*crew.Simulator, error) {
		return crew.NewSimulator(ctx, p.group, bound)
	})
	return bound, simulator, err
}

// Plan finds a rule for a crew, and bounds the optimal cost on both sides.
func (p *problem) Plan(ctx context.Context, last *engine.Plan, tol float64) (engine.Plan, error) {
	if p.group.Independent() {
		return p.planAlone(ctx, tol)
	}
	bound, simulator, err := p.simulation(ctx)
	if err != nil {
		return engine.Plan{}, err
	}
	rule, done, found := p.readRule(last)
	if done >= len(rounds) {
		return *last, nil
	}
	work := rounds[done]
	if !found {
		rule = simulator.First(ctx, work.tuning)
	}
	if work.step > 0 {
		rule = simulator.Tune(ctx, rule, work.step, work.tuning)
	}
	trial := crew.Trial{Lives: work.pricing, Seed: crew.FirstSeed + uint64(done)}
	price := simulator.Price(ctx, rule, trial)
	// The rule cannot cost less than the lower bound, whatever the draws say.
	price.Rate = max(price.Rate, bound.Rate)
	// The doubt keeps the bounds apart where the simulation has no noise.
	upper := price.Upper(riskOfARound) + bound.Doubt
	return engine.Plan{
		Rule: writeRule(rule, done+1), Cost: p.total(price.Rate),
		Bounds:     engine.Interval{Lower: p.total(bound.Rate), Upper: p.total(upper)},
		Confidence: confidence, Early: done == 0,
		Way:   "sharing the setup cost for the lower bound, and simulating the rule for the upper",
		Limit: p.limit(done+1, bound, price, tol),
	}, ctx.Err()
}

// total turns a cost rate into the problem's cost.
func (p *problem) total(rate float64) float64 {
	if p.group.DiscountRate > 0 {
		return rate / p.group.DiscountRate
	}
	return rate
}

// limit says why more rounds would not reach a tolerance, if they would not.
func (p *problem) limit(done int, bound *share.Bound, price crew.Estimate, tol float64) string {
	const (
		tuned    = 3   // rounds after which the rule gets little better
		hopeless = 1.5 // times the tolerance: no tuning gains that much
	)
	// Simulation can take away only its own noise. The tolerance is on half the gap.
	floor := (price.Rate - price.Stderr - bound.Rate) / (2 * price.Rate)
	gap := text.Outward((price.Upper(riskOfARound)-bound.Rate)/(2*price.Rate), 2, true)
	meshIsBetter := p.stage != nil && done > 1 && floor > hopeless*tol
	switch {
	case meshIsBetter || floor > tol && done >= tuned:
		return fmt.Sprintf("the rule costs more than the lower bound by a gap that no "+
			"simulation closes; ask for a tolerance of %s", gap)
	case done == len(rounds):
		return fmt.Sprintf("a longer simulation would take too long; ask for a tolerance of %s", gap)
	}
	return ""
}

// planAlone solves independent units one by one, which is exact.
func (p *problem) planAlone(ctx context.Context, tol float64) (engine.Plan, error) {
	plan := engine.Plan{
		Way:   "solving each unit on its own",
		Limit: "the cost of a single unit is not known more closely; ask for a looser tolerance",
	}
	var rule crew.Rule
	for _, kind := range p.group.Kinds {
		alone, err := solveAlone(ctx, kind, tol)
		if err != nil {
			return plan, err
		}
		count, age := float64(kind.Count), math.Inf(1)
		if !kind.NeverWears {
			age = alone.Operator().Apply([]float64{0}).Delay
		}
		rule.Join, rule.Due = append(rule.Join, age), append(rule.Due, age)
		plan.Cost += count * alone.Cost()
		plan.Bounds.Lower += count * alone.Bounds().Lower
		plan.Bounds.Upper += count * alone.Bounds().Upper
	}
	plan.Rule = writeRule(rule, 0)
	return plan, nil
}

// writeRule returns the numbers of a plan, as saved runs hold them: the rounds
// that are done, each kind's age to join, and then each kind's due age.
func writeRule(rule crew.Rule, done int) []float64 {
	return slices.Concat([]float64{float64(done)}, rule.Join, rule.Due)
}

// readRule is the inverse of writeRule. It finds no rule in a plan that
// is nil, or is not of this group.
func (p *problem) readRule(plan *engine.Plan) (rule crew.Rule, done int, found bool) {
	kinds := len(p.group.Kinds)
	if plan == nil || len(plan.Rule) != 1+2*kinds {
		return rule, 0, false
	}
	rule = crew.Rule{Join: plan.Rule[1 : 1+kinds], Due: plan.Rule[1+kinds:]}
	for k, due := range rule.Due {
		if !(due > 0 && rule.Join[k] >= 0) {
			return crew.Rule{}, 0, false
		}
	}
	for done < len(rounds) && float64(done) < plan.Rule[0] {
		done++
	}
	return rule, done, true
}

// onMesh reports whether a snapshot's result is a function on the mesh, and not a plan or nothing.
func (p *problem) onMesh(s *engine.Snapshot) bool { return p.stage != nil && s.Plan == nil }
